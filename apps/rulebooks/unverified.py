"""The values that nobody has yet checked against a published standard, and confirming them."""

import hashlib
from collections.abc import Collection
from typing import Final

import msgspec

from apps.rulebooks.edits import Edit
from apps.rulebooks.entries import Document, Entry, entries_of

DOUBTFUL_STATUSES: Final = ("unverified", "second-hand")


def doubtful_entries(document: Document, statuses: Collection[str] = DOUBTFUL_STATUSES) -> list[Entry]:
    return [entry for entry in entries_of(document) if entry.cells.get("status") in statuses]


def fingerprint(entry: Entry) -> str:
    """Changes with any cell, so that nobody confirms a value other than the one they saw."""
    return hashlib.sha256(msgspec.json.encode(entry, order="sorted")).hexdigest()[:20]


def confirmation(entry: Entry, source: str) -> Edit:
    return Edit(entry, entry._replace(cells=entry.cells | {"status": "published", "source": source}))
