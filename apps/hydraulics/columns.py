"""A design's sections and fixtures, key by key and in the design's order."""

from collections.abc import Callable, Iterator, Sequence
from typing import Generic, TypeVar

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from apps.hydraulics.arrays import Ints, coded
from apps.hydraulics.design import Design, Dwelling, Fitting, Fixture

T = TypeVar("T")
S = TypeVar("S", bound=np.generic)


class Column(Struct, Generic[T], frozen=True):
    """Row k has `values[codes[k]]`. What rows share need be there, and be worked on, only once."""

    values: list[T]
    codes: Ints

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> T:
        return self.values[int(self.codes[row])]

    def __iter__(self) -> Iterator[T]:
        return map(self.values.__getitem__, self.codes.tolist())

    def at(self, rows: Ints) -> list[T]:
        return [self.values[code] for code in self.codes[rows].tolist()]

    def array(self, convert: Callable[[Sequence[T]], NDArray[S]]) -> NDArray[S]:
        return convert(self.values).take(self.codes)


class Columns(Struct, frozen=True):
    names: list[str]  # of the nodes, each once
    upstream: Ints  # into `names`
    downstream: Ints
    diameter_mm: Column[int]
    length_m: Column[float]
    rise_m: Column[float]
    material: Column[str | None]
    fittings: Column[tuple[Fitting, ...]]
    dwelling: Column[Dwelling | None]
    flow_lpm: Column[float | None]
    gradient_permille: Column[float | None]
    fixture_node: Ints  # into `names`
    fixture_count: Column[int]
    fixture_in_use: Column[bool]
    fixture_sort: Column[Fixture]  # like its row in all but node, label, `count` and `in_use`


def columns_of(design: Design) -> Columns:
    sections, fixtures, count = design.sections, design.fixtures, len(design.sections)
    names, nodes = coded(
        [s.downstream for s in sections] + [s.upstream for s in sections] + [f.node for f in fixtures]
    )
    each_section, each_fixture = np.arange(count), np.arange(len(fixtures))
    return Columns(
        names=names,
        upstream=nodes[count : 2 * count],
        downstream=nodes[:count],
        diameter_mm=Column([s.diameter_mm for s in sections], each_section),
        length_m=Column([s.length_m for s in sections], each_section),
        rise_m=Column([s.rise_m for s in sections], each_section),
        material=Column([s.material for s in sections], each_section),
        fittings=Column([s.fittings for s in sections], each_section),
        dwelling=Column([s.dwelling for s in sections], each_section),
        flow_lpm=Column([s.flow_lpm for s in sections], each_section),
        gradient_permille=Column([s.gradient_permille for s in sections], each_section),
        fixture_node=nodes[2 * count :],
        fixture_count=Column([f.count for f in fixtures], each_fixture),
        fixture_in_use=Column([f.in_use for f in fixtures], each_fixture),
        fixture_sort=_sorts(fixtures),
    )


def _sorts(fixtures: tuple[Fixture, ...]) -> Column[Fixture]:
    distinct, sort = coded(
        [(f.kind, f.flow_lpm, f.load_units, f.min_head_m, f.tap_mm, f.usage, f.hot_tap) for f in fixtures]
    )
    return Column([fixtures[row] for row in example_rows(sort, len(distinct)).tolist()], sort)


def example_rows(codes: Ints, count: int) -> Ints:
    """For each of so many codes, a row that has it."""
    rows = np.zeros(count, np.intp)
    rows[codes] = np.arange(len(codes))
    return rows
