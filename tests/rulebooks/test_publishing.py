from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.urls import reverse
from django.utils import timezone, translation

from apps.accounts.models import Designation
from apps.core.refusals import Conflict, NotAllowed
from apps.notices.models import Notice
from apps.rulebooks.drafts import publish_draft, start_draft
from apps.rulebooks.editions import publish_shipped_book
from apps.rulebooks.models import Edition, RulebookDraft
from apps.rulebooks.parts import parts
from apps.rulebooks.shipped import shipped_document
from apps.rulebooks.trial import try_draft
from tests.rulebooks.pages import FormPage, draft_of, draft_url, part_page, saved
from tests.support.cast import client_of


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def standings(cast):
    return [edition.standing for edition in cast.utility.editions.with_standing().order_by("number")]


def test_a_utility_without_an_edition_starts_from_a_shipped_book(cast):
    page = FormPage(cast.other_administrator, reverse("rulebooks:utility", args=[cast.other_utility.id]))
    assert "どの水道事業者の正式な基準でもありません" in page.text
    page.send({"origin": "tokyo-formula"})
    trial = page.client.get(reverse("rulebooks:trial", args=[cast.other_utility.id]))
    assert [row.in_force for row in trial.context["trials"]] == [None] * 8
    FormPage(cast.other_administrator, reverse("rulebooks:publish", args=[cast.other_utility.id])).send()
    edition = Edition.objects.in_force(cast.other_utility.id)
    assert (edition.number, edition.document) == (1, shipped_document("tokyo-formula"))


def test_the_trial_sets_the_draft_beside_the_edition_in_force(cast, draft):
    assert not any(trial.differs for trial in try_draft(draft))
    part_page(cast, "pressure").send({"2-value": "3"})
    assert saved(cast)["settings"]["margin_head_m"]["value"] == 3
    (house,) = (
        trial for trial in try_draft(RulebookDraft.objects.get()) if trial.example == "house-two-storey"
    )
    assert (house.in_force.verdict, house.in_force.required_head_m) == ("pass", 12.38)
    assert (house.draft.verdict, house.draft.spare_head_m) == ("fail", pytest.approx(15 - 12.38 - 3))


def test_the_trial_tells_of_a_value_that_an_example_lacks(cast, draft):
    part_page(cast, "equivalent_lengths", "?kind=meter").send({"メーター 20 mm の行を削除": "on"})
    assert "計算できません" in client_of(cast.administrator).get(draft_url(cast, "trial")).text


def test_changes_are_listed_and_published_as_a_dated_edition(cast, draft):
    part_page(cast, "sizes").send(
        {"13 mm: 単価(空欄は口径)": "300", "30 mm の行を削除": "on", "追加する行: 口径": "16"}
    )
    document = saved(cast)
    page = FormPage(cast.administrator, draft_url(cast, "publish"))
    assert [change[1:] for change in page.response.context["changes"]] == [
        ("13 mm", "単価(空欄は口径)", "—", "300 /m"),
        ("13 mm", "出典", "基準C 表1", "見本市水道局の基準"),
        ("16 mm", "", None, ""),
        ("30 mm", "", "", None),
    ]
    page.send({"effective_from": in_days(30).isoformat(), "note": "単価を設定"})
    edition = Edition.objects.get(number=2)
    assert (edition.document, edition.note, edition.published_by) == (
        document,
        "単価を設定",
        cast.administrator,
    )
    assert standings(cast) == ["in_force", "scheduled"]
    assert Edition.objects.in_force(cast.utility.id, on=in_days(29)) == cast.edition
    assert Edition.objects.in_force(cast.utility.id, on=in_days(30)) == edition
    assert not RulebookDraft.objects.exists()
    told = {notice.recipient for notice in Notice.objects.all()}
    assert told == {cast.reviewer, cast.approver, cast.chief, cast.other_chief}


def test_a_later_edition_calls_off_a_scheduled_one(cast):
    publish_shipped_book(utility=cast.utility, name="general", effective_from=in_days(60))
    urgent = publish_shipped_book(utility=cast.utility, name="device-loss", effective_from=in_days(10))
    assert standings(cast) == ["in_force", "superseded", "scheduled"]
    assert Edition.objects.in_force(cast.utility.id, on=in_days(90)) == urgent


@pytest.mark.parametrize("days", [-1, 4000])
def test_an_edition_is_neither_backdated_nor_far_off(cast, draft, days):
    page = FormPage(cast.administrator, draft_url(cast, "publish"))
    page.send({"effective_from": in_days(days).isoformat(), "note": "残す"})
    assert "effective_from" in page.response.context["form"].errors
    assert (page.values["note"], Edition.objects.count()) == ("残す", 1)


@pytest.mark.parametrize("route", ["publish", "discard"])
def test_a_change_that_was_not_seen_is_neither_published_nor_discarded(cast, draft, colleague, route):
    page = FormPage(cast.administrator, draft_url(cast, route))
    part_page(cast, "sizes", user=colleague).send({"13 mm: 単価(空欄は口径)": "300"})
    assert "見本 同僚 さんが改訂案を変更しました" in page.send().text
    assert RulebookDraft.objects.exists()
    assert page.send().was_accepted
    assert not RulebookDraft.objects.exists()


def test_a_second_draft_does_not_replace_the_first(cast, colleague):
    late = FormPage(colleague, reverse("rulebooks:utility", args=[cast.utility.id]))
    draft_of(cast)
    assert "改訂案がすでにあります" in late.send({"origin": "general"}).text
    assert saved(cast) == cast.edition.document


@pytest.mark.django_db(transaction=True)
def test_two_who_publish_at_once_make_one_edition(cast, draft, colleague):
    together = Barrier(2)

    def publish(actor):
        together.wait()
        try:
            return publish_draft(
                actor=actor, utility=cast.utility, revision=draft.revision, effective_from=in_days(0)
            ).number
        except Conflict:
            return 0
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(publish, [cast.administrator, colleague])) == [0, 2]
    assert Edition.objects.count() == 2


def test_only_the_utilitys_administrator_writes(cast):
    for actor in (cast.approver, cast.chief, cast.other_administrator):
        with pytest.raises(NotAllowed):
            start_draft(actor=actor, utility=cast.utility, document=cast.edition.document)
        with pytest.raises(NotAllowed):
            publish_shipped_book(actor=actor, utility=cast.utility, name="general")


def test_staff_and_accepted_firms_read_editions_and_nobody_else_sees_the_draft(cast, draft):
    Designation.objects.filter(contractor=cast.other_firm).update(status=Designation.Status.REQUESTED)
    edition = reverse("rulebooks:edition", args=[cast.edition.id])
    for user, status in [
        (cast.reviewer, 200),
        (cast.staff, 200),
        (cast.other_chief, 404),
        (cast.other_administrator, 404),
    ]:
        client = client_of(user)
        assert [client.get(edition + below).status_code for below in ("", "parts/loss/", "file/")] == [
            status
        ] * 3
        assert client.get(draft_url(cast)).status_code == 404
        assert client.post(draft_url(cast, "draft-part", "loss")).status_code == 404
        assert "/draft/" not in client.get(reverse("rulebooks:index"), follow=True).text


def test_every_part_of_an_edition_can_be_read_in_either_language(cast):
    client = client_of(cast.staff)
    pages = {key: reverse("rulebooks:edition-part", args=[cast.edition.id, key]) for key in parts()}
    assert {client.get(page).status_code for page in pages.values()} == {200}
    assert "0.15 MPa" in client.get(pages["pressure"]).text
    client.cookies["django_language"] = "en"
    with translation.override("ja"):
        english = client.get(pages["pressure"]).text
    assert "11 storeys" in english
    assert "基準D" not in english
