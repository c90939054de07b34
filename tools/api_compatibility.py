"""Finds what would break a client that was written for an earlier release of the API.

`python -m tools.api_compatibility` checks the API against every release's kept description.
"""

import json
import math
import os
import sys
from collections.abc import Iterator
from typing import Any

import django

from config.paths import CODE_DIR

RELEASES_DIR = CODE_DIR / "tests" / "operations" / "releases"
KEPT_NAME = "openapi.json"

Node = dict[str, Any]

_LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
_UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")
_FORMS = ("format", "pattern", "multipleOf", "uniqueItems", "not")
_TYPES = {str: "string", bool: "boolean", int: "integer", float: "number", type(None): "null"}


def breaking_changes(old: Node, new: Node) -> list[str]:
    """A request that was valid must stay valid, and an answer must keep all that it had."""
    operations = _operations(new)
    sent, answered = _Schemas(old, new, is_input=True), _Schemas(old, new, is_input=False)
    changes = []
    for name, before in _operations(old).items():
        if (after := operations.get(name)) is None:
            changes.append(f"{name}: removed")
            continue
        found = [
            *_identity_changes(before, after),
            *_parameter_changes(before, after, sent),
            *_body_changes(before.get("requestBody", {}), after.get("requestBody", {}), sent),
            *_response_changes(before["responses"], after["responses"], answered),
        ]
        changes += [f"{name}: {change}" for change in found]
    return changes


def _operations(document: Node) -> dict[str, Node]:
    return {
        f"{method.upper()} {path}": operation
        for path, methods in document["paths"].items()
        for method, operation in methods.items()
    }


def _resolved(document: Node, node: Node) -> Node:
    """With references followed and the parts of an `allOf` laid over one another."""
    own = {key: value for key, value in node.items() if key not in {"$ref", "allOf"}}
    parts = list(node.get("allOf", []))
    if "$ref" in node:
        section, name = node["$ref"].split("/")[2:]
        parts.append(document["components"][section][name])
    for part in parts:
        own = _resolved(document, part) | own
    return own


class _Schemas:
    """Compares schemas of one direction. A change in a shared component is told once."""

    def __init__(self, old: Node, new: Node, *, is_input: bool) -> None:
        self.old, self.new, self.is_input = old, new, is_input
        self._compared: set[tuple[int, int]] = set()

    def content_changes(self, before: Node, after: Node, where: str) -> Iterator[str]:
        for media_type, content in before.get("content", {}).items():
            if media_type not in after.get("content", {}):
                yield f"{where}: {media_type} removed"
            else:
                yield from self.changes(content["schema"], after["content"][media_type]["schema"], where)

    def changes(self, before: Node, after: Node, where: str) -> Iterator[str]:
        olds, news = _by_type(self.old, before), _by_type(self.new, after)
        narrow, wide = (olds, news) if self.is_input else (news, olds)
        for kind, variants in narrow.items():
            partners = wide.get(kind) or (kind == "integer" and wide.get("number")) or wide.get("any")
            if not partners:
                yield f"{where}: type changed from {' or '.join(olds)} to {' or '.join(news)}"
                return
            for variant in variants:
                pairs = [(variant, other) if self.is_input else (other, variant) for other in partners]
                yield from min((list(self._variant_changes(*pair, where)) for pair in pairs), key=len)

    def _variant_changes(self, before: Node, after: Node, where: str) -> Iterator[str]:
        if self.is_input:
            yield from (f"{where}: {change}" for change in _tightenings(before, after))
        elif before.get("format") not in {None, after.get("format")}:
            yield f"{where}: format changed"
        for key in ("items", "additionalProperties"):
            if isinstance(before.get(key), dict) or isinstance(after.get(key), dict):
                yield from self.changes(_inner(before, key), _inner(after, key), f"{where}[]")
        for index, items in enumerate(
            zip(before.get("prefixItems", []), after.get("prefixItems", []), strict=False)
        ):
            yield from self.changes(*items, f"{where}[{index}]")
        yield from self._field_changes(before, after, where)

    def _field_changes(self, before: Node, after: Node, where: str) -> Iterator[str]:
        fields = after.get("properties", {})
        if "properties" in before and "properties" in after:
            if (pair := (id(before["properties"]), id(fields))) in self._compared:
                return
            self._compared.add(pair)
        for name, schema in before.get("properties", {}).items():
            if name in fields:
                yield from self.changes(schema, fields[name], f"{where}.{name}")
            else:
                yield f"{where}.{name}: removed"
        was_required, is_required = set(before.get("required", [])), set(after.get("required", []))
        if self.is_input:
            yield from (f"{where}.{name}: newly required" for name in sorted(is_required - was_required))
        else:
            yield from (
                f"{where}.{name}: no longer always given"
                for name in sorted((was_required & fields.keys()) - is_required)
            )


def _inner(schema: Node, key: str) -> Node:
    inner = schema.get(key)
    return inner if isinstance(inner, dict) else {}


def _by_type(document: Node, schema: Node) -> dict[str, list[Node]]:
    """The alternatives of a schema, however the union is spelt."""
    schema = _resolved(document, schema)
    found: dict[str, list[Node]] = {}
    if options := schema.get("anyOf") or schema.get("oneOf"):
        for option in options:
            for kind, variants in _by_type(document, option).items():
                found.setdefault(kind, []).extend(variants)
        return found
    kinds = schema.get("type") or [_TYPES[type(value)] for value in schema.get("enum", [])] or "any"
    return {
        kind: [{} if kind == "null" else schema] for kind in ([kinds] if isinstance(kinds, str) else kinds)
    }


def _tightenings(before: Node, after: Node) -> Iterator[str]:
    for keys, sign in ((_LOWER_BOUNDS, 1), (_UPPER_BOUNDS, -1)):
        for key in keys:
            if key in after and sign * after[key] > sign * _bound(before, key, sign):
                yield f"{key} tightened to {after[key]}"
    for key in _FORMS:
        if key in after and after[key] != before.get(key):
            yield f"{key} changed to {after[key]}"
    if "enum" in after and "enum" not in before:
        yield "limited to a list of values"
    elif "enum" in after:
        yield from (f"{value!r} no longer accepted" for value in before["enum"] if value not in after["enum"])
    if after.get("additionalProperties") is False and before.get("additionalProperties") is not False:
        yield "other keys no longer accepted"
    if "default" in before and after.get("default") != before["default"]:
        yield "default changed"


def _bound(schema: Node, key: str, sign: int) -> float:
    """An exclusive bound is no looser than the same inclusive one."""
    alike = {"minimum": "exclusiveMinimum", "maximum": "exclusiveMaximum"}.get(key, key)
    return next((float(schema[name]) for name in (key, alike) if name in schema), -sign * math.inf)


def _identity_changes(before: Node, after: Node) -> Iterator[str]:
    if before["operationId"] != after["operationId"]:
        yield f"operation id changed to {after['operationId']}"
    if any(way not in after.get("security", [{}]) for way in before.get("security", [{}])):
        yield "a way of authenticating removed"


def _parameter_changes(before: Node, after: Node, sent: _Schemas) -> Iterator[str]:
    olds, news = (
        {f"{one['in']} parameter {one['name']}": one for one in side.get("parameters", [])}
        for side in (before, after)
    )
    for name, parameter in olds.items():
        if name in news:
            yield from sent.changes(parameter["schema"], news[name]["schema"], name)
        else:
            yield f"{name}: removed"
    for name, parameter in news.items():
        if parameter.get("required") and not olds.get(name, {}).get("required"):
            yield f"{name}: newly required"


def _body_changes(before: Node, after: Node, sent: _Schemas) -> Iterator[str]:
    if after.get("required") and not before.get("required"):
        yield "body: newly required"
    yield from sent.content_changes(before, after, "body")


def _response_changes(before: Node, after: Node, answered: _Schemas) -> Iterator[str]:
    for status, response in before.items():
        if status in after:
            old, new = _resolved(answered.old, response), _resolved(answered.new, after[status])
            yield from answered.content_changes(old, new, f"answer {status}")
        elif status.startswith("2"):
            yield f"answer {status}: removed"


def present_description() -> Node:
    from apps.core.openapi import api_description

    description: Node = json.loads(json.dumps(api_description(), default=str))
    return description


def kept_descriptions() -> dict[str, Node]:
    """By version. A release's folder without one is an error."""
    folders = sorted(folder for folder in RELEASES_DIR.iterdir() if folder.is_dir())
    return {folder.name: json.loads((folder / KEPT_NAME).read_bytes()) for folder in folders}


def main() -> int:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    present = present_description()
    changes = [
        f"since {version}: {change}"
        for version, kept in kept_descriptions().items()
        for change in breaking_changes(kept, present)
    ]
    print("\n".join(changes) or "No breaking change.")
    return bool(changes)


if __name__ == "__main__":
    sys.exit(main())
