from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.core.validators import validate_email
from django.utils import translation

from apps.accounts.invitations import invite
from apps.accounts.models import Organisation, Role
from apps.core.refusals import Refusal


class Command(BaseCommand):
    help = "Invites a new administrator to a utility whose own have left or cannot sign in."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("utility", help="the utility's name")
        parser.add_argument("email", help="where the invitation goes")

    @translation.override("en")
    def handle(self, *, utility: str, email: str, **options: Any) -> None:
        if not settings.PUBLIC_URL:
            raise CommandError("Set KYUSUI_PUBLIC_URL: the invitation's link starts with it.")
        utilities = Organisation.objects.utilities()
        organisation = utilities.filter(name=utility).first()
        if organisation is None:
            names = ", ".join(utilities.values_list("name", flat=True)) or "none"
            raise CommandError(f"No utility is named {utility}. The utilities are: {names}.")
        try:
            validate_email(email)
            invite(actor=None, organisation=organisation, email=email, role=Role.ADMINISTRATOR)
        except (Refusal, ValidationError) as refusal:
            raise CommandError(f"{email}: {refusal.message}") from None
        self.stdout.write(f"An invitation to {email} is queued. The worker sends it.")
