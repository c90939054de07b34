"""How a view finds a project."""

import uuid

from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from apps.accounts.access import actor_of
from apps.projects.models import Project


def project_of(request: HttpRequest, project_id: uuid.UUID) -> Project:
    """An outsider gets 404, as for a project that does not exist."""
    projects = Project.objects.visible_to(actor_of(request)).select_related("contractor", "utility")
    return get_object_or_404(projects, id=project_id)
