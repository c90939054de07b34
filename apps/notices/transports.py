"""The two ways out for a mail: the SMTP server in KYUSUI_SMTP_URL, or else the console."""

import smtplib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from email.utils import format_datetime, parseaddr
from typing import Any
from urllib.parse import unquote, urlsplit

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.mail import EmailMessage
from django.core.mail.backends.smtp import EmailBackend
from django.utils import timezone

from apps.notices.models import Mail

SMTP_TIMEOUT_S = 15
DEFAULT_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
AUTHENTICATION_REQUIRED = 530

Send = Callable[[Mail], None]


class Rejection(Exception):
    """The server works, but did not take this one mail. Any other failure is an OSError: an outage."""

    def __init__(self, reply: str, *, permanent: bool) -> None:
        super().__init__(reply)
        self.permanent = permanent


def smtp_options(url: str) -> dict[str, Any]:
    expected = ImproperlyConfigured(
        "KYUSUI_SMTP_URL must look like smtp://host:25, smtp+tls://user:password@host:587 (STARTTLS) "
        "or smtps://user:password@host:465, with any of / ? # @ in the password percent-encoded."
    )
    try:
        parts = urlsplit(url)
        port = parts.port or DEFAULT_PORTS.get(parts.scheme)
    except ValueError:
        raise expected from None
    if parts.scheme not in DEFAULT_PORTS or not parts.hostname or parts.path.strip("/") or parts.fragment:
        raise expected
    return {
        "host": parts.hostname,
        "port": port,
        "username": unquote(parts.username or ""),
        "password": unquote(parts.password or ""),
        "use_tls": parts.scheme == "smtp+tls",
        "use_ssl": parts.scheme == "smtps",
        "timeout": SMTP_TIMEOUT_S,
    }


@contextmanager
def open_transport() -> Iterator[Send]:
    if not settings.SMTP_URL:
        yield _print
        return
    connection = EmailBackend(**smtp_options(settings.SMTP_URL))
    try:
        connection.open()
        yield lambda mail: _send_by_smtp(connection, mail)
    finally:
        with suppress(OSError):
            connection.close()


def _print(mail: Mail) -> None:
    text = f"To: {mail.recipient}\nSubject: {mail.subject}\n\n{mail.body}"
    # What a user typed must not be able to command the terminal.
    text = "".join(char for char in text if char.isprintable() or char.isspace())
    print(f"{' mail ':-^72}\n{text}\n{'-' * 72}", flush=True)


def _send_by_smtp(connection: EmailBackend, mail: Mail) -> None:
    sender_domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    headers = {
        # The same on every attempt: a mail sent again after a crash is known for a copy.
        "Message-ID": f"<{mail.id}@{sender_domain}>",
        "Date": format_datetime(timezone.localtime(mail.created_at)),
        "Auto-Submitted": "auto-generated",
    }
    try:
        connection.send_messages(
            [EmailMessage(mail.subject, mail.body, to=[mail.recipient], headers=headers)]
        )
    except smtplib.SMTPRecipientsRefused as error:
        [(code, reply)] = error.recipients.values()
        # "Sign in first" and "relaying denied" (5.7.x) are faults of our settings, which can be mended.
        ours = code == AUTHENTICATION_REQUIRED or reply.startswith(b"5.7.")
        raise Rejection(f"{code} {reply!r}", permanent=code >= 500 and not ours) from None
    except smtplib.SMTPDataError as error:
        raise Rejection(f"{error.smtp_code} {error.smtp_error!r}", permanent=error.smtp_code >= 500) from None
    except ValueError as error:
        raise Rejection(repr(error), permanent=True) from None
