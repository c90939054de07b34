"""A project's history: recording what happened, and saying it in the reader's language."""

import uuid
from collections import defaultdict
from collections.abc import Mapping

from django.db.models import QuerySet
from django_stubs_ext import StrOrPromise

from apps.accounts.models import User
from apps.projects.models import Event, Project

_WORDING: dict[str, StrOrPromise] = {}


def define_event_kinds(wording: Mapping[str, StrOrPromise]) -> None:
    """Each app words the kinds that it records. A `%(placeholder)s` is a key of the event's details."""
    _WORDING.update(wording)


def record_event(
    *,
    project: Project,
    actor: User,
    kind: str,
    details: Mapping[str, object] | None = None,
    shared_with_utility: bool = False,
) -> Event:
    """Call it inside the transaction of the change. `details["note"]` is shown as typed."""
    event = Event.objects.create(
        project=project,
        actor=actor,
        actor_name=actor.name,
        kind=kind,
        details=dict(details or {}),
        shared_with_utility=shared_with_utility,
    )
    Project.objects.filter(id=project.id).update(updated_at=event.happened_at)
    project.updated_at = event.happened_at
    return event


def history_of(project_id: uuid.UUID, *, shared_only: bool = False) -> QuerySet[Event]:
    """Newest first. A utility is given `shared_only`."""
    events = Event.objects.filter(project_id=project_id).order_by("-id")
    return events.filter(shared_with_utility=True) if shared_only else events


def describe_event(event: Event) -> str:
    return str(_WORDING.get(event.kind, event.kind)) % defaultdict(str, event.details)
