"""Design documents of any size, in the three shapes that the benchmarks use. They are seeded."""

import random
from collections.abc import Callable
from typing import Any

from apps.hydraulics import DESIGN_FORMAT

Document = dict[str, Any]

FIXTURE_KINDS = ("kitchen_sink", "washbasin", "wc_tank", "shower", "laundry_sink", "hand_basin")
# The size for up to so many open fixtures beyond.
SIZE_STEPS = ((1, 13), (3, 20), (5, 25), (7, 30), (12, 40), (20, 50), (45, 75), (80, 100))
FLAT_FIXTURES = 9
FLAT_SECTIONS = 2 * FLAT_FIXTURES
FLATS_A_FLOOR = 4
FLOORS = 10


def _document(title: str, pressure_mpa: float, sections: list[Document], **parts: Any) -> Document:
    heading = {"format": DESIGN_FORMAT, "title": title, "rules": "general", "main_pressure_mpa": pressure_mpa}
    return heading | {"sections": sections} | parts


def _section(
    upstream: str, downstream: str, size_mm: int, length_m: float, *kinds: str, **more: Any
) -> Document:
    section = {"from": upstream, "to": downstream, "diameter_mm": size_mm, "length_m": length_m, **more}
    return section | {"fittings": [{"kind": kind} for kind in kinds]} if kinds else section


def _size_for(outlets: int) -> int:
    return next((size for most, size in SIZE_STEPS if outlets <= most), 150)


def bushy_tree(count: int, seed: int = 1) -> Document:
    """Each section hangs from a random earlier one. Every end has a fixture, a tenth of them in use."""
    rng = random.Random(seed)
    parents = [0] + [rng.randint(1, node) for node in range(1, count)]
    ends = set(range(1, count + 1)) - set(parents)
    in_use = set(rng.sample(sorted(ends), min(len(ends) // 10 + 4, len(ends))))
    outlets = [0] * (count + 1)
    for node in range(count, 0, -1):
        outlets[node] += node in in_use
        outlets[parents[node - 1]] += outlets[node]
    sections = []
    for node, parent in enumerate(parents, 1):
        kinds = ("meter",) if node == 1 else ("tee_branch", "faucet") if node in ends else ("tee_run",)
        size_mm = max(_size_for(outlets[node]), 13 if node in ends else 20)
        length_m, rise_m = round(rng.uniform(1, 6), 1), round(rng.uniform(0, 0.8), 1)
        more = {"rise_m": rise_m} if rise_m else {}
        sections.append(_section(f"N{parent}", f"N{node}", size_mm, length_m, *kinds, **more))
    fixtures = [
        {"node": f"N{node}", "kind": rng.choice(FIXTURE_KINDS)} | ({"in_use": True} if node in in_use else {})
        for node in sorted(ends)
    ]
    return _document("Bushy tree", 0.35, sections, fixtures=fixtures)


def _flat(name: str, feeder: str, rng: random.Random) -> tuple[list[Document], list[Document]]:
    """A header with a branch to each fixture; the farthest three are in use."""
    entry_m, kinds = round(rng.uniform(3, 8), 1), ("tee_branch", "stop_valve", "meter")
    sections = [_section(feeder, f"{name}-0", 20, entry_m, *kinds, dwelling={"one_room": True})]
    fixtures = []
    for k in range(FLAT_FIXTURES):
        if k:
            sections.append(
                _section(f"{name}-{k - 1}", f"{name}-{k}", 20, round(rng.uniform(1, 2), 1), "tee_run")
            )
        sections.append(_section(f"{name}-{k}", f"{name}-t{k}", 13, 2, "elbow_90", "faucet", rise_m=1))
        fixture = {"node": f"{name}-t{k}", "kind": FIXTURE_KINDS[k % len(FIXTURE_KINDS)]}
        fixtures.append(fixture | {"in_use": True} if k >= FLAT_FIXTURES - 3 else fixture)
    return sections, fixtures


def apartment_blocks(count: int, seed: int = 1) -> Document:
    """Ten-storey blocks along one road, four drawn flats a floor, by the dwelling formula.

    They are one-room flats, which keeps 20,000 sections under the formula's 600 dwellings.
    """
    rng = random.Random(seed)
    sections = [_section("main", "road-0", 150, 10, "gate_valve")]
    fixtures: list[Document] = []
    flats = 0
    while len(sections) + FLAT_SECTIONS + 2 <= count:
        (block, floor), door = divmod(flats // FLATS_A_FLOOR, FLOORS), flats % FLATS_A_FLOOR
        if floor == door == 0:
            sections.append(_section(f"road-{block}", f"road-{block + 1}", 150, 20, "tee_run"))
        if door == 0:
            below = f"{block}/{floor - 1}F" if floor else f"road-{block + 1}"
            sections.append(_section(below, f"{block}/{floor}F", 50, 3, "tee_run", rise_m=3))
        pipes, taps = _flat(f"{block}/{floor}0{door + 1}", f"{block}/{floor}F", rng)
        flats += 1
        fixtures += taps
        sections += pipes
    sections += [_section("road-0", f"spare-{k}", 20, 1) for k in range(count - len(sections))]
    return _document("Apartment blocks", 0.6, sections, fixtures=fixtures)


def chain(count: int, seed: int = 1) -> Document:
    """One long pipe with an elbow in every section and one fixture at its end."""
    rng = random.Random(seed)
    sections = [
        _section(f"N{k}", f"N{k + 1}", 50, round(rng.uniform(1, 6), 1), "elbow_90" if k else "meter")
        for k in range(count)
    ]
    return _document(
        "Chain",
        0.5,
        sections,
        fixtures=[{"node": f"N{count}", "kind": "bath_japanese", "in_use": True}],
    )


SHAPES: dict[str, Callable[[int], Document]] = {
    "bushy tree": bushy_tree,
    "apartment blocks": apartment_blocks,
    "chain": chain,
}
