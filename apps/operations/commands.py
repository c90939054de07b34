"""What the operator's commands share."""

import os
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils import translation

from apps.core.refusals import Refusal


class OperatorCommand(BaseCommand):
    """Speaks the terminal's language, and ends with a message instead of a traceback when it is refused."""

    requires_system_checks: list[str] = []

    def execute(self, *args: Any, **options: Any) -> str | None:
        locale = os.environ.get("LC_ALL") or os.environ.get("LC_MESSAGES") or os.environ.get("LANG", "")
        with translation.override("ja" if locale.startswith("ja") else "en"):
            try:
                return super().execute(*args, **options)
            except Refusal as refusal:
                raise CommandError(refusal.message) from None
