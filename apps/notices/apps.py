from email.utils import parseaddr

from django.apps import AppConfig
from django.conf import settings
from django.core import checks
from django.core.exceptions import ImproperlyConfigured
from django.core.mail.message import sanitize_address


class NoticesConfig(AppConfig):
    name = "apps.notices"

    def ready(self) -> None:
        checks.register(check_mail_settings)


def check_mail_settings(**_arguments: object) -> list[checks.Error]:
    """A wrong setting is told at the start, and not by mail that never arrives."""
    from apps.notices.transports import smtp_options

    errors = []
    if settings.SMTP_URL:
        try:
            smtp_options(settings.SMTP_URL)
        except ImproperlyConfigured as error:
            errors.append(checks.Error(str(error), id="notices.E001"))
    try:
        sanitize_address(settings.DEFAULT_FROM_EMAIL, "utf-8")
        is_address = "@" in parseaddr(settings.DEFAULT_FROM_EMAIL)[1]
    except ValueError:
        is_address = False
    if not is_address:
        message = "KYUSUI_MAIL_FROM must look like kyusui@example.jp or Name <kyusui@example.jp>."
        errors.append(checks.Error(message, id="notices.E002"))
    return errors
