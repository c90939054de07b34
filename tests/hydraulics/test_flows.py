"""Design flows by every method, against the standards' tables worked by hand."""

import pytest

from apps.hydraulics import design_document, read_design, suggest_in_use
from apps.rulebooks.shipped import shipped_rules
from tests.hydraulics.building import book, design, example, faults, flows, found, pipe, run, tank, tap

RISER = pipe("M A", 50)


def with_fixtures(method, *fixtures, **demand):
    return design(RISER, fixtures=list(fixtures), demand={"fixtures": method, **demand})


def with_dwellings(method, count, **more):
    return design(RISER, dwellings=[{"node": "A", "count": count, **more}], demand={"dwellings": method})


def test_flows_by_kind_or_by_tap_size():
    fixtures = (
        tap("A", None, "washbasin"),
        tap("A", None, "wc_valve"),
        tap("A", None, "garden_tap", tap_mm=20),
    )
    assert flows(with_fixtures("selected", *fixtures)) == {"A": 8 + 70 + 15}
    assert flows(with_fixtures("selected", *fixtures, flow_by="tap_size")) == {"A": 17 + 65 + 40}


@pytest.mark.parametrize(
    ("count", "required"), [(1, 1), (4, 2), (5, 3), (15, 4), (20, 5), (30, 6), (31, 7), (40, 7), (41, 8)]
)
def test_fixtures_in_use(count, required):
    detail = run(with_fixtures("selected", tap("A", count=count, in_use=False)))
    [finding] = found(detail, "too_few_in_use")
    assert (finding.value, finding.limit, detail.verdict) == (0, required, "fail")


def test_each_kind_counts_apart_in_a_school():
    fixtures = [tap("A", None, "wc_tank", count=3), tap("A", None, "urinal_valve", count=4, in_use=False)]
    assert not found(run(with_fixtures("selected", *fixtures)), "too_few_in_use")
    [finding] = found(run(with_fixtures("selected", *fixtures, per_kind=True)), "too_few_in_use")
    assert (finding.where, finding.limit) == ("fixtures[1].in_use", 2)


@pytest.mark.parametrize(("count", "ratio"), [(1, 1), (2, 1.4), (10, 3), (12, 3.2), (25, 4.5), (40, 6)])
def test_standard_ratio(count, ratio):
    assert flows(with_fixtures("ratio", tap("A", 10, count=count, in_use=False))) == {"A": 10 * ratio}


def test_ratio_is_applied_afresh_in_each_section():
    document = design(
        RISER, pipe("A B"), fixtures=[tap("A", 20), tap("B", 12), tap("B", 8)], demand={"fixtures": "ratio"}
    )
    assert flows(document) == {"A": 22.7, "B": 14}  # 40 / 3 * 1.7 and 20 / 2 * 1.4


@pytest.mark.parametrize(
    ("fixtures", "flow", "basis"),
    [
        ([tap("A", load_units=19)], 48, "curve"),  # halfway from 38 to 58
        ([tap("A", None, "wc_valve", count=4)], 171, "curve"),  # 40 units: halfway from 153 to 188.9
        ([tap("A", None, "washbasin", count=2)], 16, "sum"),
        ([tap("A", None, "washbasin", count=4)], 30, "first_point"),
        ([tap("A", None, "wc_valve", count=1), tap("A", 40, load_units=0.2)], 106, "first_point"),
        ([tap("A", 65, load_units=14)], 65, "largest"),
    ],
)
def test_load_units(fixtures, flow, basis):
    [section] = run(with_fixtures("load_units", *fixtures)).sections
    assert (section.flow_lpm, section.derivation.fixtures.basis) == (flow, basis)


def test_load_units_private_public_and_hot():
    fixtures = [
        tap("A", None, "shower"),
        tap("A", None, "shower", usage="private", hot_tap=True),
        tap("A", None, "kitchen_sink"),
        tap("B", None, "shower"),
    ]
    document = design(RISER, pipe("A B", dwelling={}), fixtures=fixtures, demand={"fixtures": "load_units"})
    assert [fixture.load_units for fixture in run(document).fixtures] == [4, 1.5, 3, 2]


def test_valve_curve_only_where_a_flush_valve_lies_beyond():
    fixtures = [tap("A", None, "wc_valve"), tap("B", load_units=10)]
    assert flows(design(RISER, pipe("A B"), fixtures=fixtures, demand={"fixtures": "load_units"})) == {
        "A": 133,
        "B": 30,
    }


@pytest.mark.parametrize(("count", "printed"), [(1, 42), (2, 53), (9, 87), (10, 89), (20, 141), (30, 186)])
def test_dwelling_formula_against_standard_d(count, printed):
    assert flows(with_dwellings("formula", count))["A"] == pytest.approx(printed, abs=0.5)


def test_one_room_flats():
    assert flows(with_dwellings("formula", 20, one_room=True)) == {"A": 88.9}  # 19 * 10^0.67
    assert flows(with_dwellings("formula", 20, one_room=True), book(one_room_weight=0.65)) == {"A": 105.9}


@pytest.mark.parametrize(
    ("count", "more", "people", "flow"),
    [
        (30, {"occupants": 1}, 30, 26 * 30**0.36),
        (31, {"occupants": 1}, 31, 13 * 31**0.56),
        (200, {"occupants": 1}, 200, 13 * 200**0.56),
        (201, {"occupants": 1}, 201, 6.9 * 201**0.67),
        (2, {}, 7, 26 * 7**0.36),
        (2, {"rooms": 4}, 9, 26 * 9**0.36),
        (2, {"one_room": True}, 4, 26 * 4**0.36),
    ],
)
def test_occupants(count, more, people, flow):
    [section] = run(with_dwellings("occupants", count, **more)).sections
    assert (section.derivation.dwellings.number, section.flow_lpm) == (people, round(flow, 1))


@pytest.mark.parametrize(
    ("count", "exact", "rounded_up"),
    [(3, 3, 3), (4, 3.6, 4), (10, 9, 9), (20, 16, 16), (21, 14.7, 15), (100, 50, 50)],
)
def test_rate(count, exact, rounded_up):
    document = with_dwellings("rate", count, flow_lpm=10)
    assert flows(document) == {"A": 10 * exact}
    assert flows(document, shipped_rules("device-loss")) == {"A": 10 * rounded_up}


def test_undrawn_dwelling_takes_the_largest_drawn_one():
    sections = RISER, pipe("A B", dwelling={}), pipe("A C", dwelling={})
    document = design(
        *sections,
        fixtures=[tap("B", 20), tap("C", 30)],
        dwellings=[{"node": "A", "count": 1}],
        demand={"dwellings": "rate"},
    )
    assert flows(document) == {"A": 80, "B": 20, "C": 30}


def test_mixed_use_adds_its_three_parts():
    sections = RISER, pipe("A flat", dwelling={}), pipe("A shop"), pipe("A T")
    document = design(*sections, fixtures=[tap("flat", 32), tap("shop", 15)], tanks=[tank("T", 6000)])
    assert flows(document) == {"A": 42 + 15 + 10, "flat": 32, "shop": 15, "T": 10}


def test_fixture_at_the_main():
    detail = run(design(RISER, fixtures=[tap("M", 5, min_head_m=3), tap("A", 10)]))
    assert (detail.design_flow_lpm, detail.sections[0].flow_lpm, detail.required_head_m) == (15, 10, 3)
    assert detail.critical_path == ("M",)


@pytest.mark.parametrize(
    ("document", "limit"),
    [
        (with_fixtures("ratio", tap("A", count=41)), "limit of 40"),
        (with_fixtures("load_units", tap("A", load_units=5001)), "limit of 5,000"),
        (with_dwellings("rate", 101, flow_lpm=30), "limit of 100"),
        (with_dwellings("formula", 600), "below 600"),
        (with_dwellings("occupants", 2001, occupants=1), "up to 2,000"),
    ],
)
def test_past_a_table_names_its_limit(document, limit):
    [(where, message)] = faults(document).items()
    assert where == "sections[0]"
    assert limit in message


def test_rate_needs_the_flow_of_a_dwelling():
    assert list(faults(with_dwellings("rate", 3))) == ["dwellings[0].flow_lpm"]


@pytest.mark.parametrize(
    "name", ["house-one-storey", "house-two-storey", "four-houses", "booster-ten-storeys", "office"]
)
def test_suggestion_satisfies_the_checks(name):
    document = example(name) | {"demand": {}}
    document["fixtures"] = [fixture | {"in_use": False} for fixture in document["fixtures"]]
    detail = run(design_document(suggest_in_use(read_design(document), shipped_rules(document["rules"]))))
    assert not found(detail, "worst_fixture_closed")
    assert all(group.open_count == group.required_in_use for group in detail.groups)
    assert sum(group.count for group in detail.groups) == sum(f.get("count", 1) for f in document["fixtures"])


def test_suggestion_splits_a_row():
    suggested = suggest_in_use(
        read_design(with_fixtures("selected", tap("A", count=8))), shipped_rules("general")
    )
    assert [(fixture.count, fixture.in_use) for fixture in suggested.fixtures] == [(3, True), (5, False)]
