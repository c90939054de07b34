"""Saving a project's draft, and calculating it under the project's edition."""

import uuid
from datetime import timedelta
from typing import Any, NamedTuple

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps import hydraulics
from apps.accounts.access import require_role
from apps.accounts.models import CONTRACTOR_ROLES, User
from apps.core.refusals import Conflict
from apps.hydraulics import Design, Detail, Rules
from apps.networks.models import Draft
from apps.networks.outline import require_outline
from apps.projects.models import Project
from apps.rulebooks.editions import edition_rules

# The project list shows minutes, so a finer time would only rewrite an indexed row at every keystroke.
PROJECT_TIME_STEP = timedelta(minutes=1)


class Evaluation(NamedTuple):
    design: Design
    rules: Rules
    detail: Detail


def evaluate_draft(project: Project) -> Evaluation:
    """Calculates `project.draft` as it is loaded. Raises InvalidInput with every fault."""
    result = hydraulics.check(project.draft.document, edition_rules(project.edition_id))
    return Evaluation(result.design, result.rules, result.detail())


def draft_state(draft: Draft) -> dict[str, Any]:
    """The draft as the editor and the API give it."""
    return {
        "document": draft.document,
        "revision": draft.revision,
        "save_id": draft.save_id,
        "updated_by": str(draft.updated_by),
        "updated_at": draft.updated_at,
    }


@transaction.atomic
def save_draft(
    *,
    actor: User,
    project: Project,
    document: dict[str, Any],
    base_revision: int,
    save_id: uuid.UUID | None = None,
) -> Draft:
    """Replaces the draft, valid or not, if it still is at `base_revision`; else raises Conflict with it."""
    require_role(actor, project.contractor_id, *CONTRACTOR_ROLES)
    require_outline(document)
    now = timezone.now()
    # Submitting locks the project before it reads the draft; the same order here cannot deadlock.
    if now - project.updated_at > PROJECT_TIME_STEP:
        Project.objects.filter(id=project.id).update(updated_at=now)
    draft = Draft.objects.select_for_update().defer("document").get(project=project)
    if draft.revision == base_revision:
        draft.document, draft.revision, draft.save_id = document, base_revision + 1, save_id
        draft.updated_by, draft.updated_at = actor, now
        draft.save()
    elif draft.document != document:
        message = _("%(name)s has changed the design since you opened it.") % {"name": draft.updated_by}
        raise Conflict(message, where="base_revision", details={"draft": draft_state(draft)})
    project.draft = draft
    return draft
