import uuid

from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.accounts.models import Organisation, User


class RenderingQuerySet(models.QuerySet["Rendering"]):
    def visible_to(self, user: User) -> "RenderingQuerySet":
        return self.filter(organisation_id__in=list(user.roles))

    def light(self) -> "RenderingQuerySet":
        return self.defer("source", "content")


class Rendering(models.Model):
    """A sheet's file, made or being made. It is only a cache: any row can be made again."""

    class Kind(models.TextChoices):
        PDF = "pdf"
        XLSX = "xlsx"

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)
    kind = models.CharField(max_length=4, choices=Kind)
    file_name = models.TextField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    percent = models.PositiveSmallIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    lacks_library = models.BooleanField(default=False)
    source = models.BinaryField(default=b"")  # until it is done
    content = models.BinaryField(default=b"")
    requested_at = models.DateTimeField(default=timezone.now, db_index=True)

    objects = RenderingQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "digest"], name="one_rendering")]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("reports:rendering", args=[self.id])

    @property
    def is_done(self) -> bool:
        return self.state == self.State.DONE

    @property
    def file(self) -> bytes:
        return bytes(self.content)
