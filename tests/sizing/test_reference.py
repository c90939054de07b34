"""The reference calculation gives the printed answers, so it is fit to judge the engine."""

from decimal import Decimal

import pytest

from apps.hydraulics import read_design
from apps.rulebooks.shipped import shipped_rules
from tests.sizing.reference import Reference
from tests.sizing.reference_flows import exact
from tests.support.cast import example_document

EXPECTED = example_document("expected")


def assert_printed(figures, printed):
    for key, value in printed.items():
        low, high = value if isinstance(value, list) else (value, value)
        assert exact(low) <= figures[key] <= exact(high), key


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reference_gives_the_printed_answers(name):
    design, printed = read_design(example_document(name)), EXPECTED[name]
    reference = Reference(design, shipped_rules(design.rules))

    totals = {
        "required_head_m": reference.required_head_m,
        "available_head_m": reference.available_head_m,
        "design_flow_lpm": reference.flows.into(reference.main),
    }
    assert_printed(totals, {key: printed[key] for key in totals if key in printed})
    for node, row in printed.get("sections", {}).items():
        assert_printed(reference.sections[node], row)
    for node, head_m in printed.get("outlets", {}).items():
        assert reference.outlet(node)["required_head_m"] == exact(head_m)
    for tank, row in zip(design.tanks, printed.get("tanks", []), strict=True):
        supply = reference.capacity_lpm(tank.node) * Decimal("0.06")
        assert_printed(reference.flows.tank(tank) | {"supply_m3_per_h": supply}, row)
    for booster, row in zip(design.boosters, printed.get("boosters", []), strict=True):
        assert_printed(reference.booster(booster), {key: row[key] for key in row if key != "node"})
