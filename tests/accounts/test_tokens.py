import re

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.accounts.models import ApiToken, User
from tests.accounts.support import Api, sign_in
from tests.support.cast import client_of


def call_with(authorization):
    return Client().get(reverse("api:profile"), headers={"Authorization": authorization})


def test_a_token_is_shown_once_stored_hashed_and_ends_when_revoked(cast):
    client, _ = sign_in(cast.chief.email)
    page = client.post(reverse("accounts:new-token"), {"name": "CAD"})
    secret = re.search(r"kyusui_[\w-]{43}", page.text).group()
    assert "no-store" in page["Cache-Control"]
    assert secret not in client.get(reverse("accounts:tokens")).text + str(ApiToken.objects.values().get())
    assert call_with(f"Bearer {secret}").json()["email"] == cast.chief.email
    assert ApiToken.objects.get().last_used_on is not None
    client.post(reverse("accounts:revoke-token", args=[ApiToken.objects.get().id]))
    assert call_with(f"Bearer {secret}").status_code == 401


@pytest.mark.parametrize("authorization", ["", "Bearer", "Bearer kyusui_x", "Bearer é x", "Basic YTpi"])
def test_a_missing_or_unknown_token_gets_401(authorization):
    answer = call_with(authorization)
    assert (answer.status_code, answer["WWW-Authenticate"]) == (401, 'Bearer realm="Kyusui"')
    assert answer.json()["errors"][0]["message"]


def test_a_token_opens_no_page_and_ends_with_its_account(cast):
    api = Api(cast.chief)
    assert Client(headers={"Authorization": f"Bearer {api.secret}"}).get("/profile/").status_code == 302
    User.objects.filter(id=cast.chief.id).update(is_active=False)
    assert api("get", "profile").status_code == 401


def test_making_a_token_takes_a_recent_sign_in(cast):
    answer = client_of(cast.chief).post(reverse("accounts:new-token"), {"name": "CAD"})
    assert answer.url.startswith(reverse("account_reauthenticate"))
    assert not ApiToken.objects.exists()


def test_only_its_owner_sees_and_revokes_a_token(cast):
    own, other = Api(cast.staff), Api(cast.chief)
    [token] = own("get", "tokens").json()["results"]
    assert other("delete", "token", token["id"]).status_code == 404
    assert own("delete", "token", token["id"]).status_code == 204
    assert own("get", "tokens").status_code == 401


def test_the_schema_describes_the_token():
    schema = Client().get(reverse("api:schema")).json()
    assert schema["components"]["securitySchemes"]["token"]["scheme"] == "bearer"
    assert {"token": []} in schema["paths"]["/api/v1/profile/"]["get"]["security"]


def test_knowing_the_caller_costs_one_query_beyond_session_and_user(cast):
    client = client_of(cast.chief)
    with CaptureQueriesContext(connection) as queries:
        client.get(reverse("api:organisation", args=[cast.firm.id]))
    tables = [re.search(r'FROM "(\w+)"', q["sql"]).group(1) for q in queries if q["sql"].startswith("SELECT")]
    assert tables == ["django_session", "accounts_user", "accounts_membership", "accounts_organisation"]
