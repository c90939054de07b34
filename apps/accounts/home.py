from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.accounts.access import actor_of


def home(request: HttpRequest) -> HttpResponse:
    """Sends people to where their work is."""
    return redirect("/reviews/" if actor_of(request).utility_ids else "/projects/")
