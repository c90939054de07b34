"""The API's description: what holds for every operation, so that no view has to say it."""

import copy
import mimetypes
import re
from functools import cache
from typing import Any

from django.utils import translation
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import SAFE_METHODS, AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.file_view import FileView

Document = dict[str, Any]

_ERRORS_SCHEMA = {
    "type": "object",
    "description": "Every error has this shape. A conflict may add what it conflicts with, such as `draft`.",
    "required": ["errors"],
    "properties": {
        "errors": {
            "type": "array",
            "minItems": 1,
            "items": {
                "type": "object",
                "required": ["where", "message"],
                "properties": {
                    "where": {"type": "string", "description": "The field at fault, or empty for the whole."},
                    "message": {"type": "string", "description": "In the language of `Accept-Language`."},
                },
            },
        }
    },
}
_ERROR_RESPONSES = {
    "400": ("Invalid", "The request or the design is invalid."),
    "401": ("Unauthenticated", "The token is missing, unknown or revoked."),
    "403": ("NotAllowed", "Your role does not allow this, or your utility requires two-factor sign-in."),
    "404": ("NotFound", "There is no such thing, or it is not yours to see."),
    "409": ("Conflict", "The thing has changed, or its state does not allow this."),
    "413": ("TooLarge", "The body or a file is over its limit."),
    "429": ("TooFrequent", "A rate limit is reached. `Retry-After` gives the seconds to wait."),
    "default": ("OtherError", "Any other error, such as 503 while the database is down."),
}


class Operation(AutoSchema):
    def get_operation_id(self) -> str:
        """From the path and method, which never change. A step such as `approve` is its own verb."""
        words = [re.sub(r"\W", "_", part) for part in self.path.split("/")[3:] if part and "{" not in part]
        if self.method == "GET" and self._is_list_view():
            words.append("list")
        elif self.method != "POST" or hasattr(self.view, "get"):
            words.append(self.method_mapping[self.method.lower()])
        return "_".join(words)

    def _insert_field_validators(self, field: Any, schema: Document) -> None:
        """drf-spectacular would take a pattern that must not match for one that must."""
        forbidding = [one for one in field.validators if getattr(one, "inverse_match", False)]
        rest = copy.copy(field)
        rest.validators = [one for one in field.validators if one not in forbidding]
        super()._insert_field_validators(rest, schema)  # type: ignore[no-untyped-call]
        if forbidding:
            schema["not"] = {"type": "string", "pattern": "|".join(one.regex.pattern for one in forbidding)}

    def get_operation(self, *args: Any, **kwargs: Any) -> Document | None:
        operation = super().get_operation(*args, **kwargs)
        if operation is None:
            return None
        responses = operation["responses"]
        # A view that serves several kinds of file gives only one of them at an address with a suffix.
        offered = responses.get("200", {}).get("content", {})
        if len(offered) > 1 and (suffixed := mimetypes.guess_type(self.path)[0]) in offered:
            responses["200"]["content"] = {suffixed: offered[suffixed]}
        applies = {"409": self.method not in SAFE_METHODS, "413": "requestBody" in operation}
        for status, (name, _description) in _ERROR_RESPONSES.items():
            if applies.get(status, True):
                responses.setdefault(status, {"$ref": f"#/components/responses/{name}"})
        return operation


def add_error_components(result: Document, **_context: object) -> Document:
    """A postprocessing hook."""
    result["components"]["schemas"]["Errors"] = _ERRORS_SCHEMA
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Errors"}}}
    result["components"]["responses"] = {
        name: {"description": description, "content": content}
        for name, description in _ERROR_RESPONSES.values()
    }
    return result


def inline_generic_components(result: Document, **_context: object) -> Document:
    """A postprocessing hook. The names that msgspec gives to generic types are no use to a client."""
    schemas = result["components"]["schemas"]
    generic = {f"#/components/schemas/{name}": schemas.pop(name) for name in list(schemas) if "_" in name}

    def inlined(node: Any) -> Any:
        if isinstance(node, list):
            return [inlined(item) for item in node]
        if not isinstance(node, dict):
            return node
        if node.get("$ref") in generic:
            node = generic[node["$ref"]] | node
            del node["$ref"], node["title"]
        return {key: inlined(value) for key, value in node.items()}

    return {key: inlined(value) for key, value in result.items()}


@cache
def api_description() -> Document:
    with translation.override("en"):
        document: Document = SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]
    return document


class SchemaView(FileView):
    permission_classes = [AllowAny]

    @extend_schema(responses={200: {"type": "object"}})
    def get(self, request: Request) -> Response:
        """This description, in OpenAPI 3.1."""
        return Response(api_description())
