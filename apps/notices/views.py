import uuid

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from apps.notices.models import Notice

PAGE_SIZE = 30


@require_safe
def notice_list(request: HttpRequest) -> HttpResponse:
    page = Paginator(Notice.objects.visible_to(request.user), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "notices/list.html", {"page": page})


@require_safe
def open_notice(request: HttpRequest, notice_id: uuid.UUID) -> HttpResponse:
    found = Notice.objects.visible_to(request.user).filter(id=notice_id)
    found.mark_read()
    return HttpResponseRedirect(get_object_or_404(found).path)


@require_POST
def read_all(request: HttpRequest) -> HttpResponse:
    Notice.objects.visible_to(request.user).mark_read()
    return redirect("notices:list")
