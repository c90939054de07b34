import pytest
from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from procrastinate.contrib.django.models import ProcrastinateJob

from apps.notices.models import Mail, Notice
from apps.notices.notify import notify

pytestmark = pytest.mark.usefixtures("queued_mail")


def tell(*recipients, name="見本"):
    notify(recipients=recipients, subject=_("Dear %(name)s,"), values={"name": name}, path="/projects/")


def test_each_recipient_is_told_once_in_their_own_language(people):
    people.staff.language = "en"
    with translation.override("en"):
        tell(people.chief, people.staff, people.chief)
    assert dict(Mail.objects.values_list("recipient", "subject")) == {
        "chief@example.test": "[Kyusui] 見本 様",
        "staff@example.test": "[Kyusui] Dear 見本,",
    }
    assert Notice.objects.count() == 2
    assert "\nhttp://testserver/projects/\n" in Mail.objects.first().body


def test_what_users_typed_stays_text(people):
    tell(people.chief, name="A&B <b>100%s\r\nBcc: x@example.test\u2028!")
    mail = Mail.objects.get()
    assert mail.subject == "[Kyusui] A&B <b>100%s Bcc: x@example.test ! 様"
    assert "A&B <b>100%s" in mail.body


def test_nothing_is_told_of_a_transaction_that_fails(people):
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        tell(people.chief)
        raise ZeroDivisionError
    assert (Notice.objects.count(), Mail.objects.count(), ProcrastinateJob.objects.count()) == (0, 0, 0)


def test_the_job_says_nothing_of_the_mail(people):
    tell(people.chief, people.staff)
    assert list(ProcrastinateJob.objects.values_list("queue_name", "args")) == [("mail", {})]
