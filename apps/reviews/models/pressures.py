import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.projects.models import Project


class PressureZoneQuerySet(models.QuerySet["PressureZone"]):
    def visible_to(self, user: User) -> "PressureZoneQuerySet":
        return self.filter(utility_id__in=user.utility_ids)


class PressureZone(models.Model):
    """The utility's design pressure for every address that starts with one of some prefixes."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    utility = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    name = models.CharField(max_length=100)
    address_prefixes = models.JSONField()
    pressure_mpa = models.FloatField()

    objects = PressureZoneQuerySet.as_manager()

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class SitePressure(models.Model):
    """A figure that a reviewer recorded for one site. It holds for later revisions at the same address."""

    project = models.OneToOneField(Project, models.PROTECT, primary_key=True, related_name="+")
    site_address = models.CharField(max_length=300)
    pressure_mpa = models.FloatField()
    basis = models.CharField(max_length=200)
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.site_address}: {self.pressure_mpa} MPa"
