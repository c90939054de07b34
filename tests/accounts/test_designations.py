from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from apps.accounts.designations import accept_designation, decline_designation, remind_of_expiry
from apps.accounts.models import Designation
from apps.notices.models import Notice
from tests.accounts.support import Api, mails_to, race
from tests.support.cast import client_of

TERMS = {"number": "第7号", "expires_on": "2100-03-31"}


def ask(cast, utility, **changes):
    body = {"utility": str(utility.id), **TERMS, **changes}
    return Api(cast.chief)("post", "designations", cast.firm.id, **body)


def utilities_open_to(firm):
    return {designation.utility for designation in Designation.objects.in_force().filter(contractor=firm)}


def test_one_firm_works_for_several_utilities(cast):
    asked = ask(cast, cast.other_utility, number="第７号").json()
    assert (asked["number"], asked["is_in_force"]) == ("第7号", False)
    assert "登録申請" in mails_to(cast.other_administrator.email)[0].subject
    for user, status in [(cast.chief, 403), (cast.other_reviewer, 403), (cast.administrator, 404)]:
        assert Api(user)("post", "accept-designation", asked["id"], **TERMS).status_code == status
    assert (
        Api(cast.other_administrator)("post", "accept-designation", asked["id"], **TERMS).status_code == 200
    )
    assert utilities_open_to(cast.firm) == {cast.utility, cast.other_utility}
    assert "指定番号 第7号、有効期限 2100年3月31日" in mails_to(cast.staff.email)[0].body


def test_what_is_accepted_is_what_the_administrator_saw(cast):
    asked = ask(cast, cast.other_utility).json()
    ask(cast, cast.other_utility, expires_on="2199-03-31")
    accepted = Api(cast.other_administrator)("post", "accept-designation", asked["id"], **TERMS).json()
    assert accepted["expires_on"] == "2100-03-31"


def test_a_declined_firm_learns_why_and_may_ask_again(cast):
    asked, api = ask(cast, cast.other_utility).json(), Api(cast.other_administrator)
    assert api("post", "decline-designation", asked["id"], reason=" ").status_code == 400
    assert api("post", "decline-designation", asked["id"], reason="台帳にない").json()["status"] == "declined"
    assert "理由：台帳にない" in mails_to(cast.chief.email)[-1].body
    assert api("post", "accept-designation", asked["id"], **TERMS).status_code == 409
    assert ask(cast, cast.other_utility).json()["status"] == "requested"


@pytest.mark.parametrize(
    ("who", "action", "body", "expiry"),
    [
        ("administrator", "accept", TERMS, "2100-03-31"),
        ("administrator", "decline", {"reason": "未更新"}, "2099-03-31"),
        ("chief", "withdraw", {}, "2099-03-31"),
    ],
)
def test_a_renewal_never_interrupts_the_designation_in_force(cast, who, action, body, expiry):
    asked = ask(cast, cast.utility).json()
    assert (asked["is_in_force"], asked["awaits_decision"], asked["number"]) == (True, True, "第101号")
    Api(getattr(cast, who))("post", f"{action}-designation", asked["id"], **body)
    after = Api(cast.staff)("get", "designation", asked["id"]).json()
    assert (after["is_in_force"], after["awaits_decision"], after["expires_on"]) == (True, False, expiry)


def test_only_the_utility_ends_a_suspension(cast):
    held, utility = cast.firm.designations_held.get().id, Api(cast.administrator)
    utility("post", "suspend-designation", held, reason="処分")
    assert Api(cast.chief)("post", "withdraw-designation", held).status_code == 409
    ask(cast, cast.utility)
    assert utility("post", "accept-designation", held, **TERMS).json()["reason"] == "処分"
    assert utilities_open_to(cast.firm) == set()
    assert "有効な指定がありません" in client_of(cast.staff).get("/").text
    utility("post", "reinstate-designation", held)
    assert utilities_open_to(cast.firm) == {cast.utility}


@pytest.mark.parametrize(("days_left", "in_force"), [(0, True), (-1, False)])
def test_a_designation_holds_through_its_last_day(cast, days_left, in_force):
    last_day = timezone.localdate() + timedelta(days=days_left)
    Designation.objects.update(expires_on=last_day)
    assert bool(utilities_open_to(cast.firm)) == cast.firm.designations_held.get().is_in_force == in_force
    assert ask(cast, cast.other_utility, expires_on=str(last_day)).status_code == (201 if in_force else 400)


def test_only_a_firm_asks_and_only_a_utility_is_asked(cast):
    assert ask(cast, cast.other_firm).status_code == 400
    body = {"utility": str(cast.other_utility.id), **TERMS}
    assert Api(cast.administrator)("post", "designations", cast.utility.id, **body).status_code == 403


def test_a_withdrawn_request_leaves_no_dead_link(cast):
    Api(cast.chief)("post", "withdraw-designation", ask(cast, cast.other_utility).json()["id"])
    assert not cast.other_utility.designations_given.exists()
    assert not Notice.objects.filter(recipient=cast.other_administrator).exists()


def test_a_firm_is_reminded_once_of_a_near_expiry(cast):
    cast.firm.designations_held.update(expires_on=timezone.localdate() + timedelta(days=90))
    cast.other_firm.designations_held.update(expires_on=timezone.localdate() + timedelta(days=91))
    remind_of_expiry()
    remind_of_expiry()
    assert (len(mails_to(cast.chief.email)), len(mails_to(cast.other_chief.email))) == (1, 0)


def test_only_the_utility_is_warned_of_a_number_given_twice(cast):
    page = reverse("accounts:designation", args=[ask(cast, cast.utility, number="第102号").json()["id"]])
    assert "「よその設備株式会社」も同じ指定番号" in client_of(cast.administrator).get(page).text
    assert "よその設備" not in client_of(cast.chief).get(page).text


def test_a_decision_that_comes_too_late_says_so(cast):
    page = cast.firm.designations_held.get().get_absolute_url()
    answer = client_of(cast.administrator).post(page, {"action": "accept", **TERMS})
    assert "確認待ちの申請はありません" in answer.text


@pytest.mark.django_db(transaction=True)
def test_two_decisions_at_once_leave_one(cast):
    designation = Designation.objects.get(id=ask(cast, cast.other_utility).json()["id"])
    both = {"actor": cast.other_administrator, "designation": designation}
    refusals = race(
        lambda: accept_designation(**both, number="第7号", expires_on=designation.expires_on),
        lambda: decline_designation(**both, reason="台帳にない"),
    )
    assert len(refusals) == len(mails_to(cast.staff.email)) == 1
