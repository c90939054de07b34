"""OpenAPI components from msgspec types, so that the description cannot drift from the code."""

from typing import Any

import msgspec
from drf_spectacular.utils import extend_schema_field
from rest_framework.fields import JSONField

_REFERENCE = "#/components/schemas/{name}"
_described: dict[type, None] = {}


def schema_of(struct: type) -> dict[str, Any]:
    """A reference to the type's component, for `extend_schema(request=..., responses=...)`."""
    _described[struct] = None
    return {"$ref": _REFERENCE.format(name=struct.__name__)}


def struct_field(struct: type, **options: Any) -> JSONField:
    """A serializer field that is described as this type. It passes any JSON through unchecked."""

    @extend_schema_field(schema_of(struct))
    class StructField(JSONField):
        pass

    return StructField(**options)


def add_struct_components(result: dict[str, Any], **_context: object) -> dict[str, Any]:
    """A postprocessing hook. It runs after the one that names enums, which would split these up."""
    _, components = msgspec.json.schema_components(list(_described), ref_template=_REFERENCE)
    schemas = result.setdefault("components", {}).setdefault("schemas", {})
    if clashes := schemas.keys() & components.keys():
        raise ValueError(f"Serializers and structs share the names {sorted(clashes)}.")
    result["components"]["schemas"] = dict(sorted((schemas | components).items()))
    for operations in result["paths"].values():
        for body in filter(None, (operation.get("requestBody") for operation in operations.values())):
            if body["content"].get("application/json", {}).get("schema") in map(schema_of, list(_described)):
                body["required"] = True
    return result
