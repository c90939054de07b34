"""The switch sets a browser's language. The user's own language, in which mail is written, follows it."""

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.utils.translation import get_language
from django.views.i18n import set_language

from apps.accounts.models import User
from apps.accounts.profile import update_profile


def active_language() -> str:
    return get_language() or settings.LANGUAGE_CODE


@login_not_required
def switch_language(request: HttpRequest) -> HttpResponse:
    if isinstance(request.user, User):
        _remember(request.user, request.POST.get("language"))
    return set_language(request)


def carry_language_over(request: HttpRequest, response: HttpResponse, user: User) -> None:
    """At sign-in, a choice made in this browser wins; a browser without one takes the user's last choice."""
    if settings.LANGUAGE_COOKIE_NAME in request.COOKIES:
        _remember(user, request.COOKIES[settings.LANGUAGE_COOKIE_NAME])
    elif user.language != settings.LANGUAGE_CODE:
        response.set_cookie(
            settings.LANGUAGE_COOKIE_NAME,
            user.language,
            max_age=settings.LANGUAGE_COOKIE_AGE,
            secure=settings.LANGUAGE_COOKIE_SECURE,
        )


def _remember(user: User, language: str | None) -> None:
    if language and language != user.language and language in dict(settings.LANGUAGES):
        update_profile(actor=user, language=language)
