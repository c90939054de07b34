from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin

from apps.accounts.models import User
from apps.accounts.two_factor import app_set_up_at, session_gave_code


class TwoFactorMiddleware(MiddlewareMixin):
    """Keeps every page that needs sign-in from whoever owes a second factor.

    To Django, API views need no sign-in; `apps.accounts.authentication` guards them.
    """

    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], args: object, kwargs: object
    ) -> HttpResponse | None:
        if not getattr(view, "login_required", True):
            return None
        user = request.user
        if not isinstance(user, User) or not user.must_use_two_factor:
            return None
        set_up_at = app_set_up_at(user)
        if set_up_at is None:
            way_in, on_the_way = "mfa_index", {"mfa_activate_totp", "account_reauthenticate"}
        elif not session_gave_code(request, user, set_up_at):
            way_in, on_the_way = "mfa_reauthenticate", set()
        else:
            return None
        if request.resolver_match and request.resolver_match.view_name in {way_in, *on_the_way}:
            return None
        back = {"next": request.get_full_path()} if set_up_at and request.method == "GET" else None
        return redirect(reverse(way_in, query=back))
