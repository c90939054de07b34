"""The sheet's page and downloads, and long sheets in the background."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone
from playwright.sync_api import expect
from procrastinate.contrib.django import app
from procrastinate.contrib.django.models import ProcrastinateJob

from apps.networks.models import Draft
from apps.reports import renderings, tasks
from apps.reports.drafts import draft_source
from apps.reports.models import Rendering
from apps.rulebooks.models import RulebookDraft
from apps.rulebooks.shipped import shipped_document
from tests.reports.reading import text_of
from tests.support.browser import serious_accessibility_faults
from tests.support.cast import client_of


@pytest.fixture
def every_sheet_is_long(monkeypatch):
    monkeypatch.setattr(renderings, "MAX_ENTRIES_AT_ONCE", 0)


def render_jobs():
    return ProcrastinateJob.objects.filter(queue_name="render")


def work():
    for job in render_jobs():
        tasks.render(**job.args)


def queued(project):
    return renderings.queue_file(source=draft_source(project), organisation_id=project.contractor_id)


def test_a_drafts_pdf_is_made_once_for_each_state(cast, project):
    client, url = client_of(cast.staff), reverse("reports:sheet-pdf", args=[project.id])
    first = client.get(url)
    assert all(words in text_of(first.content) for words in ("12.38", "下書き", "第101号", "見本 花子"))
    assert client.get(url).content == first.content
    project.applicant_name = "見本 一郎"
    project.save()
    assert "見本 一郎" in text_of(client.get(url).content)
    assert (Rendering.objects.count(), render_jobs().count()) == (2, 0)


def test_the_api_gives_files_to_a_client_that_asks_for_their_type(cast, project):
    client = client_of(cast.staff)
    pdf = client.get(reverse("api:sheet-pdf", args=[project.id]), headers={"accept": "application/pdf"})
    assert pdf.content.startswith(b"%PDF")
    assert client.get(reverse("api:sheet-xlsx", args=[project.id])).content.startswith(b"PK")


def test_only_the_firm_sees_a_drafts_sheet(cast, project):
    rendering = queued(project)
    urls = [
        reverse(name, args=[project.id]) for name in ("reports:sheet", "reports:sheet-pdf", "api:sheet-xlsx")
    ]
    urls += [reverse(name, args=[rendering.id]) for name in ("reports:rendering", "api:rendering-file")]
    for outsider in (cast.other_chief, cast.reviewer):
        assert {client_of(outsider).get(url).status_code for url in urls} == {404}


def test_a_draft_that_cannot_be_calculated_lists_its_faults(cast, project):
    document = project.draft.document
    document["sections"][2]["length_m"] = -1
    Draft.objects.update(document=document)
    client = client_of(cast.staff)
    page = client.get(reverse("reports:sheet-pdf", args=[project.id]), follow=True)
    assert "?where=sections%5B2%5D.length_m" in page.text
    assert client.get(reverse("api:sheet-pdf", args=[project.id])).status_code == 400


def test_a_long_sheet_is_queued_once_and_fetched_when_done(cast, project, every_sheet_is_long):
    client, url = client_of(cast.staff), reverse("api:sheet-pdf", args=[project.id])
    waiting = client.get(url)
    assert (waiting.status_code, waiting.json()["state"]) == (202, "waiting")
    assert client.get(url).json()["id"] == waiting.json()["id"]
    assert render_jobs().count() == 1
    work()
    assert "12.38" in text_of(client.get(waiting.json()["file_url"]).content)


def test_a_job_whose_worker_was_killed_is_finished_by_the_next(project):
    rendering = queued(project)
    Rendering.objects.update(state="running", attempts=1, percent=40)
    work()
    rendering.refresh_from_db()
    assert "12.38" in text_of(rendering.file)


def test_a_job_that_keeps_killing_workers_fails_and_can_be_asked_for_again(cast, project):
    rendering = queued(project)
    Rendering.objects.update(state="running", attempts=renderings.MAX_ATTEMPTS)
    work()
    answer = client_of(cast.staff).get(reverse("api:rendering", args=[rendering.id])).json()
    assert answer["state"] == "failed"
    assert "作成できませんでした" in answer["failure"]
    assert queued(project).state == "waiting"


def test_a_short_sheet_does_not_wait_for_its_place_in_the_queue(project):
    waiting = queued(project)
    done = renderings.obtain_file(source=draft_source(project), organisation_id=project.contractor_id)
    assert (done.id, done.is_done) == (waiting.id, True)


def test_a_rendering_whose_job_is_lost_is_queued_again(project):
    lost = queued(project)
    assert queued(project).id == lost.id
    app.job_manager.cancel_job_by_id(render_jobs().get().id, delete_job=True)
    assert render_jobs().count() == 0
    assert render_jobs().get(args__rendering_id=str(queued(project).id)).status == "todo"


def test_files_that_nobody_asks_for_are_removed(project):
    queued(project)
    tasks.remove_old_renderings(timestamp=0)
    assert Rendering.objects.exists()
    Rendering.objects.update(requested_at=timezone.now() - timedelta(days=8))
    tasks.remove_old_renderings(timestamp=0)
    assert not Rendering.objects.exists()


def test_the_preview_shows_the_drafts_form_even_where_the_book_lacks_the_samples_fittings(cast):
    book = shipped_document("equivalent-length")
    book["form"]["number"] = "様式第9号"
    book["tables"]["equivalent_lengths"] = []
    RulebookDraft.objects.create(utility=cast.utility, document=book, updated_by=cast.administrator)
    url = reverse("reports:preview", args=[cast.utility.id])
    assert "様式第9号" in text_of(client_of(cast.administrator).get(url).content)
    assert client_of(cast.other_administrator).get(url).status_code == 404


def test_from_the_page_through_progress_to_the_file(cast, project, open_page, every_sheet_is_long):
    project.applicant_name = "<i>見本</i>😀"
    project.save()
    page = open_page(cast.staff, reverse("reports:sheet", args=[project.id]))
    expect(page.get_by_text("5.51+0.35+0.40+1.12+5.00 = 12.38")).to_be_visible()
    expect(page.get_by_text("<i>見本</i>〓")).to_be_visible()
    expect(page.get_by_text("U+1F600")).to_be_visible()
    assert serious_accessibility_faults(page) == []
    page.get_by_role("link", name="PDF をダウンロード").click()
    expect(page.get_by_text("順番を待っています")).to_be_visible()
    assert serious_accessibility_faults(page) == []
    with page.expect_download() as download:
        work()
    assert download.value.suggested_filename == "水理計算書_2階建て住宅.pdf"
    assert "12.38" in text_of(download.value.path().read_bytes())
