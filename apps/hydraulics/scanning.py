"""From a sound design's text straight to columns, where the compiled splitter is there.

The splitter only sorts the text by key. Every value is still read and validated by msgspec, against the
same types as in a `Design`, but once however many rows repeat it.
"""

from typing import Any, Final, NamedTuple

import msgspec
import numpy as np
from msgspec.structs import FieldInfo, fields

from apps.hydraulics.arrays import Ints
from apps.hydraulics.columns import Column, Columns, example_rows
from apps.hydraulics.design import MAX_FIXTURES, MAX_SECTIONS, Design, Fixture, Name, Section
from apps.hydraulics.loaded import Loaded
from apps.hydraulics.network import build_network
from apps.hydraulics.repeated_keys import repeats_a_key

try:
    from apps.hydraulics._splitter import split_tables
except ImportError:
    HAS_SPLITTER = False
else:
    HAS_SPLITTER = True

NODE_FIELDS: Final = ("upstream", "downstream", "node")
NOT_OF_A_SORT: Final = ("node", "count", "in_use", "label")
NAMES_POOL: Final = 0
# For the sections and the fixtures while the rest is read. A design must have a section.
STAND_INS: Final = (b'[{"from":"-","to":"-","diameter_mm":13,"length_m":0}]', b"[]")
NAMES: Final = msgspec.json.Decoder(list[Name])


class _UnsoundText(Exception):
    """Only the thorough reader can say what is wrong with it, if anything."""


class _Key(NamedTuple):
    field: FieldInfo
    pool: int
    decoder: msgspec.json.Decoder[list[Any]]


class _Table:
    """The keys of one kind of row. All node names share a pool, so that equal names get equal codes."""

    def __init__(self, row_type: type[Section | Fixture], first_pool: int) -> None:
        self.keys = [
            _Key(
                field,
                NAMES_POOL if field.name in NODE_FIELDS else pool,
                msgspec.json.Decoder(list[field.type]),  # type: ignore[name-defined]
            )
            for pool, field in enumerate(fields(row_type), first_pool)
        ]
        self.next_pool = first_pool + len(self.keys)
        self.key_pools = tuple((key.field.encode_name.encode(), key.pool) for key in self.keys)
        self._required = [index for index, key in enumerate(self.keys) if key.field.required]

    def columns(self, code_bytes: bytes, pools: list[bytes], names: list[str]) -> dict[str, Column[Any]]:
        by_row = np.frombuffer(code_bytes, np.uint32).reshape(-1, len(self.keys))
        by_key = by_row.T.astype(np.intp, order="C")
        if not by_key[self._required].all():
            raise _UnsoundText
        columns: dict[str, Column[Any]] = {}
        for (field, pool, decoder), codes in zip(self.keys, by_key, strict=True):
            values = names if pool == NAMES_POOL else _values(pools[pool], decoder)
            columns[field.name] = (
                Column(values, codes - 1) if field.required else Column([field.default, *values], codes)
            )
        return columns


SECTIONS: Final = _Table(Section, NAMES_POOL + 1)
FIXTURES: Final = _Table(Fixture, SECTIONS.next_pool)
TABLES: Final = (
    (b"sections", SECTIONS.key_pools, MAX_SECTIONS),
    (b"fixtures", FIXTURES.key_pools, MAX_FIXTURES),
)


def scan_design(utf8: bytes) -> Loaded | None:
    """None for any text that is not plainly sound, and without the splitter."""
    if not HAS_SPLITTER or (split := split_tables(utf8, TABLES, FIXTURES.next_pool)) is None:
        return None
    tables, pools = split
    try:
        outline = _outline(utf8, [(start, end) for start, end, _ in tables])
        columns = _columns([codes for _, _, codes in tables], pools)
    except (_UnsoundText, msgspec.DecodeError, RecursionError):
        return None
    return Loaded(outline, build_network(outline, columns), utf8)


def _outline(utf8: bytes, spans: list[tuple[int, int]]) -> Design:
    kept: list[bytes] = []
    position = 0
    for (start, end), stand_in in sorted(zip(spans, STAND_INS, strict=True)):
        if end:
            kept += utf8[position:start], stand_in
            position = end
    text = b"".join((*kept, utf8[position:]))
    outline = msgspec.json.decode(text, type=Design)
    # The splitter does not know a table's key when it is spelt with escapes.
    if outline.fixtures or repeats_a_key(text, outline):
        raise _UnsoundText
    return outline


def _columns(codes: list[bytes], pools: list[bytes]) -> Columns:
    section_codes, fixture_codes = codes
    names = NAMES.decode(pools[NAMES_POOL])
    # Escapes can spell one name in two ways.
    if not section_codes or (b"\\" in pools[NAMES_POOL] and len(set(names)) < len(names)):
        raise _UnsoundText
    sections = SECTIONS.columns(section_codes, pools, names)
    fixtures = FIXTURES.columns(fixture_codes, pools, names)
    return Columns(
        names=names,
        upstream=sections["upstream"].codes,
        downstream=sections["downstream"].codes,
        diameter_mm=sections["diameter_mm"],
        length_m=sections["length_m"],
        rise_m=sections["rise_m"],
        material=sections["material"],
        fittings=sections["fittings"],
        dwelling=sections["dwelling"],
        flow_lpm=sections["flow_lpm"],
        gradient_permille=sections["gradient_permille"],
        fixture_node=fixtures["node"].codes,
        fixture_count=fixtures["count"],
        fixture_in_use=fixtures["in_use"],
        fixture_sort=_sorts(fixtures),
    )


def _values(pool: bytes, decoder: msgspec.json.Decoder[list[Any]]) -> list[Any]:
    values = decoder.decode(pool)
    if b"{" in pool and repeats_a_key(pool, values):
        raise _UnsoundText
    return values


def _sorts(fixtures: dict[str, Column[Any]]) -> Column[Fixture]:
    given = {
        key: c for key, c in fixtures.items() if key not in (*NOT_OF_A_SORT, "kind") and len(c.values) > 1
    }
    kinds = fixtures["kind"]
    sort: Ints = kinds.codes
    count = len(kinds.values)
    for column in given.values():
        distinct, sort = np.unique(sort * len(column.values) + column.codes, return_inverse=True)
        count = len(distinct)
    return Column(
        [
            Fixture("", kinds[row], **{key: column[row] for key, column in given.items()})
            for row in example_rows(sort, count).tolist()
        ],
        sort,
    )
