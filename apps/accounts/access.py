"""Who is acting, and whether their role allows it."""

import uuid

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from apps.accounts.models import Organisation, Role, User
from apps.core.refusals import NotAllowed


def actor_of(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def require_role(actor: User, organisation_id: uuid.UUID, *roles: Role) -> None:
    if actor.roles.get(organisation_id) not in roles:
        names = " / ".join(str(role.label) for role in roles)
        raise NotAllowed(_("Only these roles can do this: %(roles)s.") % {"roles": names})


def members_of(organisation_id: uuid.UUID, *roles: Role) -> QuerySet[User]:
    """The organisation's people in these roles, or in any role if none is given."""
    return User.objects.filter(
        is_active=True,
        memberships__organisation_id=organisation_id,
        memberships__role__in=roles or Role.values,
    ).order_by("name", "id")


def manages(actor: User, organisation: Organisation) -> bool:
    return actor.roles.get(organisation.id) == organisation.manager_role
