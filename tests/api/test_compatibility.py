"""The API still serves the clients of every release, and the check that says so can tell."""

import copy

import pytest

from tools.api_compatibility import breaking_changes, kept_descriptions, present_description


def test_nothing_that_a_release_promised_is_broken():
    kept, present = kept_descriptions(), present_description()
    assert "0.1.0" in kept
    for version, old in kept.items():
        assert breaking_changes(old, present) == [], version


def json_of(name):
    return {"content": {"application/json": {"schema": {"$ref": f"#/components/schemas/{name}"}}}}


PIPES = {
    "paths": {
        "/pipes/": {
            "post": {
                "operationId": "pipes_create",
                "security": [{"token": []}, {}],
                "parameters": [{"in": "query", "name": "page", "schema": {"type": "integer"}}],
                "requestBody": json_of("In"),
                "responses": {"201": json_of("Out"), "404": {"$ref": "#/components/responses/NotFound"}},
            }
        }
    },
    "components": {
        "responses": {"NotFound": json_of("Errors")},
        "schemas": {
            "Errors": {"type": "object", "properties": {"errors": {"type": "array"}}},
            "Kind": {"enum": ["steel", "vinyl"]},
            "In": {
                "type": "object",
                "required": ["length"],
                "properties": {
                    "length": {"type": "number", "exclusiveMinimum": 0, "maximum": 100},
                    "count": {"type": "integer", "default": 1},
                    "name": {"anyOf": [{"type": "string", "maxLength": 20}, {"type": "null"}]},
                    "kind": {"allOf": [{"$ref": "#/components/schemas/Kind"}]},
                    "branches": {"type": "array", "items": {"$ref": "#/components/schemas/In"}},
                },
            },
            "Out": {
                "type": "object",
                "required": ["id", "loss"],
                "properties": {
                    "id": {"type": "string", "format": "uuid"},
                    "loss": {"type": ["number", "null"]},
                    "state": {"type": "string", "enum": ["open"]},
                    "rows": {"type": "array", "items": {"type": "object", "properties": {"head": {}}}},
                },
            },
        },
    },
}
REMOVED = object()
POST, IN, OUT = "paths /pipes/ post", "components schemas In", "components schemas Out"


def changes_after(place, value):
    changed = copy.deepcopy(PIPES)
    *path, last = place.split()
    node = changed
    for key in path:
        node = node[int(key) if isinstance(node, list) else key]
    if value is REMOVED:
        del node[last]
    else:
        node[last] = value
    return [change.removeprefix("POST /pipes/: ") for change in breaking_changes(PIPES, changed)]


@pytest.mark.parametrize(
    ("place", "value", "told"),
    [
        ("paths /pipes/", REMOVED, "removed"),
        (POST, REMOVED, "removed"),
        (f"{POST} operationId", "add", "operation id changed to add"),
        (f"{POST} security", [{"token": []}], "a way of authenticating removed"),
        (f"{POST} parameters", [], "query parameter page: removed"),
        (f"{POST} parameters 0 required", True, "query parameter page: newly required"),
        (f"{POST} parameters 0 schema minimum", 1, "query parameter page: minimum tightened to 1"),
        (f"{POST} requestBody required", True, "body: newly required"),
        (f"{POST} requestBody", REMOVED, "body: application/json removed"),
        (f"{POST} responses 201", REMOVED, "answer 201: removed"),
        (f"{IN} required", ["length", "name"], "body.name: newly required"),
        (f"{IN} additionalProperties", False, "body: other keys no longer accepted"),
        (f"{IN} properties name", REMOVED, "body.name: removed"),
        (
            f"{IN} properties name",
            {"type": "string"},
            "body.name: type changed from string or null to string",
        ),
        (f"{IN} properties name anyOf 0 maxLength", 10, "body.name: maxLength tightened to 10"),
        (f"{IN} properties name anyOf 0 pattern", "^A", "body.name: pattern changed to ^A"),
        (f"{IN} properties name anyOf 0 enum", ["A"], "body.name: limited to a list of values"),
        (f"{IN} properties length type", "integer", "body.length: type changed from number to integer"),
        (f"{IN} properties length maximum", 99, "body.length: maximum tightened to 99"),
        (f"{IN} properties length exclusiveMaximum", 100, "body.length: exclusiveMaximum tightened to 100"),
        (f"{IN} properties count default", 2, "body.count: default changed"),
        (f"{IN} properties branches maxItems", 5, "body.branches: maxItems tightened to 5"),
        ("components schemas Kind enum", ["steel"], "body.kind: 'vinyl' no longer accepted"),
        (f"{OUT} properties loss", REMOVED, "answer 201.loss: removed"),
        (f"{OUT} required", ["id"], "answer 201.loss: no longer always given"),
        (f"{OUT} properties id format", REMOVED, "answer 201.id: format changed"),
        (
            f"{OUT} properties id type",
            ["string", "null"],
            "answer 201.id: type changed from string to string or null",
        ),
        (f"{OUT} properties rows items properties head", REMOVED, "answer 201.rows[].head: removed"),
        ("components schemas Errors properties errors", REMOVED, "answer 404.errors: removed"),
    ],
)
def test_a_breaking_change_is_told_with_its_place(place, value, told):
    assert told in changes_after(place, value)


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("paths /valves/", PIPES["paths"]["/pipes/"]),
        (f"{POST} description", "Adds a pipe."),
        (f"{POST} responses 409", json_of("Errors")),
        (f"{IN} required", []),
        (f"{IN} properties colour", {"type": "string"}),
        (f"{IN} properties count type", "number"),
        (f"{IN} properties length", {"type": "number", "minimum": 0, "maximum": 200}),
        (f"{IN} properties name", {"type": ["null", "string"], "maxLength": 20}),
        (f"{IN} properties kind", {"type": "string", "enum": ["steel", "vinyl", "lead"]}),
        (f"{OUT} properties flow", {"type": "number"}),
        (f"{OUT} properties loss type", "number"),
        (f"{OUT} properties state enum", ["open", "shut"]),
        (f"{OUT} required", ["id", "loss", "rows"]),
    ],
)
def test_an_addition_or_another_spelling_breaks_nothing(place, value):
    assert changes_after(place, value) == []
