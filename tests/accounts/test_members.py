from datetime import timedelta

import pytest
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.accounts import invitations
from apps.accounts.members import change_member, remove_member
from apps.accounts.models import Invitation, Membership, Role, User
from apps.notices.models import Notice
from tests.accounts.support import Api, is_signed_in, link_mailed_to, race
from tests.support.cast import PASSWORD, client_of, make_member

NEW_ACCOUNT = {"name": "新入 三郎", "password1": PASSWORD, "password2": PASSWORD}


def invitation_link(cast, email="new@example.test", role=Role.REVIEWER):
    invitations.invite(actor=cast.administrator, organisation=cast.utility, email=email, role=role)
    return link_mailed_to(email.lower())


def membership(user):
    return user.memberships.get()


def test_a_new_person_joins_by_a_link_that_works_once(cast):
    link, client = invitation_link(cast, "New@Example.test"), Client()
    assert link.split("/")[-2] not in str(Invitation.objects.values().get())
    assert client.get(link).status_code == 200
    client.post(link, {**NEW_ACCOUNT, "email": "chosen@example.test"})
    assert is_signed_in(client)
    assert User.objects.get(email="new@example.test").roles == {cast.utility.id: "reviewer"}
    assert Client().post(link, NEW_ACCOUNT).status_code == 404
    assert (
        Notice.objects.get(recipient=cast.administrator).subject
        == "新入 三郎 さんが見本市水道局に参加しました"
    )


@pytest.mark.parametrize("fault", [{"password2": "other"}, {"password1": "short", "password2": "short"}])
def test_a_bad_password_leaves_the_invitation_open(cast, fault):
    answer = Client().post(invitation_link(cast), {**NEW_ACCOUNT, **fault})
    assert 'value="新入 三郎"' in answer.text
    assert Invitation.objects.count() == 1


def test_an_invitation_is_bound_to_its_address(cast):
    link = invitation_link(cast, cast.other_reviewer.email)
    assert client_of(cast.staff).post(link).status_code == 403
    visitor = Client()
    assert "ログインして参加する" in visitor.post(link, NEW_ACCOUNT).text
    assert not is_signed_in(visitor)
    answer = Api(cast.other_reviewer)("post", "accept-invitation", secret=link.split("/")[-2])
    assert (answer.status_code, answer.json()["organisation"]) == (201, str(cast.utility.id))


def test_an_invitation_ends_by_expiry_replacement_and_withdrawal(cast):
    first, second = invitation_link(cast), invitation_link(cast)
    assert [Client().get(link).status_code for link in (first, second)] == [404, 200]
    assert Api(cast.administrator)("delete", "invitation", Invitation.objects.get().id).status_code == 204
    assert Client().get(second).status_code == 404
    third = invitation_link(cast)
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert Client().post(third, NEW_ACCOUNT).status_code == 404


@pytest.mark.parametrize(
    ("who", "email", "role", "status"),
    [
        ("chief", "new@example.test", "staff", 201),
        ("chief", "new@example.test", "administrator", 400),
        ("chief", "Staff@example.test", "staff", 409),
        ("staff", "new@example.test", "staff", 403),
        ("administrator", "new@example.test", "staff", 404),
    ],
)
def test_who_may_invite_whom(cast, who, email, role, status):
    answer = Api(getattr(cast, who))("post", "invitations", cast.firm.id, email=email, role=role)
    assert (answer.status_code, Invitation.objects.exists()) == (status, status == 201)


def test_invitations_are_limited_by_the_day(cast, monkeypatch):
    monkeypatch.setattr(invitations, "MAX_INVITATIONS_A_DAY", 2)
    api = Api(cast.chief)
    answers = [
        api("post", "invitations", cast.firm.id, email="a@example.test", role="staff") for _ in range(3)
    ]
    assert [answer.status_code for answer in answers] == [201, 201, 400]


def test_an_address_typed_full_width_is_understood(cast):
    typed = {"email": "　ｎｅｗ＠ｅｘａｍｐｌｅ．ｔｅｓｔ", "role": "staff"}
    client_of(cast.chief).post(reverse("accounts:members", args=[cast.firm.id]), typed)
    assert Invitation.objects.get().email == "new@example.test"


def test_the_operator_can_invite_an_administrator(cast):
    call_command("inviteadministrator", cast.utility.name, "new@example.test")
    Client().post(link_mailed_to("new@example.test"), NEW_ACCOUNT)
    assert User.objects.get(email="new@example.test").roles == {cast.utility.id: "administrator"}


def test_removal_holds_at_once_for_sessions_tokens_and_notices(cast, project):
    session, api = client_of(cast.staff), Api(cast.staff)
    page = reverse("accounts:members", args=[cast.firm.id])
    change_member(actor=cast.chief, membership=membership(cast.staff), role=Role.CHIEF_ENGINEER)
    invitations.invite(actor=cast.staff, organisation=cast.firm, email="own@example.test", role=Role.STAFF)
    assert session.get(page).status_code == api("get", "project", project.id).status_code == 200
    client_of(cast.chief).post(reverse("accounts:remove-member", args=[membership(cast.staff).id]))
    assert session.get(page).status_code == api("get", "project", project.id).status_code == 404
    assert not Notice.objects.filter(recipient=cast.staff, organisation_id=cast.firm.id).exists()
    assert Client().get(link_mailed_to("own@example.test")).status_code == 404
    assert "どの組織にも所属していません" in session.get("/").text


def test_a_member_may_leave_but_not_remove_or_promote(cast):
    api, own = Api(cast.reviewer), membership(cast.reviewer).id
    assert api("patch", "member", own, role="administrator").status_code == 403
    assert api("delete", "member", membership(cast.approver).id).status_code == 403
    assert api("delete", "member", membership(cast.staff).id).status_code == 404
    assert api("delete", "member", own).status_code == 204


def test_a_chief_engineer_keeps_licence_numbers_and_the_history_tells_of_it(cast):
    api = Api(cast.chief)
    answer = api(
        "patch", "member", membership(cast.staff).id, licence_number="第１２３号", role="chief_engineer"
    )
    assert (answer.json()["licence_number"], answer.json()["role"]) == ("第123号", "chief_engineer")
    events = api("get", "organisation-events", cast.firm.id).json()["results"]
    assert [event["description"] for event in events] == [
        "見本 次郎 さんの免状番号を「第123号」に変更",
        "見本 次郎 さんの役割を給水装置工事主任技術者に変更",
    ]


@pytest.mark.parametrize(("who", "lesser_role"), [("chief", "staff"), ("administrator", "approver")])
def test_the_last_manager_stays(cast, who, lesser_role):
    manager = getattr(cast, who)
    api, own = Api(manager), membership(manager)
    assert api("delete", "member", own.id).status_code == 409
    assert api("patch", "member", own.id, role=lesser_role).status_code == 409
    assert membership(manager).role == own.role


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("each_other", [True, False])
def test_two_managers_cannot_both_go_at_once(cast, each_other):
    first = cast.administrator
    second = make_member(cast.utility, Role.ADMINISTRATOR, "second", "見本 副管理")
    removed, demoted = (second, first) if each_other else (first, second)
    removed, demoted = membership(removed), membership(demoted)
    refusals = race(
        lambda: remove_member(actor=first, membership=removed),
        lambda: change_member(actor=second, membership=demoted, role=Role.REVIEWER),
    )
    assert len(refusals) == 1
    assert Membership.objects.filter(organisation=cast.utility, role=Role.ADMINISTRATOR).count() == 1


@pytest.mark.django_db(transaction=True)
def test_an_invitation_used_twice_at_once_makes_one_account(cast):
    secret = invitation_link(cast).split("/")[-2]

    def accept():
        invitations.accept_as_new_user(secret=secret, name="新入", password=PASSWORD, language="ja")

    assert len(race(accept, accept)) == 1
    assert Membership.objects.filter(user__email="new@example.test").count() == 1


def test_only_a_utility_has_its_switches_and_names_stay_on_one_line(cast):
    api = Api(cast.chief)
    for change in ({"requires_two_factor": True}, {"name": "見本\n設備"}):
        answer = api("patch", "organisation", cast.firm.id, **change)
        assert (answer.status_code, answer.json()["errors"][0]["where"]) == (400, *change)
    answer = Api(cast.administrator)("patch", "organisation", cast.utility.id, requires_second_approver=True)
    assert answer.json()["requires_second_approver"] is True


def test_a_utility_hears_of_a_firms_new_name(cast):
    Api(cast.chief)("patch", "organisation", cast.firm.id, name="改名設備")
    assert "「改名設備」に変更" in Notice.objects.get(recipient=cast.administrator).subject


def test_a_utility_that_requires_a_second_approver_is_warned_until_it_has_one(cast):
    office, path = client_of(cast.administrator), cast.utility.get_absolute_url()
    cast.utility.memberships.filter(role=Role.APPROVER).delete()
    warning = "「決裁者」のメンバーがいない"
    assert warning not in office.get(path).text
    switched_on = office.post(
        path, {"name": cast.utility.name, "requires_second_approver": "on"}, follow=True
    )
    assert warning in switched_on.text
    cast.utility.memberships.filter(user=cast.reviewer).update(role=Role.APPROVER)
    assert warning not in office.get(path).text
