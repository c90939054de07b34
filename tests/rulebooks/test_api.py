import uuid

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.rulebooks.shipped import shipped_document
from tests.support.cast import client_of

JSON = "application/json"


@pytest.fixture
def api(cast):
    return client_of(cast.administrator)


@pytest.fixture
def url(cast):
    return reverse("api:rulebook-draft", args=[cast.utility.id])


def places(response):
    return response.status_code, [error["where"] for error in response.json()["errors"]]


def test_shipped_books_are_listed_and_read(api):
    assert api.get(reverse("api:shipped-rulebooks")).json()["count"] == 5
    assert api.get(reverse("api:shipped-rulebook", args=["general"])).json() == shipped_document("general")
    assert api.get(reverse("api:shipped-rulebook", args=["other"])).status_code == 404


def test_a_draft_is_started_changed_tried_and_published(cast, api, url):
    first = api.post(url, {"edition": str(cast.edition.id)}, JSON).json()
    first["document"]["settings"]["margin_head_m"]["value"] = 3
    replacement = {"base_revision": first["revision"], "document": first["document"]}
    second = api.put(url, replacement, JSON).json()
    assert api.get(url).json() == second
    assert places(api.put(url, replacement, JSON)) == (409, [""])
    change = {"part": "水圧と給水方式", "name": "必要余裕", "column": "", "before": "0 m", "after": "3 m"}
    assert api.get(f"{url}changes/").json()["results"] == [change]
    (house,) = (
        row for row in api.get(f"{url}trial/").json()["examples"] if row["example"] == "house-two-storey"
    )
    assert (house["in_force"]["verdict"], house["draft"]["verdict"]) == ("pass", "fail")
    assert "booster_stop_mpa" in [value["name"] for value in api.get(f"{url}unverified/").json()["results"]]

    body = {"base_revision": second["revision"], "effective_from": timezone.localdate().isoformat()}
    edition = api.post(f"{url}publish/", body, JSON).json()
    assert places(api.post(f"{url}publish/", body, JSON)) == (409, [""])
    firm = client_of(cast.staff)
    listed = firm.get(reverse("api:editions", args=[cast.utility.id])).json()["results"]
    assert [(row["number"], row["standing"]) for row in listed] == [(2, "in_force"), (1, "superseded")]
    assert firm.get(reverse("api:edition", args=[edition["id"]])).json()["document"] == second["document"]


def test_a_draft_is_discarded_only_as_it_was_read(api, url):
    revision = api.post(url, {"shipped": "general"}, JSON).json()["revision"]
    assert places(api.delete(url)) == (400, ["base_revision"])
    assert api.delete(f"{url}?base_revision={uuid.uuid4()}").json()["revision"] == revision
    assert api.delete(f"{url}?base_revision={revision}").status_code == 204
    assert api.get(url).status_code == 404


@pytest.mark.parametrize(
    ("body", "where"),
    [
        ({}, ""),
        ([], ""),
        ({"shipped": "general", "document": {}}, ""),
        ({"shipped": "other"}, "shipped"),
        ({"edition": str(uuid.UUID(int=1))}, "edition"),
        ({"document": {}}, "format"),
        ({"document": {"format": "kyusui-rulebook/1", "extends": "general", "form": 1}}, "form"),
    ],
)
def test_a_bad_start_is_refused_at_its_place(api, url, body, where):
    assert places(api.post(url, body, JSON)) == (400, [where])


def test_another_utilitys_edition_is_no_origin(cast):
    url = reverse("api:rulebook-draft", args=[cast.other_utility.id])
    response = client_of(cast.other_administrator).post(url, {"edition": str(cast.edition.id)}, JSON)
    assert places(response) == (400, ["edition"])
