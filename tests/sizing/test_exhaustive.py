"""Sizing equals trying every set of sizes, each judged by `calculate` alone."""

import random
from itertools import product

import pytest
from msgspec.structs import replace

from apps.hydraulics import InvalidInput, calculate, read_design
from apps.hydraulics.sizing import propose_sizes
from apps.rulebooks.shipped import shipped_names
from tests.sizing.random_designs import changed_rules, random_design, random_settings, some_of
from tests.support.cast import example_document

NOTHING = {"dwellings": 0, "tanks": 0, "boosters": 0, "rooms": 0}
FEATURES = {
    "fittings and meters": NOTHING,
    "dwellings": NOTHING | {"dwellings": 1},
    "tanks": NOTHING | {"tanks": 1},
    "boosters": NOTHING | {"boosters": 1},
    "sprinklers": NOTHING | {"rooms": 1},
    "everything": dict.fromkeys(NOTHING, 0.6),
}
RAISED = [
    "meter_flow_brief",
    "meter_flow_low",
    "meter_use_high",
    "meter_unrated",
    "unverified_rule",
    "fixture_above_discharge",
    "booster_not_needed",
    "reducing_valve_advised",
]
LOWERED = [
    "head_exceeded",
    "sprinkler_head_exceeded",
    "meter_flow_exceeded",
    "booster_suction_low",
    "booster_discharge_high",
]


def passes(design, rules):
    try:
        result = calculate(design, rules)
    except InvalidInput:
        return False
    unwanted = {"velocity_high", "wider_downstream", "tank_supply_short"}
    return result.verdict == "pass" and not result.finding_codes & unwanted


def is_free(section):
    own_size = [f for f in section.fittings if (f.diameter_mm or section.diameter_mm) == section.diameter_mm]
    stated = [section.gradient_permille, *(v for f in own_size for v in (f.loss_m, f.equivalent_length_m))]
    return not section.locked and all(value is None for value in stated)


def cost(sections, rules):
    return sum(s.length_m * rules.prices.get(s.diameter_mm, s.diameter_mm) for s in sections)


def tapers(sections):
    sizes = {section.downstream: section.diameter_mm for section in sections}
    return all(section.diameter_mm <= sizes.get(section.upstream, 1000) for section in sections)


def least_cost(design, rules):
    options = [
        [replace(section, diameter_mm=size) for size in rules.prices] if is_free(section) else [section]
        for section in design.sections
    ]
    for sections in sorted(filter(tapers, product(*options)), key=lambda sections: cost(sections, rules)):
        if passes(replace(design, sections=sections), rules):
            return cost(sections, rules)
    return None


def small_problem(seed, features):
    """Pressure, limits and prices are such that the head often decides, and sometimes nothing fits."""
    rng = random.Random(seed)
    document = random_design(seed, rng.randint(3, 5), sizes=[20, 25, 25, 30], stated=0.05, **features)
    document["main_pressure_mpa"] = rng.randint(50, 220) / 1000
    for section in document["sections"]:
        section.update(some_of(rng, 0.05, locked=True))
    severities = some_of(rng, 0.08, **dict.fromkeys(RAISED, "error") | dict.fromkeys(LOWERED, "warning"))
    rules = changed_rules(
        shipped_names()[seed % 5],
        sizes={size: rng.choice([size, size, rng.randint(10, 60)]) for size in (13, 20, 25, 40)},
        severities=severities | {"too_few_in_use": "warning"},
        velocity_max_mps=rng.choice([2, 4, 8]),
        booster_discharge_max_mpa=rng.choice([0.08, 0.15, 0.75]),
        booster_stop_mpa=rng.choice([0.03, 0.07]),
        **random_settings(rng),
    )
    return read_design(document), rules


def assert_optimal(design, rules):
    """Gives whether anything fits."""
    proposal, best = propose_sizes(design, rules), least_cost(design, rules)
    assert proposal.proven
    if best is None:
        assert proposal.design is None
        assert proposal.obstacles
    else:
        assert proposal.cost == pytest.approx(best)
        assert cost(proposal.design.sections, rules) == pytest.approx(best)
        assert passes(proposal.design, rules)
        assert all(is_free(design.sections[change.section]) for change in proposal.changes)
    return best is not None


@pytest.mark.parametrize("features", FEATURES)
def test_sizing_equals_exhaustive_search(features):
    outcomes = {assert_optimal(*small_problem(seed, FEATURES[features])) for seed in range(25)}
    assert outcomes == {True, False}


def test_the_two_storey_house():
    # Its service pipe is held at 20 mm, so no larger size could be used.
    rules = changed_rules("equivalent-length", sizes={13: None, 20: None, 25: None})
    assert assert_optimal(read_design(example_document("house-two-storey")), rules)
