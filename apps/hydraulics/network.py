"""A design in columns: all that can be known of it without a rule book."""

from functools import cached_property, reduce
from itertools import accumulate, repeat
from operator import iadd

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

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
from apps.hydraulics.design import (
    MAX_SIZE_MM,
    Booster,
    Design,
    Dwelling,
    Fitting,
    Fixture,
    Section,
    Tank,
    UndrawnDwellings,
)
from apps.hydraulics.rounding import whole_units
from apps.hydraulics.tree import Tree, grow_tree


class FittingColumns(Struct, frozen=True):
    """Every fitting of every section, in the design's order. NaN and 0 mean not stated."""

    items: list[Fitting]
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
    main: str
    feeding: dict[str, int]  # the design's index of the section that ends at each node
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
        in_design_order = [*self.feeding, self.main]
        return [in_design_order[index] for index in self.tree.section.tolist()]

    def node_named(self, name: str) -> int:
        return 0 if name == self.main else int(self.tree.node[self.feeding[name]])


def network_of(design: Design) -> Network:
    """Built once for a design, which cannot change, and kept with it."""
    cache = vars(design)
    if "network" not in cache:
        cache["network"] = _build(design)
    network: Network = cache["network"]
    return network


def with_heading(design: Design, **heading: object) -> Design:
    """With another rule book's name or main pressure, which leave its columns as they are."""
    changed = replace(design, **heading)
    vars(changed)["network"] = network_of(design)
    return changed


def _grow(sections: tuple[Section, ...], feeding: dict[str, int]) -> tuple[Tree, str] | None:
    """The tree and the name of its main, if the sections form one."""
    count = len(sections)
    feeders = ints(list(map(feeding.get, [section.upstream for section in sections], repeat(count))))
    mains = {sections[index].upstream for index in true_at(feeders == count).tolist()}
    if len(feeding) < count or len(mains) != 1:
        return None
    tree = grow_tree(feeders)
    return None if tree is None else (tree, mains.pop())


def _build(design: Design) -> Network:
    # Each pass over the rows costs more than all the arithmetic after it. So the keys that most
    # rows leave out are found in one pass, here and below, and read from the few that have them.
    sections, size = design.sections, len(design.sections) + 1
    feeding = dict(zip([section.downstream for section in sections], range(size), strict=False))
    grown = _grow(sections, feeding)
    tree, main = grown or (grow_tree(np.full(size - 1, size - 1)), "")
    assert tree is not None
    rows: list[Fixture | UndrawnDwellings | Tank | Booster]
    rows = [*design.fixtures, *design.dwellings, *design.tanks, *design.boosters]
    feeders = ints(list(map(feeding.get, [row.node for row in rows], repeat(-1))))
    nodes = np.concatenate((tree.node, [0]))[feeders]
    ends = list(accumulate(map(len, (design.fixtures, design.dwellings, design.tanks))))
    booster_nodes = nodes[ends[2] :]

    length_m, rise_m, diameter_mm = np.zeros(size), np.zeros(size), np.full(size, MAX_SIZE_MM)
    length_m[tree.node] = floats([section.length_m for section in sections])
    rise_m[tree.node] = floats([section.rise_m for section in sections])
    diameter_mm[tree.node] = ints([section.diameter_mm for section in sections])
    rise_cm = np.copysign(whole_units(abs(rise_m), 100), rise_m) + 0.0

    rare_at = [
        index
        for index, s in enumerate(sections)
        if s.dwelling is not None or s.flow_lpm is not None or s.gradient_permille is not None or s.material
    ]
    rare, rare_nodes = [sections[index] for index in rare_at], tree.node[ints(rare_at)]
    materials, rare_materials = coded([None, *(section.material or None for section in rare)])
    material = np.zeros(size, np.intp)
    material[rare_nodes] = rare_materials[1:]
    drawn = [section.dwelling for section in rare if section.dwelling is not None]
    firsts = rare_nodes[flags([section.dwelling is not None for section in rare])]
    dwelling = _outermost_of(tree, firsts)

    booster, boosters_passed = np.full(size, -1), np.zeros(size)
    for index in booster_nodes.argsort().tolist():
        supplied = slice(booster_nodes[index], tree.end[booster_nodes[index]])
        booster[supplied] = index
        boosters_passed[supplied] += 1
    return Network(
        tree=tree,
        is_tree=grown is not None,
        all_placed=all(rows[index].node == main for index in true_at(feeders < 0).tolist()),
        main=main,
        feeding=feeding,
        diameter_mm=diameter_mm,
        length_m=length_m,
        rise_cm=rise_cm,
        elevation_cm=tree.sum_from_main(rise_cm),
        distance_mm=tree.sum_from_main(whole_units(length_m, 1000)),
        stated_flow_lpm=scattered(size, rare_nodes, [section.flow_lpm for section in rare]),
        stated_gradient=scattered(size, rare_nodes, [section.gradient_permille for section in rare]),
        materials=materials,
        material=material,
        dwelling=dwelling,
        dwellings_nested=bool((dwelling[firsts] != firsts).any()),
        fittings=_fitting_columns(sections, tree),
        fixtures=_fixture_columns(design.fixtures, nodes[: ends[0]]),
        dwellings=_dwelling_columns(
            drawn, design.dwellings, np.concatenate((firsts, nodes[ends[0] : ends[1]]))
        ),
        tank_nodes=nodes[ends[1] : ends[2]],
        booster_nodes=booster_nodes,
        booster=booster,
        source=np.concatenate((booster_nodes, [0]))[booster],
        boosters_passed=boosters_passed,
    )


def _outermost_of(tree: Tree, tops: Ints) -> Ints:
    """For each node, the first of these nodes on its route; 0 if there is none."""
    if not len(tops):
        return np.zeros(len(tree), np.intp)
    outermost = tops[tree.sum_from_main(tree.at_nodes(tops, np.ones(len(tops))))[tops] == 1]
    return tree.sum_from_main(tree.at_nodes(outermost, outermost.astype(np.float64))).astype(np.intp)


def _fitting_columns(sections: tuple[Section, ...], tree: Tree) -> FittingColumns:
    lists = [section.fittings for section in sections]
    items: list[Fitting] = reduce(iadd, lists, [])
    per_section, size = ints(list(map(len, lists))), len(items)
    kinds, kind = coded([fitting.kind for fitting in items])
    rare_at = [
        index
        for index, f in enumerate(items)
        if f.count != 1 or f.diameter_mm or f.loss_m is not None or f.equivalent_length_m is not None
    ]
    rare, at = [items[index] for index in rare_at], ints(rare_at)
    return FittingColumns(
        items=items,
        node=tree.node.repeat(per_section),
        index=np.arange(size) - (per_section.cumsum() - per_section).repeat(per_section),
        kinds=kinds,
        kind=kind,
        count=scattered(size, at, [fitting.count for fitting in rare], 1.0),
        own_mm=scattered(size, at, [fitting.diameter_mm for fitting in rare], 0.0).astype(np.intp),
        loss_m=scattered(size, at, [fitting.loss_m for fitting in rare]),
        length_m=scattered(size, at, [fitting.equivalent_length_m for fitting in rare]),
    )


def _fixture_columns(fixtures: tuple[Fixture, ...], nodes: Ints) -> FixtureColumns:
    keys = [
        (f.kind, f.flow_lpm, f.load_units, f.min_head_m, f.tap_mm, f.usage, f.hot_tap)
        if f.flow_lpm
        or f.load_units is not None
        or f.min_head_m is not None
        or f.tap_mm
        or f.usage
        or f.hot_tap
        else f.kind
        for f in fixtures
    ]
    distinct, sort = coded(keys)
    example = np.zeros(len(distinct), np.intp)
    example[sort] = np.arange(len(fixtures))
    return FixtureColumns(
        node=nodes,
        count=ints([fixture.count for fixture in fixtures]).astype(np.float64),
        in_use=flags([fixture.in_use for fixture in fixtures]),
        sorts=[fixtures[index] for index in example.tolist()],
        sort=sort,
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
