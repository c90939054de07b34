import uuid
from functools import cached_property
from typing import Any, ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    STAFF = "staff", _("Contractor's staff")
    CHIEF_ENGINEER = "chief_engineer", _("Chief engineer")
    REVIEWER = "reviewer", _("Reviewer")
    APPROVER = "approver", _("Approver")
    ADMINISTRATOR = "administrator", _("Utility administrator")


CONTRACTOR_ROLES = (Role.STAFF, Role.CHIEF_ENGINEER)
UTILITY_ROLES = (Role.REVIEWER, Role.APPROVER, Role.ADMINISTRATOR)


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "User":
        user = self.model(email=email.strip().lower(), **fields)
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    email = models.EmailField(_("E-mail address"), unique=True)
    name = models.CharField(_("Full name"), max_length=100)
    language = models.CharField(_("Language"), max_length=2, choices=settings.LANGUAGES, default="ja")
    is_active = models.BooleanField(default=True)
    joined_at = models.DateTimeField(default=timezone.now)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "email"
    EMAIL_FIELD = "email"

    class Meta:
        constraints = [models.UniqueConstraint(Lower("email"), name="one_user_an_address")]

    def __str__(self) -> str:
        return self.name or self.email

    @cached_property
    def roles(self) -> dict[uuid.UUID, str]:
        """The user's role by organisation id, read once a request."""
        return dict(self.memberships.values_list("organisation_id", "role"))

    def organisation_ids(self, *roles: Role) -> list[uuid.UUID]:
        return [organisation_id for organisation_id, role in self.roles.items() if role in roles]

    @property
    def contractor_ids(self) -> list[uuid.UUID]:
        return self.organisation_ids(*CONTRACTOR_ROLES)

    @property
    def utility_ids(self) -> list[uuid.UUID]:
        return self.organisation_ids(*UTILITY_ROLES)


class Organisation(models.Model):
    class Kind(models.TextChoices):
        CONTRACTOR = "contractor", _("Contractor")
        UTILITY = "utility", _("Utility")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(_("Organisation's name"), max_length=200)
    address = models.CharField(_("Address"), max_length=300, blank=True)
    phone = models.CharField(_("Telephone"), max_length=30, blank=True)
    requires_two_factor = models.BooleanField(_("Require two-factor sign-in"), default=False)
    requires_second_approver = models.BooleanField(_("Require a second approver"), default=False)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class Membership(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="memberships")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="memberships")
    role = models.CharField(_("Role"), max_length=20, choices=Role)
    licence_number = models.CharField(_("Licence number"), max_length=50, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "organisation"], name="one_role_a_member")]

    def __str__(self) -> str:
        return f"{self.user} ({self.organisation})"


class DesignationQuerySet(models.QuerySet["Designation"]):
    def in_force(self) -> "DesignationQuerySet":
        return self.filter(status=Designation.Status.ACCEPTED, expires_on__gte=timezone.localdate())


class Designation(models.Model):
    """A contractor's standing with one utility (指定)."""

    class Status(models.TextChoices):
        REQUESTED = "requested", _("Awaiting acceptance")
        ACCEPTED = "accepted", _("Accepted")
        DECLINED = "declined", _("Declined")

    contractor = models.ForeignKey(Organisation, models.PROTECT, related_name="designations_held")
    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="designations_given")
    number = models.CharField(_("Designation number"), max_length=50)
    expires_on = models.DateField(_("Expiry date"))
    status = models.CharField(max_length=20, choices=Status, default=Status.REQUESTED)

    objects = DesignationQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["contractor", "utility"], name="one_designation")]

    def __str__(self) -> str:
        return f"{self.contractor} ({self.number})"
