"""Logs: one JSON object a line, with a request id, and nothing that a user typed.

A path can hold a token and an exception's message can quote a row, so neither is written:
the route's pattern and the exception's type and stack are.
"""

import json
import logging
import re
import time
import traceback
import uuid
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from datetime import UTC, datetime

from django.http import HttpRequest, HttpResponse

MAX_CAUSES = 8
MAX_FRAMES = 20

request_id: ContextVar[str] = ContextVar("request_id", default="")
_logger = logging.getLogger("kyusui.request")
_PROXY_REQUEST_ID = re.compile(r"[A-Za-z0-9-]{8,64}")


class RequestLogMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        given = request.headers.get("X-Request-ID", "")
        token = request_id.set(given if _PROXY_REQUEST_ID.fullmatch(given) else uuid.uuid4().hex[:16])
        started_s = time.perf_counter()
        try:
            response = self.get_response(request)
            response["X-Request-ID"] = request_id.get()
            # Static files and health checks match no route, and are logged only when they fail.
            if request.resolver_match or response.status_code >= 400:
                fields = {
                    "method": request.method,
                    "route": request.resolver_match and f"/{request.resolver_match.route}",
                    "status": response.status_code,
                    "ms": round((time.perf_counter() - started_s) * 1000),
                }
                _logger.info("request", extra={"fields": fields})
            return response
        finally:
            request_id.reset(token)


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, object] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "request_id": request_id.get() or None,
            "message": _message(record),
            **getattr(record, "fields", {}),
        }
        if record.exc_info and record.exc_info[1]:
            entry["exceptions"] = list(map(_type_and_stack, causes_of(record.exc_info[1])))
        return json.dumps(entry, ensure_ascii=False)


def _message(record: logging.LogRecord) -> str:
    # These quote the request's path or headers.
    if record.name.startswith(("django.request", "django.security")):
        return "request failed"
    return record.getMessage()


def causes_of(error: BaseException | None) -> Iterator[BaseException]:
    """The error, then what led to it."""
    for _ in range(MAX_CAUSES):
        if error is None:
            return
        yield error
        error = error.__cause__ or error.__context__


def _type_and_stack(error: BaseException) -> dict[str, object]:
    frames = traceback.extract_tb(error.__traceback__)[-MAX_FRAMES:]
    return {
        "type": f"{type(error).__module__}.{type(error).__qualname__}",
        "stack": [f"{frame.filename}:{frame.lineno} {frame.name}" for frame in frames],
    }
