"""The rule books and worked examples that come with Kyusui. Nothing here needs a database."""

import json
from functools import cache
from typing import Any

from apps.hydraulics import Rules, load_rules, rulebook_document
from config.paths import FIXTURES_DIR

RULEBOOKS_DIR = FIXTURES_DIR / "rulebooks"
BASE_NAME = "general"


@cache
def shipped_names() -> tuple[str, ...]:
    """The base book first."""
    names = (path.stem for path in RULEBOOKS_DIR.glob("*.json"))
    return tuple(sorted(names, key=lambda name: (name != BASE_NAME, name)))


def _source(name: str) -> dict[str, Any] | None:
    if name not in shipped_names():
        return None
    document: dict[str, Any] = json.loads((RULEBOOKS_DIR / f"{name}.json").read_bytes())
    return document


@cache
def shipped_rules(name: str) -> Rules:
    """Raises KeyError for a name that is not shipped."""
    if (document := _source(name)) is None:
        raise KeyError(name)
    return load_rules(document, find_parent=_source)


def shipped_document(name: str) -> dict[str, Any]:
    """A flattened copy that the caller may change."""
    return rulebook_document(shipped_rules(name))


def find_shipped_rules(name: str | None) -> Rules | None:
    """For `hydraulics.check`: the named book, the base book for no name, else None."""
    name = name or BASE_NAME
    return shipped_rules(name) if name in shipped_names() else None


def example_document(name: str) -> dict[str, Any]:
    """A worked example's design, as a copy that the caller may change."""
    document: dict[str, Any] = json.loads((FIXTURES_DIR / "examples" / f"{name}.json").read_bytes())
    return document
