import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError
from django.urls import reverse
from PIL import Image
from pypdf import PdfWriter

from apps.core.refusals import Refusal, TooLarge
from apps.projects.attachments import MAX_ATTACHMENT_BYTES, add_attachment
from apps.projects.downloads import safe_file_name
from apps.projects.models import StoredFile
from tests.support.cast import client_of, make_project


def image(image_format):
    content = io.BytesIO()
    Image.new("RGB", (40, 30), "blue").save(content, image_format)
    return content.getvalue()


def pdf():
    writer, content = PdfWriter(), io.BytesIO()
    writer.add_blank_page(100, 100)
    writer.write(content)
    return content.getvalue()


def test_the_content_decides_the_type_and_the_suffix(cast, project):
    for given, content, name, content_type in [
        ("案内図.pdf", pdf(), "案内図.pdf", "application/pdf"),
        ("photo.JPEG", image("JPEG"), "photo.JPEG", "image/jpeg"),
        ("page.html", image("PNG"), "page.html.png", "image/png"),
        ("scan", image("TIFF"), "scan.tif", "image/tiff"),
    ]:
        attachment = add_attachment(actor=cast.staff, project=project, name=given, content=content)
        assert (attachment.name, attachment.file.content_type) == (name, content_type)


def test_what_is_no_whole_pdf_or_image_is_refused(cast, project):
    for content in [b"", b"<svg onload='x()'/>", b"<html>%PDF-1.7 %%EOF", pdf()[:100], image("PNG")[:50]]:
        with pytest.raises(Refusal, match=r"a\.png"):
            add_attachment(actor=cast.staff, project=project, name="a.png", content=content)
    assert not StoredFile.objects.exists()


def test_twenty_megabytes_is_the_limit(cast, project):
    largest = b"%PDF-1.7" + b"%%EOF".rjust(MAX_ATTACHMENT_BYTES - 8)
    upload = {"file": SimpleUploadedFile("a.pdf", largest)}
    answer = client_of(cast.staff).post(reverse("api:project-attachments", args=[project.id]), upload)
    assert answer.json()["size_bytes"] == 20 * 1024 * 1024
    with pytest.raises(TooLarge):
        add_attachment(actor=cast.staff, project=project, name="a.pdf", content=largest + b"\n")


def test_a_file_is_served_in_a_sandbox_to_its_firm_alone(cast, project):
    client = client_of(cast.staff)
    files = [SimpleUploadedFile("配置図.pdf", pdf()), SimpleUploadedFile("memo.txt", b"text")]
    page = client.post(reverse("projects:attach", args=[project.id]), {"file": files}, follow=True)
    assert [message.level_tag for message in page.context["messages"]] == ["success", "error"]
    attachment = project.attachments.get()
    address = reverse("projects:attachment", args=[project.id, attachment.id])
    served = client.get(address)
    assert served.content == pdf()
    assert served["Content-Disposition"] == "attachment; filename*=utf-8''%E9%85%8D%E7%BD%AE%E5%9B%B3.pdf"
    assert "sandbox" in served["Content-Security-Policy"]
    assert client_of(cast.reviewer).get(address).status_code == 404
    own = make_project(cast, contractor=cast.other_firm)
    through_own = reverse("projects:attachment", args=[own.id, attachment.id])
    assert client_of(cast.other_chief).get(through_own).status_code == 404


def test_removal_takes_the_bytes_too(cast, project):
    attachment = add_attachment(actor=cast.staff, project=project, name="a.pdf", content=pdf())
    address = reverse("api:project-attachment", args=[project.id, attachment.id])
    assert client_of(cast.staff).delete(address).status_code == 204
    assert not StoredFile.objects.exists()


def test_stored_bytes_cannot_be_changed(cast, project):
    add_attachment(actor=cast.staff, project=project, name="a.pdf", content=pdf())
    with pytest.raises(DatabaseError):
        StoredFile.objects.update(content=b"other")


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("../../a.pdf", "_.._a.pdf"),
        ("a\r\nb\0\ud800.pdf", "ab.pdf"),
        ("a\u202efdp.exe", "afdp.exe"),
        ("", "file"),
    ],
    ids=["path", "control", "reversed", "empty"],
)
def test_file_names_are_made_safe(name, safe):
    assert safe_file_name(name) == safe
