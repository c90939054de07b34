"""Tells people what has happened, in the app and by mail."""

import uuid
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Protocol

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.formats import date_format
from django_stubs_ext import StrPromise

from apps.notices.models import Notice


class Recipient(Protocol):
    id: uuid.UUID
    email: str
    name: str
    language: str


def notify(
    *,
    recipients: Iterable[Recipient],
    subject: StrPromise,
    path: str,
    body: StrPromise | None = None,
    values: Mapping[str, object] | None = None,
    organisation_id: uuid.UUID | None = None,
) -> None:
    """Stores a notice and queues a mail for each recipient, inside the caller's transaction.

    `subject` and `body` come from `gettext_lazy`; `values` fills in their `%(names)s`, and is the only
    place for users' text. `path` is the page that the notice leads to. With `organisation_id`, the
    notice goes when its recipient leaves that organisation.
    """
    subjects = _in_every_language(subject, values or {})
    bodies = _in_every_language(body, values or {})
    notices, messages = [], []
    for person in {recipient.id: recipient for recipient in recipients}.values():
        notice = Notice(
            recipient_id=person.id,
            organisation_id=organisation_id,
            subjects=subjects,
            bodies=bodies,
            path=path,
        )
        notices.append(notice)
        with translation.override(person.language):
            messages.append(
                letter(to=person.email, name=person.name, subject=notice.subject, body=notice.body, path=path)
            )
    with transaction.atomic(savepoint=False):
        Notice.objects.bulk_create(notices)
        get_connection().send_messages(messages)


def letter(*, to: str, subject: str, body: str, path: str, name: str = "") -> EmailMessage:
    """A mail in the active language that ends with a link to `path`."""
    context = {"name": name, "subject": subject, "body": body, "link": public_link(path)}
    text = render_to_string("notices/notice.txt", context).strip()
    return EmailMessage(settings.EMAIL_SUBJECT_PREFIX + " ".join(subject.splitlines()), text, to=[to])


def public_link(path: str) -> str:
    return f"{settings.PUBLIC_URL}{path}"


def _in_every_language(text: StrPromise | None, values: Mapping[str, object]) -> dict[str, str]:
    texts = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            worded = {
                key: date_format(value) if type(value) is date else value for key, value in values.items()
            }
            texts[language] = "" if text is None else (str(text) % worded).strip()
    return texts
