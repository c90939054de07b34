import uuid
from datetime import date

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation
from apps.core.frozen import frozen_rows


class EditionQuerySet(models.QuerySet["Edition"]):
    def in_force(self, utility_id: uuid.UUID, on: date | None = None) -> "Edition | None":
        dated = self.filter(utility_id=utility_id, effective_from__lte=on or timezone.localdate())
        return dated.order_by("-effective_from", "-number").first()


class Edition(models.Model):
    """A published rule book. It is whole in itself, and never changes."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="editions")
    number = models.PositiveIntegerField()
    effective_from = models.DateField()
    document = models.JSONField()
    published_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    published_at = models.DateTimeField(default=timezone.now)

    objects = EditionQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["utility", "number"], name="one_edition_a_number")]
        triggers = frozen_rows()

    def __str__(self) -> str:
        return f"第{self.number}版 ({self.effective_from.isoformat()})"
