from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.core.frozen import frozen_rows
from apps.projects.models import StoredFile
from apps.reviews.models.numbers import Numbered, Series
from apps.reviews.models.submissions import Submission
from apps.reviews.workflow import Action


class Decision(models.Model):
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="decisions", db_index=False)
    action = models.CharField(max_length=20, choices=Action)
    actor = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    actor_name = models.CharField(max_length=100)
    # The reason, or an approval's conditions.
    text = models.TextField(blank=True)
    # An approval's, one for each error: {"code", "where", "message": {"ja", "en"}, "reason"}.
    waivers = models.JSONField(default=list)
    # A return's: the numbers of the corrections that the contractor must answer.
    corrections = models.JSONField(default=list)
    # The utility's figure for the site, and its effect, as they stood when the review ended.
    site_pressure = models.JSONField(null=True)
    decided_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["submission", "action"], name="one_decision_a_kind")]
        triggers = frozen_rows()

    def __str__(self) -> str:
        return f"{self.submission_id} {self.action}"

    @property
    def is_sealing(self) -> bool:
        return self.action in {Action.APPROVE, Action.COUNTERSIGN}


class Seal(Numbered):
    """An approval's number and its PDF."""

    submission = models.OneToOneField(Submission, models.PROTECT, primary_key=True, related_name="seal")
    # The unguessable part of the verification page's address.
    token = models.CharField(max_length=40)
    file = models.OneToOneField(StoredFile, models.PROTECT, related_name="+")
    sha256 = models.CharField(max_length=64)
    sealed_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["utility", "fiscal_year", "serial"], name="one_approval_a_number"
            ),
            models.UniqueConstraint(fields=["token"], name="one_seal_a_token"),
        ]
        triggers = frozen_rows()

    def __str__(self) -> str:
        return self.number

    @property
    def number(self) -> str:
        return Series.APPROVAL.number(self.fiscal_year, self.serial)
