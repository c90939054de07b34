"""The OpenAPI description is valid, and the whole API keeps the same conventions."""

import re

import pytest
from django.core.management import call_command
from django.urls import reverse

from apps.core.openapi import api_description


def operations():
    for path, methods in api_description()["paths"].items():
        for method, operation in methods.items():
            yield method.upper(), path, operation


def test_the_description_is_valid_and_made_without_a_warning(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", file=tmp_path / "openapi.yaml")
    assert "Kyusui API" in (tmp_path / "openapi.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize("accept", ["*/*", "application/json", "application/vnd.oai.openapi+json"])
def test_a_visitor_can_read_it(client, db, accept):
    answer = client.get("/api/v1/schema/", headers={"Accept": accept})
    assert answer.status_code == 200
    assert answer.json()["openapi"] == "3.1.0"
    assert reverse("api:calculate") in answer.json()["paths"]


def test_every_operation_is_explained_with_its_errors_and_its_authentication():
    public = {"/api/v1/schema/", "/api/v1/verifications/{seal_token}/"}
    for method, path, operation in operations():
        assert operation["description"], (method, path)
        assert {"400", "401", "403", "404", "429", "default"} <= operation["responses"].keys()
        assert operation["security"] == ([{"token": []}, {}] if path in public else [{"token": []}]), path


def test_operation_ids_follow_from_path_and_method():
    ids = {(method, path.removeprefix("/api/v1")): one["operationId"] for method, path, one in operations()}
    assert len(set(ids.values())) == len(ids)
    assert ids["GET", "/projects/"] == "projects_list"
    assert ids["POST", "/projects/"] == "projects_create"
    assert ids["PUT", "/projects/{project_id}/draft/"] == "projects_draft_update"
    assert ids["POST", "/submissions/{submission_id}/approve/"] == "submissions_approve"
    assert ids["POST", "/calculate/"] == "calculate"


def test_components_have_names_that_a_client_generator_can_use():
    names = api_description()["components"]["schemas"]
    assert [name for name in names if not re.fullmatch("[A-Za-z]+", name)] == []


def successes():
    for method, path, operation in operations():
        for status, response in operation["responses"].items():
            for media_type, content in response.get("content", {}).items() if status.startswith("2") else ():
                yield method, path, media_type, content["schema"]


def test_no_answer_is_a_bare_array_which_could_never_gain_a_field():
    assert [path for _method, path, _type, schema in successes() if schema.get("type") == "array"] == []


def test_a_path_with_a_suffix_gives_just_that_kind_of_file():
    offered = {}
    for _method, path, media_type, schema in successes():
        if not path.endswith("/") and not schema.get("$ref", "").endswith("/Rendering"):
            offered.setdefault(path, []).append(media_type)
    assert offered["/api/v1/submissions/{submission_id}/files/sheet.pdf"] == ["application/pdf"]
    assert [path for path, media_types in offered.items() if len(media_types) > 1] == []
