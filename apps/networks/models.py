import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.projects.models import Project


class Draft(models.Model):
    """A project's design as it is being edited. It may be half finished or invalid."""

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="draft")
    document = models.JSONField()
    # Rises with every save, so that a save from an older copy is seen as a conflict.
    revision = models.PositiveIntegerField(default=1)
    # The saver's own mark, by which it knows its save again if the reply was lost.
    save_id = models.UUIDField(null=True, blank=True)
    updated_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    updated_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.project_id} r{self.revision}"


class ReplacedDraft(models.Model):
    """A draft as it was before an import took its place."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    project = models.ForeignKey(Project, models.CASCADE, related_name="replaced_drafts")
    document = models.JSONField()
    section_count = models.PositiveIntegerField()
    replaced_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    replaced_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-replaced_at"]

    def __str__(self) -> str:
        return f"{self.project_id} ({self.replaced_at:%Y-%m-%d %H:%M})"
