"""Error answers: a page for people, and the one error shape under /api/."""

import sys

from django.core.exceptions import DisallowedHost, RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from psycopg import InterfaceError, OperationalError

from apps.core.logs import causes_of, request_id

RETRY_AFTER_S = 10


def error_answer(request: HttpRequest, status: int, heading: str, message: str) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        return JsonResponse(
            {"errors": [{"where": "", "message": message}]},
            status=status,
            json_dumps_params={"ensure_ascii": False},
        )
    context = {"heading": heading, "message": message, "sent_a_form": request.method == "POST"}
    if status < 500 and hasattr(request, "user"):
        return render(request, "core/error.html", context, status=status)
    # The menu needs the user, and so a database and middleware that may not be there.
    context |= {"without_menu": True, "request_id": request_id.get()}
    return HttpResponse(render_to_string("core/error.html", context), status=status)


def too_large(request: HttpRequest, limit_bytes: int) -> HttpResponse:
    message = _("More was sent than the limit of %(limit)d MB.") % {"limit": limit_bytes // 2**20}
    return error_answer(request, 413, _("Too large"), message)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        message = _("Kyusui is not set up for this address. Its operator can set it in KYUSUI_PUBLIC_URL.")
    elif isinstance(exception, RequestDataTooBig):
        message = _("The request is too large.")
    else:
        message = _("The request is malformed, or has too many fields or files.")
    return error_answer(request, 400, _("This could not be done"), message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_answer(request, 403, _("This could not be done"), _("Your role does not allow this."))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _("The form has expired, or cookies are blocked. Open its page afresh and send it again.")
    return error_answer(request, 403, _("This could not be done"), message)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = _("There is nothing at this address, or it is not yours to see.")
    return error_answer(request, 404, _("Not found"), message)


def server_error(request: HttpRequest) -> HttpResponse:
    # Libraries such as the job queue wrap the driver's error in their own.
    if not any(isinstance(cause, OperationalError | InterfaceError) for cause in causes_of(sys.exception())):
        message = _("Kyusui ran into a fault of its own. Please give its operator the request id.")
        return error_answer(request, 500, _("Something went wrong"), message)
    message = _(
        "The database cannot be reached just now. What was saved is safe, and the editor keeps unsaved "
        "changes in your browser. Please try again in a moment."
    )
    response = error_answer(request, 503, _("Kyusui is briefly unavailable"), message)
    response["Retry-After"] = str(RETRY_AFTER_S)
    if request.method == "GET" and not request.path_info.startswith("/api/"):
        response["Refresh"] = str(RETRY_AFTER_S)
    return response
