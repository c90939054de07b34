"""Refusals that no view has to think of."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from apps.core.errors import error_answer, too_large
from apps.core.refusals import Refusal


class RequestLimitsMiddleware(MiddlewareMixin):
    """Refuses from the headers alone, before any of the body is read."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        heading = _("This could not be done")
        if "\0" in request.path_info or "%00" in request.META.get("QUERY_STRING", ""):
            return error_answer(request, 400, heading, _("The text contains a NUL character. Remove it."))
        length = str(request.META.get("CONTENT_LENGTH") or "")
        # Django would read such a body as empty.
        if not length and "Transfer-Encoding" in request.headers:
            return error_answer(request, 411, heading, _("Send the body with a Content-Length header."))
        is_text = request.content_type in {"application/json", "application/x-www-form-urlencoded"}
        limit_bytes = settings.DATA_UPLOAD_MAX_MEMORY_SIZE if is_text else settings.MAX_UPLOAD_BYTES
        if length.isdecimal() and int(length) > limit_bytes:
            return too_large(request, limit_bytes)
        return None


class RefusalPageMiddleware(MiddlewareMixin):
    """Shows a refusal that a view has no form to put in."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, Refusal):
            return None
        return error_answer(request, exception.status, _("This could not be done"), exception.message)
