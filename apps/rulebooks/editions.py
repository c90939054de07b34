"""The rules of a published edition."""

import uuid
from functools import lru_cache

from apps.hydraulics import Rules, load_rules
from apps.rulebooks.models import Edition


@lru_cache(maxsize=64)
def edition_rules(edition_id: uuid.UUID) -> Rules:
    """Cached for good, since an edition never changes."""
    return load_rules(Edition.objects.values_list("document", flat=True).get(id=edition_id))
