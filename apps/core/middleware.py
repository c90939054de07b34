from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from apps.core.refusals import Refusal


class RefusalPageMiddleware(MiddlewareMixin):
    """Shows a refusal that a view has no form to put in."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Refusal):
            return None
        return render(request, "core/refusal.html", {"message": exception.message}, status=exception.status)
