"""Calculating and sizing through the API, and its description."""

import pytest
from django.urls import reverse
from drf_spectacular.generators import SchemaGenerator
from jsonschema import Draft202012Validator

from apps.calculators.api_urls import urlpatterns
from apps.hydraulics import calculate, read_design
from apps.hydraulics.sizing import propose_sizes
from tests.sizing.random_designs import random_design, random_rules
from tests.support.cast import client_of, example_document

ROUTES = ["api:calculate", "api:size"]


def post(client, route, document, query="", **options):
    return client.post(reverse(route) + query, document, content_type="application/json", **options)


def test_calculate_gives_the_printed_answer(cast):
    result = post(client_of(cast.staff), "api:calculate", example_document("house-two-storey")).json()
    assert (result["verdict"], result["required_head_m"]) == ("pass", 12.38)


def test_size_gives_a_design_that_calculate_passes(cast):
    client, document = client_of(cast.staff), example_document("house-two-storey")
    document["sections"][3]["diameter_mm"] = 50  # the book has no faucet of this size

    proposal = post(client, "api:size", document).json()

    assert {"section": 3, "from": "C", "to": "L", "before_mm": 50, "after_mm": 13} in proposal["changes"]
    assert proposal["required_head_before_m"] is None
    result = post(client, "api:calculate", proposal["design"]).json()
    assert (result["verdict"], result["required_head_m"]) == ("pass", proposal["required_head_m"])


def test_size_explains_in_the_callers_language(cast):
    document = example_document("house-two-storey") | {"main_pressure_mpa": 0.08}
    proposal = post(client_of(cast.staff), "api:size", document, headers={"Accept-Language": "en"}).json()
    assert proposal["design"] is None
    assert "short of head" in proposal["reason"]


@pytest.mark.parametrize("route", ROUTES)
def test_an_edition_applies_for_those_who_may_read_it(cast, route):
    document, query = (
        example_document("house-two-storey") | {"rules": "general"},
        f"?edition={cast.edition.id}",
    )
    assert post(client_of(cast.staff), route, document).json()["available_head_m"] == 15.31
    assert post(client_of(cast.staff), route, document, query).json()["available_head_m"] == 15
    assert post(client_of(cast.other_reviewer), route, document, query).status_code == 404
    assert (
        post(client_of(cast.staff), route, document, "?edition=x").json()["errors"][0]["where"] == "edition"
    )


@pytest.mark.parametrize("route", ROUTES)
def test_every_fault_comes_at_once(cast, client, route):
    document = example_document("house-two-storey")
    document["sections"][0]["length_m"] = -1
    document["fixtures"][0]["kind"] = "fountain"

    response = post(client_of(cast.staff), route, document)

    assert response.status_code == 400
    assert {error["where"] for error in response.json()["errors"]} == {
        "sections[0].length_m",
        "fixtures[0].kind",
    }
    for body in ("[]", '"{}"', "null", "", example_document("office") | {"rules": "none"}):
        assert post(client_of(cast.staff), route, body).status_code == 400
    assert post(client, route, document).status_code == 401


def test_the_description_fits_what_is_sent_and_answered():
    components = SchemaGenerator(patterns=urlpatterns).get_schema(public=True)["components"]
    closed = {
        name: schema | {"additionalProperties": False} for name, schema in components["schemas"].items()
    }

    def assert_fits(document, name):
        Draft202012Validator(
            {"$ref": f"#/components/schemas/{name}", "components": {"schemas": closed}}
        ).validate(document)

    seen = set()
    for seed in range(25):
        document, rules = random_design(seed, 1 + seed % 8, rooms=0.5), random_rules(seed)
        result = calculate(read_design(document), rules).to_json()
        assert_fits(document, "Design")
        assert_fits(result, "ResultDocument")
        assert_fits(propose_sizes(read_design(document), rules).to_json(), "ProposalDocument")
        seen |= {key for key, value in result.items() if value}
    assert seen == set(closed["ResultDocument"]["properties"])
