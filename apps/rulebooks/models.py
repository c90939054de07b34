import uuid
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from apps.accounts.models import Designation, Organisation, Role, User
from apps.core.frozen import frozen_rows

if TYPE_CHECKING:
    from apps.hydraulics import Rules

MAX_NOTE_LENGTH = 1000


def utilities_visible_to(user: User) -> models.QuerySet[Organisation]:
    """Those whose rules the user may read: their own, and those that have accepted their firm."""
    accepted = Designation.objects.filter(
        contractor_id__in=user.contractor_ids, status=Designation.Status.ACCEPTED
    )
    return Organisation.objects.filter(Q(id__in=user.utility_ids) | Q(id__in=accepted.values("utility_id")))


class EditionQuerySet(models.QuerySet["Edition"]):
    def visible_to(self, user: User) -> "EditionQuerySet":
        return self.filter(utility__in=utilities_visible_to(user))

    def in_force(self, utility_id: uuid.UUID, on: date | None = None) -> "Edition | None":
        dated = self.filter(utility_id=utility_id, effective_from__lte=on or timezone.localdate())
        return dated.order_by("-effective_from", "-number").first()


class Edition(models.Model):
    """A published rule book. It is whole in itself, and never changes."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="editions")
    number = models.PositiveIntegerField()
    effective_from = models.DateField()
    note = models.CharField(max_length=MAX_NOTE_LENGTH, blank=True)
    document = models.JSONField()
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    published_at = models.DateTimeField(default=timezone.now)

    objects = EditionQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["utility", "number"], name="one_edition_a_number")]
        triggers = frozen_rows()

    def __str__(self) -> str:
        return f"第{self.number}版 ({self.effective_from.isoformat()})"


class RulebookDraftQuerySet(models.QuerySet["RulebookDraft"]):
    def visible_to(self, user: User) -> "RulebookDraftQuerySet":
        return self.filter(utility_id__in=user.organisation_ids(Role.ADMINISTRATOR))


class RulebookDraft(models.Model):
    """A utility's next edition while it is being written. Its document is always a valid, whole book."""

    utility = models.OneToOneField(Organisation, models.PROTECT, related_name="rulebook_draft")
    document = models.JSONField()
    # Never used twice by a utility, so that a page of a discarded draft cannot write into the next one.
    revision = models.UUIDField(default=uuid.uuid4)
    updated_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    updated_at = models.DateTimeField(auto_now=True)

    objects = RulebookDraftQuerySet.as_manager()

    def __str__(self) -> str:
        return str(self.utility)

    @cached_property
    def rules(self) -> "Rules":
        from apps.hydraulics import load_rules

        return load_rules(self.document)
