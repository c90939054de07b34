"""A design in arrays by node: all that can be known of it without a rule book."""

from functools import cached_property, reduce
from operator import iadd

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from apps.hydraulics.arrays import (
    Flags,
    Floats,
    Ints,
    coded,
    flags,
    floats,
    ints,
    optional_floats,
    scattered,
    true_at,
)
from apps.hydraulics.columns import Column, Columns, S, columns_of
from apps.hydraulics.design import MAX_SIZE_MM, Design, Dwelling, Fitting, Fixture, Outline, UndrawnDwellings
from apps.hydraulics.rounding import whole_units
from apps.hydraulics.tree import Tree, grow_tree


class FittingColumns(Struct, frozen=True):
    """Every fitting of every section, in the design's order. NaN and 0 mean not stated."""

    items: Column[Fitting]
    node: Ints
    index: Ints  # among its section's fittings
    kinds: list[str]
    kind: Ints  # into `kinds`
    count: Floats
    own_mm: Ints
    loss_m: Floats
    length_m: Floats


class FixtureColumns(Struct, frozen=True):
    """Rows that differ only in node, label, `count` and `in_use` share one of the `sorts`."""

    node: Ints
    count: Floats
    in_use: Flags
    sorts: list[Fixture]
    sort: Ints


class DwellingColumns(Struct, frozen=True):
    """The drawn dwellings, then the design's rows of undrawn ones. NaN means not stated."""

    drawn: int
    node: Ints  # of a drawn one, its first section
    count: Floats
    one_room: Flags
    occupants: Floats
    rooms: Floats
    flow_lpm: Floats
    min_head_m: Floats


class Network(Struct, frozen=True, dict=True):
    """Arrays have one entry a node, as in `Tree`. Heights are whole centimetres."""

    tree: Tree
    is_tree: bool  # if not, every section hangs from the main, so that other faults can be found
    all_placed: bool  # if not, what names no node sits at the main
    _names: Column[str]
    diameter_mm: Ints
    length_m: Floats
    rise_cm: Floats
    elevation_cm: Floats
    distance_mm: Floats
    stated_flow_lpm: Floats
    stated_gradient: Floats
    materials: list[str | None]
    material: Ints  # into `materials`
    dwelling: Ints  # the first section of the drawn dwelling that holds each node; 0 outside any
    dwellings_nested: bool
    fittings: FittingColumns
    fixtures: FixtureColumns
    dwellings: DwellingColumns
    tank_nodes: Ints
    booster_nodes: Ints
    booster: Ints  # the booster that supplies each node; -1 for the main
    source: Ints  # that booster's node, or 0
    boosters_passed: Floats

    @cached_property
    def names(self) -> list[str]:
        return list(self._names)

    @cached_property
    def _nodes_by_name(self) -> dict[str, int]:
        return {name: node for node, name in enumerate(self.names)}

    def node_named(self, name: str) -> int:
        return self._nodes_by_name[name]


def network_of(design: Design) -> Network:
    """Built once for a design, which cannot change, and kept with it."""
    cache = vars(design)
    if "network" not in cache:
        cache["network"] = build_network(design, columns_of(design))
    network: Network = cache["network"]
    return network


def _grow(columns: Columns) -> tuple[Tree, int] | None:
    """The tree and its main's place among the names, if the sections form one."""
    count = len(columns.downstream)
    feeding = np.full(len(columns.names), count)
    feeding[columns.downstream] = np.arange(count)
    feeders = feeding[columns.upstream]
    mains = columns.upstream[feeders == count]
    if np.count_nonzero(feeding < count) < count or not len(mains) or np.count_nonzero(mains != mains[0]):
        return None
    tree = grow_tree(feeders)
    return None if tree is None else (tree, int(mains[0]))


def _named_places(outline: Outline, columns: Columns) -> Ints:
    """Among the names: of the fixtures, undrawn dwellings, tanks and boosters; -1 for an unknown name."""
    names = [row.node for rows in (outline.dwellings, outline.tanks, outline.boosters) for row in rows]
    if not names:
        return columns.fixture_node
    known = dict(zip(columns.names, range(len(columns.names)), strict=True))
    return np.concatenate((columns.fixture_node, ints([known.get(name, -1) for name in names])))


def build_network(outline: Outline, columns: Columns) -> Network:
    size, grown = len(columns.downstream) + 1, _grow(columns)
    tree, main = grown or (grow_tree(np.full(size - 1, size - 1)), 0)
    assert tree is not None
    node_of = np.full(len(columns.names) + 1, -1)  # the last entry is for unknown names
    node_of[columns.downstream] = tree.node
    if grown:
        node_of[main] = 0
    placed = node_of[_named_places(outline, columns)]
    nodes = np.maximum(placed, 0)
    undrawn_at = len(columns.fixture_node)
    tanks_at = undrawn_at + len(outline.dwellings)
    boosters_at = tanks_at + len(outline.tanks)
    booster_nodes = nodes[boosters_at:]

    def by_node(values: NDArray[S], at_main: float) -> NDArray[S]:
        ordered = np.empty(size, values.dtype)
        ordered[0], ordered[tree.node] = at_main, values
        return ordered

    length_m, rise_m = by_node(columns.length_m.array(floats), 0), by_node(columns.rise_m.array(floats), 0)
    rise_cm = np.copysign(whole_units(abs(rise_m), 100), rise_m) + 0.0
    materials, material = _materials(columns.material)
    drawn = true_at(columns.dwelling.array(lambda marks: flags([mark is not None for mark in marks])))
    firsts = tree.node[drawn]
    dwelling = _outermost_of(tree, firsts)

    booster, boosters_passed = np.full(size, -1), np.zeros(size)
    for index in booster_nodes.argsort().tolist():
        supplied = slice(booster_nodes[index], tree.end[booster_nodes[index]])
        booster[supplied] = index
        boosters_passed[supplied] += 1
    return Network(
        tree=tree,
        is_tree=grown is not None,
        all_placed=not np.count_nonzero(placed < 0),
        _names=Column(columns.names, by_node(columns.downstream, main)),
        diameter_mm=by_node(columns.diameter_mm.array(ints), MAX_SIZE_MM),
        length_m=length_m,
        rise_cm=rise_cm,
        elevation_cm=tree.sum_from_main(rise_cm),
        distance_mm=tree.sum_from_main(whole_units(length_m, 1000)),
        stated_flow_lpm=by_node(columns.flow_lpm.array(optional_floats), np.nan),
        stated_gradient=by_node(columns.gradient_permille.array(optional_floats), np.nan),
        materials=materials,
        material=by_node(material, 0),
        dwelling=dwelling,
        dwellings_nested=bool((dwelling[firsts] != firsts).any()),
        fittings=_fitting_columns(columns.fittings, tree),
        fixtures=_fixture_columns(columns, nodes[:undrawn_at]),
        dwellings=_dwelling_columns(
            list(filter(None, columns.dwelling.at(drawn))),
            outline.dwellings,
            np.concatenate((firsts, nodes[undrawn_at:tanks_at])),
        ),
        tank_nodes=nodes[tanks_at:boosters_at],
        booster_nodes=booster_nodes,
        booster=booster,
        source=np.concatenate((booster_nodes, [0]))[booster],
        boosters_passed=boosters_passed,
    )


def _materials(column: Column[str | None]) -> tuple[list[str | None], Ints]:
    """Each once, None first, and each section's index among them."""
    if not any(column.values):
        return [None], np.zeros(len(column), np.intp)
    materials, codes = coded([None, *(name or None for name in column.values)])
    return materials, codes[1:][column.codes]


def _outermost_of(tree: Tree, tops: Ints) -> Ints:
    """For each node, the first of these nodes on its route; 0 if there is none."""
    if not len(tops):
        return np.zeros(len(tree), np.intp)
    outermost = tops[tree.sum_from_main(tree.at_nodes(tops, np.ones(len(tops))))[tops] == 1]
    return tree.sum_from_main(tree.at_nodes(outermost, outermost.astype(np.float64))).astype(np.intp)


def _fitting_columns(lists: Column[tuple[Fitting, ...]], tree: Tree) -> FittingColumns:
    items: list[Fitting] = reduce(iadd, lists.values, [])
    lengths = ints(list(map(len, lists.values)))
    per_section = lengths[lists.codes]
    section = np.arange(len(lists)).repeat(per_section)
    index = np.arange(len(section)) - (per_section.cumsum() - per_section)[section]
    item = (lengths.cumsum() - lengths)[lists.codes][section] + index
    kinds, kind = coded([fitting.kind for fitting in items])
    # A pass over the items costs more than the arithmetic after it, so one finds the few with further keys.
    rare_at = [
        place
        for place, f in enumerate(items)
        if f.count != 1 or f.diameter_mm or f.loss_m is not None or f.equivalent_length_m is not None
    ]
    rare, at, size = [items[place] for place in rare_at], ints(rare_at), len(items)
    return FittingColumns(
        items=Column(items, item),
        node=tree.node[section],
        index=index,
        kinds=kinds,
        kind=kind[item],
        count=scattered(size, at, [fitting.count for fitting in rare], 1.0)[item],
        own_mm=scattered(size, at, [fitting.diameter_mm for fitting in rare], 0.0).astype(np.intp)[item],
        loss_m=scattered(size, at, [fitting.loss_m for fitting in rare])[item],
        length_m=scattered(size, at, [fitting.equivalent_length_m for fitting in rare])[item],
    )


def _fixture_columns(columns: Columns, nodes: Ints) -> FixtureColumns:
    return FixtureColumns(
        node=nodes,
        count=columns.fixture_count.array(floats),
        in_use=columns.fixture_in_use.array(flags),
        sorts=columns.fixture_sort.values,
        sort=columns.fixture_sort.codes,
    )


def _dwelling_columns(
    drawn: list[Dwelling], undrawn: tuple[UndrawnDwellings, ...], nodes: Ints
) -> DwellingColumns:
    rows: list[Dwelling | UndrawnDwellings] = [*drawn, *undrawn]
    unstated: list[float | None] = [None] * len(drawn)
    return DwellingColumns(
        drawn=len(drawn),
        node=nodes,
        count=floats([1] * len(drawn) + [row.count for row in undrawn]),
        one_room=flags([row.one_room or row.rooms == 1 for row in rows]),
        occupants=optional_floats([row.occupants for row in rows]),
        rooms=optional_floats([row.rooms for row in rows]),
        flow_lpm=optional_floats(unstated + [row.flow_lpm for row in undrawn]),
        min_head_m=optional_floats(unstated + [row.min_head_m for row in undrawn]),
    )
