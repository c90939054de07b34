"""The engine gives the reference calculation's figures on seeded random designs, under every book."""

from itertools import combinations

import pytest

from apps.hydraulics import InvalidInput, calculate, read_design
from tests.sizing.random_designs import random_design, random_rules
from tests.sizing.reference import Reference
from tests.sizing.reference_flows import exact, rounded

TANK_DECIMALS = {"daily_m3": 3, "volume_m3": 2, "inflow_m3_per_h": 2}


def assert_same(record, figures, place):
    for key, value in figures.items():
        assert exact(record[key]) == value, (place, key)


def assert_agrees(design, rules):
    try:
        reference = Reference(design, rules)
    except LookupError:
        with pytest.raises(InvalidInput):
            calculate(design, rules)
        return
    result = calculate(design, rules)
    document = result.to_json()

    for row in document["sections"]:
        figures = reference.sections[row["to"]]
        assert_same(row, figures | {"velocity_mps": rounded(figures["velocity_mps"], 2)}, row["to"])
    totals = {"required_head_m": reference.required_head_m, "available_head_m": reference.available_head_m}
    assert_same(document, totals, "main")
    assert {row["node"] for row in document["outlets"]} == {node for node, _ in reference.open_outlets()}
    for row in document["outlets"]:
        assert_same(row, reference.outlet(row["node"]), row["node"])
    for row, booster in zip(document["boosters"], design.boosters, strict=True):
        assert_same(row, reference.booster(booster), booster.node)
    for row, tank in zip(document["tanks"], design.tanks, strict=True):
        figures = reference.flows.tank(tank)
        assert_same(
            row, {key: rounded(figures[key], places) for key, places in TANK_DECIMALS.items()}, tank.node
        )
    for room, detail in zip(design.sprinklers, getattr(result.detail().sprinklers, "rooms", []), strict=True):
        every_set = combinations(room.heads, min(4, len(room.heads)))
        worst = max(reference.fire_need_m(room, heads, reference.main) for heads in every_set)
        assert exact(detail.required_head_m) == worst, room.name
    is_short = (
        reference.required_head_m + exact(rules.settings.margin_head_m.value) > reference.available_head_m
    )
    assert ("head_exceeded" in result.finding_codes) == is_short


@pytest.mark.parametrize("seed", range(120))
def test_every_figure_agrees(seed):
    assert_agrees(read_design(random_design(seed, 1 + seed % 23)), random_rules(seed))


@pytest.mark.parametrize("seed", range(20))
def test_capacity_agrees(seed):
    document = random_design(seed, 4, dwellings=0, tanks=0, boosters=0, rooms=0)
    document["fixtures"] = [{"node": "N4", "kind": "shower", "in_use": True, "min_head_m": 2}]
    design, rules = read_design(document), random_rules(seed)

    capacity_lpm = calculate(design, rules).to_json()["capacity_lpm"]

    assert capacity_lpm == pytest.approx(float(Reference(design, rules).capacity_lpm("N4")), abs=0.06)
