"""Sample accounts and projects, for trying Kyusui on one's own machine."""

import json
from datetime import timedelta
from typing import NamedTuple

from allauth.account.models import EmailAddress
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from apps.accounts.models import CONTRACTOR_ROLES, Designation, Membership, Organisation, Role, User
from apps.core.refusals import Refusal
from apps.networks.models import Draft
from apps.projects.models import Project
from apps.rulebooks.editions import publish_shipped_book
from config.paths import FIXTURES_DIR


class Account(NamedTuple):
    handle: str
    role: Role
    name: str

    @property
    def email(self) -> str:
        return f"{self.handle}@demo.example"

    @property
    def password(self) -> str:
        """Made from the installation's random key: its own, the same after a restart, and stored nowhere."""
        return salted_hmac("demo password", self.email, algorithm="sha256").hexdigest()[:16]


CONTRACTOR = Account("contractor", Role.CHIEF_ENGINEER, "見本 太郎")
REVIEWER = Account("reviewer", Role.REVIEWER, "見本 審子")
ADMINISTRATOR = Account("administrator", Role.ADMINISTRATOR, "見本 管治")
ACCOUNTS = (CONTRACTOR, REVIEWER, ADMINISTRATOR)


def is_installed() -> bool:
    return User.objects.filter(email=CONTRACTOR.email).exists()


def first_steps() -> list[str]:
    if Organisation.objects.filter(kind=Organisation.Kind.UTILITY).exists():
        return []
    return [_("There is no utility yet. Make the first with the command `createutility`.")]


def sign_in_lines() -> list[str]:
    if not is_installed():
        _install()
    lines = ["", _("Demo sign-ins:")]
    for account in ACCOUNTS:
        user = User.objects.get(email=account.email)
        if not user.check_password(account.password):
            user.set_password(account.password)
            user.save(update_fields=["password"])
        lines.append(f"  {account.handle:<14} {account.email:<27} {account.password}")
    return lines


@transaction.atomic
def _install() -> None:
    if Organisation.objects.exists():
        raise Refusal(_("This database is in real use, so no demo is added. Leave out --demo."))
    firm = Organisation.objects.create(kind=Organisation.Kind.CONTRACTOR, name="見本設備株式会社")
    utility = Organisation.objects.create(kind=Organisation.Kind.UTILITY, name="見本市水道局")
    users = {}
    for account in ACCOUNTS:
        users[account] = User.objects.create_user(account.email, name=account.name)
        EmailAddress.objects.create(user=users[account], email=account.email, verified=True, primary=True)
        organisation = firm if account.role in CONTRACTOR_ROLES else utility
        Membership.objects.create(user=users[account], organisation=organisation, role=account.role)
    Designation.objects.create(
        contractor=firm,
        utility=utility,
        number="第100号",
        status="accepted",
        expires_on=timezone.localdate() + timedelta(days=5 * 365),
    )
    edition = publish_shipped_book(utility=utility, name="equivalent-length")
    for example in ("house-one-storey", "house-two-storey", "house-understated-flow"):
        document = json.loads((FIXTURES_DIR / "examples" / f"{example}.json").read_bytes())
        project = Project.objects.create(
            contractor=firm,
            utility=utility,
            edition=edition,
            title=document["title"],
            created_by=users[CONTRACTOR],
        )
        Draft.objects.create(project=project, document=document, updated_by=users[CONTRACTOR])
