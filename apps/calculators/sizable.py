"""Reading a design whose present sizes are only a starting point."""

from collections.abc import Mapping
from typing import Any

from apps.hydraulics import Design, InvalidInput, Rules, read_design
from apps.rulebooks.shipped import find_shipped_rules


def read_for_sizing(document: Mapping[str, Any], rules: Rules | None) -> tuple[Design, Rules] | None:
    """Unlike `check`, this takes a fitting that has no value at its present size.

    None for a faulty document, of which `check` gives the full account.
    """
    try:
        design = read_design(document)
    except InvalidInput:
        return None
    rules = rules or find_shipped_rules(design.rules)
    return (design, rules) if rules else None
