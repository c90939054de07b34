from typing import Any, Final

from django.db import transaction

from apps.accounts.models import Organisation, User
from apps.networks.models import Draft
from apps.networks.outline import require_outline
from apps.projects.models import Project
from apps.projects.services import create_project

_USE_LENGTH: Final = Project._meta.get_field("building_use").max_length


@transaction.atomic
def start_project(
    *, actor: User, contractor: Organisation, utility: Organisation, document: dict[str, Any], **fields: Any
) -> Project:
    """`fields` are the project's details. The design may be half finished."""
    require_outline(document)
    use = (document.get("building") or {}).get("use")
    details = {"building_use": use[:_USE_LENGTH] if isinstance(use, str) else "", **fields}
    project = create_project(actor=actor, contractor=contractor, utility=utility, **details)
    Draft.objects.create(project=project, document=document, updated_by=actor)
    return project
