"""From a design's text or data to a Design: quickly when it is good, thoroughly when it is not."""

import re
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, Final

import msgspec

from apps.hydraulics.decoding import parse_json, utf8_of
from apps.hydraulics.design import MAX_SECTIONS, Design
from apps.hydraulics.design_faults import design_faults
from apps.hydraulics.faults import MAX_FAULTS, Fault, InvalidInput, outside
from apps.hydraulics.loaded import Loaded
from apps.hydraulics.places import in_words
from apps.hydraulics.repeated_keys import repeats_a_key
from apps.hydraulics.rules.book import Rules
from apps.hydraulics.scanning import scan_design
from apps.hydraulics.shape import salvage
from apps.hydraulics.text import Text

Source = bytes | str | Mapping[str, Any]

DECODER: Final = msgspec.json.Decoder(Design)
# Escapes that may stand for a control character, a colon or a non-character.
DOUBTFUL_ESCAPE: Final = re.compile(rb"\\(?:[bf]|u00[013]|u[fF]{3}[eEfF])")
NON_CHARACTERS: Final = ("\ufffe".encode(), "\uffff".encode())

NOT_A_DESIGN: Final = Text(
    "設計ファイルではありません。全体を { } で囲んだ JSON が必要です。",
    "This is not a design: a JSON object is expected.",
)
TOO_MANY_SECTIONS: Final = Text(
    "区間が {count:,} あります。上限は {limit:,} です。",
    "There are {count:,} sections; the limit is {limit:,}.",
)


class _Outline(msgspec.Struct):
    sections: list[msgspec.Raw] = []


def read_design(source: Source) -> Design:
    """Raises InvalidInput with every fault that can be told without a rule book."""
    design, faults = salvage_design(source)
    loaded = Loaded.of(design)
    refuse_if_faulty(loaded, None, faults, design_faults(loaded))
    return design


def refusal(design: Design, rules: Rules | None, first: list[Fault], later: Iterable[Fault]) -> InvalidInput:
    """Later faults that only follow from the first ones are left out."""
    return InvalidInput(in_words(design, rules, first + outside(islice(later, 2 * MAX_FAULTS), first)))


def refuse_if_faulty(loaded: Loaded, rules: Rules | None, first: list[Fault], later: Iterable[Fault]) -> None:
    found = list(islice(later, 2 * MAX_FAULTS))
    if first or found:
        raise refusal(loaded.design, rules, first, found)


def load_design(source: Source) -> tuple[Loaded, list[Fault]]:
    """As `salvage_design`, but for a calculation, which can do without the objects of the rows."""
    if isinstance(source, bytes | str):
        source = utf8_of(source)
        if not _has_doubtful_text(source) and (loaded := scan_design(source)):
            return loaded, []
    design, faults = _salvage(source)
    return Loaded.of(design), faults


def salvage_design(source: Source) -> tuple[Design, list[Fault]]:
    """The design, with stand-ins for the values that the faults name."""
    return _salvage(utf8_of(source) if isinstance(source, bytes | str) else source)


def _salvage(source: bytes | Mapping[str, Any]) -> tuple[Design, list[Fault]]:
    """From UTF-8 or from data."""
    faults: list[Fault] = []
    if isinstance(source, bytes):
        if design := _from_sound_text(source):
            return design, faults
        data, faults = parse_json(source)
    else:
        data = source
    if not isinstance(data, Mapping):
        raise InvalidInput([Fault("", NOT_A_DESIGN)])
    if isinstance(sections := data.get("sections"), list | tuple):
        _limit_sections(len(sections))
    if design := _from_sound_data(data):
        return design, faults
    design, shape_faults = salvage(data, Design)
    return design, faults + shape_faults


def _limit_sections(count: int) -> None:
    if count > MAX_SECTIONS:
        raise InvalidInput([Fault("sections", TOO_MANY_SECTIONS.format(count=count, limit=MAX_SECTIONS))])


def _has_doubtful_text(utf8: bytes) -> bool:
    if b"\\" in utf8 and DOUBTFUL_ESCAPE.search(utf8):
        return True
    return b"\xef" in utf8 and any(sequence in utf8 for sequence in NON_CHARACTERS)


def _from_sound_text(utf8: bytes) -> Design | None:
    try:
        try:
            design = DECODER.decode(utf8)
        except msgspec.ValidationError:
            _limit_sections(len(msgspec.json.decode(utf8, type=_Outline).sections))
            return None
    except (msgspec.DecodeError, RecursionError):
        return None
    return None if _has_doubtful_text(utf8) or repeats_a_key(utf8, design) else design


def _from_sound_data(data: Mapping[str, Any]) -> Design | None:
    try:
        design = msgspec.convert(data, Design)
        return None if _has_doubtful_text(msgspec.json.encode(design)) else design
    except (msgspec.ValidationError, UnicodeError, OverflowError):
        return None
