"""A design in columns: all that can be known of it without a rule book."""

from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np

from apps.hydraulics.arrays import Flags, Floats, Ints, coded, flags, floats, ints, optional_floats, true_at
from apps.hydraulics.design import MAX_SIZE_MM, Design, Dwelling, Fitting, Fixture, UndrawnDwellings
from apps.hydraulics.rounding import whole_units
from apps.hydraulics.tree import Tree, grow_tree


@dataclass(frozen=True)
class FittingColumns:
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


@dataclass(frozen=True)
class FixtureColumns:
    """Rows that differ only in node, label, `count` and `in_use` share one of the `sorts`."""

    node: Ints
    count: Floats
    in_use: Flags
    sorts: list[Fixture]
    sort: Ints


@dataclass(frozen=True)
class DwellingColumns:
    """The drawn dwellings, then the design's rows of undrawn ones. NaN means not stated."""

    drawn: int
    node: Ints  # of a drawn one, its first section
    count: Floats
    one_room: Flags
    occupants: Floats
    rooms: Floats
    flow_lpm: Floats
    min_head_m: Floats


@dataclass(frozen=True)
class Network:
    """Arrays have one entry a node, as in `Tree`. Heights are whole centimetres."""

    tree: Tree
    is_tree: bool  # if not, every section hangs from the main, so that other faults can be found
    all_placed: bool  # if not, what names no node sits at the main
    names: list[str]
    node_of: dict[str, int]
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


def network_of(design: Design) -> Network:
    """Built once for a design, which cannot change, and kept with it."""
    cache = vars(design)
    if "network" not in cache:
        cache["network"] = _build(design)
    network: Network = cache["network"]
    return network


def _grow(upstream: list[str], downstream: list[str]) -> tuple[Tree, str] | None:
    """The tree and the name of its main, if the sections form one."""
    count = len(downstream)
    feeding = dict(zip(downstream, range(count), strict=True))
    feeders = np.fromiter(map(feeding.get, upstream, repeat(count)), np.intp, count)
    mains = {upstream[index] for index in true_at(feeders == count).tolist()}
    if len(feeding) < count or len(mains) != 1:
        return None
    tree = grow_tree(feeders)
    return None if tree is None else (tree, mains.pop())


def _build(design: Design) -> Network:
    sections = design.sections
    upstream, downstream = [s.upstream for s in sections], [s.downstream for s in sections]
    grown = _grow(upstream, downstream)
    tree, main = grown or (grow_tree(np.full(len(sections), len(sections))), "")
    assert tree is not None
    downstream.append(main)
    names = [downstream[index] for index in tree.section.tolist()]
    node_of = dict(zip(names, range(len(names)), strict=True))
    placed = [
        np.fromiter(map(node_of.get, [row.node for row in rows], repeat(-1)), np.intp, len(rows))
        for rows in (design.fixtures, design.dwellings, design.tanks, design.boosters)
    ]
    all_placed = all((nodes >= 0).all() for nodes in placed)
    fixture_nodes, dwelling_nodes, tank_nodes, booster_nodes = (nodes.clip(0) for nodes in placed)

    order = tree.section  # its -1 picks the entry appended for the main
    length_m = floats([s.length_m for s in sections] + [0])[order]
    rise_m = floats([s.rise_m for s in sections] + [0])[order]
    rise_cm = np.copysign(whole_units(abs(rise_m), 100), rise_m) + 0.0
    materials, material = coded([s.material for s in sections] + [None])

    drawn = {index: s.dwelling for index, s in enumerate(sections) if s.dwelling is not None}
    firsts = tree.node[ints(list(drawn))]
    dwellings_passed = tree.sum_from_main(tree.at_nodes(firsts, np.ones(len(firsts))))
    outermost = firsts[dwellings_passed[firsts] == 1]
    dwelling = tree.sum_from_main(tree.at_nodes(outermost, outermost.astype(np.float64)))

    booster, boosters_passed = np.full(len(tree), -1), np.zeros(len(tree))
    for index in booster_nodes.argsort().tolist():
        supplied = slice(booster_nodes[index], tree.end[booster_nodes[index]])
        booster[supplied] = index
        boosters_passed[supplied] += 1
    return Network(
        tree=tree,
        is_tree=grown is not None,
        all_placed=all_placed,
        names=names,
        node_of=node_of,
        diameter_mm=ints([s.diameter_mm for s in sections] + [MAX_SIZE_MM])[order],
        length_m=length_m,
        rise_cm=rise_cm,
        elevation_cm=tree.sum_from_main(rise_cm),
        distance_mm=tree.sum_from_main(whole_units(length_m, 1000)),
        stated_flow_lpm=optional_floats([s.flow_lpm for s in sections] + [None])[order],
        stated_gradient=optional_floats([s.gradient_permille for s in sections] + [None])[order],
        materials=materials,
        material=material[order],
        dwelling=dwelling.astype(np.intp),
        dwellings_nested=len(outermost) < len(firsts),
        fittings=_fitting_columns(design, tree),
        fixtures=_fixture_columns(design.fixtures, fixture_nodes),
        dwellings=_dwelling_columns(
            list(drawn.values()), design.dwellings, np.append(firsts, dwelling_nodes)
        ),
        tank_nodes=tank_nodes,
        booster_nodes=booster_nodes,
        booster=booster,
        source=np.append(booster_nodes, 0)[booster],
        boosters_passed=boosters_passed,
    )


def _fitting_columns(design: Design, tree: Tree) -> FittingColumns:
    lists = [section.fittings for section in design.sections]
    items = list(chain.from_iterable(lists))
    per_section = np.fromiter(map(len, lists), np.intp, len(lists))
    # Designs repeat a few fittings many times: read each distinct one once.
    distinct, code = coded(items)
    kinds, kind = coded([fitting.kind for fitting in distinct])
    return FittingColumns(
        items=items,
        node=tree.node.repeat(per_section),
        index=np.arange(len(items)) - (per_section.cumsum() - per_section).repeat(per_section),
        kinds=kinds,
        kind=kind[code],
        count=floats([fitting.count for fitting in distinct])[code],
        own_mm=ints([fitting.diameter_mm or 0 for fitting in distinct])[code],
        loss_m=optional_floats([fitting.loss_m for fitting in distinct])[code],
        length_m=optional_floats([fitting.equivalent_length_m for fitting in distinct])[code],
    )


def _fixture_columns(fixtures: tuple[Fixture, ...], nodes: Ints) -> FixtureColumns:
    keys = [(f.kind, f.flow_lpm, f.load_units, f.min_head_m, f.tap_mm, f.usage, f.hot_tap) for f in fixtures]
    distinct, sort = coded(keys)
    example = np.zeros(len(distinct), np.intp)
    example[sort] = np.arange(len(fixtures))
    return FixtureColumns(
        node=nodes,
        count=floats([fixture.count for fixture in fixtures]),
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
