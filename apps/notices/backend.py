from collections.abc import Sequence

from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend
from django.db import transaction

from apps.notices.models import Mail
from apps.notices.tasks import deliver_mail


class QueuedEmailBackend(BaseEmailBackend):
    """Leaves plain-text mail for the worker, inside the caller's transaction."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        if any(message.attachments or getattr(message, "alternatives", None) for message in email_messages):
            raise ValueError("The mail queue carries plain text only.")
        mails = [
            Mail(recipient=recipient, subject=" ".join(message.subject.splitlines()), body=str(message.body))
            for message in email_messages
            for recipient in message.recipients()
        ]
        if mails:
            with transaction.atomic(savepoint=False):
                Mail.objects.bulk_create(mails)
                deliver_mail.defer()
        return len(email_messages)
