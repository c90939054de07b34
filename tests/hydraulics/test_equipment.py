"""Tanks, boosters, sprinklers and meters."""

import random
from itertools import combinations

import pytest

from apps.rulebooks.shipped import shipped_rules
from tests.hydraulics.building import booster, design, example, faults, found, pipe, run, tank, tap

B = shipped_rules("equivalent-length")


def tank_design(*uses, size=40, **more):
    return design(pipe("M T", size, 10, "meter"), tanks=[{"node": "T", "uses": list(uses), **more}])


def test_tank_from_the_table_of_building_types():
    office = {"building_type": "office", "quantity": 900, "floor_area": True}
    canteen = {"building_type": "canteen", "quantity": 100, "unit": "meal", "litres_per_day": 36}
    [figures] = run(tank_design(office, canteen, storage_hours=5, elevated={"storage_hours": 1})).tanks
    assert [use.daily_litres for use in figures.uses] == [180 * 100, 3600]
    assert (
        figures.hours_per_day,
        figures.inflow_m3_per_h,
        figures.volume_m3,
        figures.elevated_volume_m3,
    ) == (9, 2.4, 12, 2.4)


@pytest.mark.parametrize(("height", "provided", "verdict"), [(2.5, 12, "pass"), (2.49, 11.94, "fail")])
def test_tank_volume_from_dimensions(height, provided, verdict):
    size = {
        "length_m": 3,
        "width_m": 2,
        "height_m": height,
        "top_clearance_m": 0.35,
        "bottom_clearance_m": 0.15,
    }
    detail = run(design(pipe("M T", 40), tanks=[tank("T", 30_000, storage_ratio=0.4, dimensions=size)]))
    assert (detail.tanks[0].provided_m3, detail.verdict) == (provided, verdict)
    assert bool(found(detail, "tank_too_small")) == (verdict == "fail")


def test_tank_findings():
    small = tank("T", storage_ratio=0.9, elevated={"provided_m3": 0.4})
    detail = run(design(pipe("M T", 13, 200, gradient_permille=1), tanks=[small]))
    assert [(f.value, f.limit) for f in found(detail, "tank_too_small")] == [(0.4, 0.5)]
    assert [(f.value, f.limit) for f in found(detail, "tank_storage_unusual")] == [(0.9, 0.6)]
    assert found(detail, "tank_supply_short")
    assert detail.tanks[0].supply_ok is False


def test_tank_shares_its_route():
    """The stated 1 m at 20 L/min becomes the 16 m available at 80 L/min, 10 of them the tap's."""
    section = pipe("M T", 40, 0, {"kind": "other", "loss_m": 1})
    detail = run(design(section, pressure=0.16, tanks=[tank("T", 6000)], fixtures=[tap("T", 10)]), B)
    assert detail.tanks[0].supply_m3_per_h == 4.2


@pytest.mark.parametrize(
    ("use", "more", "where"),
    [
        ({"quantity": 1}, {"hours_per_day": 8}, "uses[0].litres_per_day"),
        ({"quantity": 1, "building_type": "事務所"}, {}, "uses[0].building_type"),
        ({"quantity": 1, "building_type": "hotel"}, {}, "uses[0].unit"),
        ({"quantity": 1, "building_type": "school", "floor_area": True}, {}, "uses[0].floor_area"),
        ({"quantity": 1, "building_type": "factory_seated"}, {}, "hours_per_day"),
        (
            {"quantity": 1, "building_type": "house"},
            {"storage_ratio": 0.5, "storage_hours": 5},
            "storage_hours",
        ),
    ],
)
def test_tank_faults(use, more, where):
    assert list(faults(tank_design(use, **more))) == [f"tanks[0].{where}"]


def test_booster_heads_add_up():
    [figures] = run(example("booster-ten-storeys")).boosters
    p0, p1, p2, p3, p4, p5, p6, p7, p8 = (getattr(figures, f"p{number}").m for number in range(9))
    assert (p0, p1, p3, p5, p6, p7, p8) == (25.51, 1.2, 9.5, 7, 28.8, 46.36, 35.55)
    assert (p0 - p1 - p2, p4 + p5 + p6) == pytest.approx((20.31, p7))
    assert (figures.top_node, figures.p7.mpa) == ("d", 0.454)


def boosted(height, suction_rise=0, **more):
    sections = pipe("M P", length=0, rise_m=suction_rise), pipe("P A", length=0, rise_m=height)
    return design(*sections, pressure=0.2, boosters=[booster("P", 5, 2)], **{"fixtures": [tap("A")]} | more)


@pytest.mark.parametrize(
    ("document", "codes"),
    [
        (boosted(75, 13), set()),
        (boosted(40, 13.01), {"booster_suction_low"}),
        (boosted(75.01), {"booster_discharge_high", "fixture_too_high"}),
        (boosted(13), {"booster_not_needed"}),
        (
            boosted(40, fixtures=[tap("A", in_use=False), tap("P", count=2, min_head_m=20)]),
            {"fixture_above_discharge"},
        ),
    ],
)
def test_booster_findings(document, codes):
    assert {f.code for f in run(document, B).findings if f.code.startswith(("booster", "fixture"))} == codes


def test_direct_booster_and_tank_in_one_tree():
    sections = [
        pipe(ends, 40, 0, rise_m=rise)
        for ends, rise in (("M A", 1), ("A low", 8), ("A P", 0), ("P top", 30), ("A T", 4))
    ]
    detail = run(
        design(*sections, fixtures=[tap("low"), tap("top")], boosters=[booster("P")], tanks=[tank("T")])
    )
    assert detail.conditions.supply == ("direct", "booster", "tank")
    assert (detail.required_head_m, detail.critical_path) == (9, ("M", "A", "low"))
    assert {outlet.node: outlet.required_head_m for outlet in detail.outlets} == {"low": 9, "top": 30, "T": 5}


def test_first_of_two_boosters_keeps_the_second_running():
    sections = [pipe(ends, 40, 0, rise_m=rise) for ends, rise in (("M P", 0), ("P Q", 40), ("Q A", 50))]
    detail = run(
        design(*sections, pressure=0.2, fixtures=[tap("A")], boosters=[booster("Q", 5), booster("P", 5)]), B
    )
    assert [(b.suction.m, b.p7.m, b.p8.m) for b in detail.boosters] == [(7, 50, 50), (20, 47, 34)]
    assert detail.verdict == "pass"


def room(*nodes, k=30, **more):
    return {"name": nodes[0], "heads": [{"node": node, "k_factor": k} for node in nodes], **more}


@pytest.mark.parametrize(
    ("k", "fire_resistant", "flow", "pressure"),
    [(30, True, 15, 0.025), (43, True, 19.2, 0.02), (43, False, 30.4, 0.05), (30, False, 30, 0.1)],
)
def test_sprinkler_head_needs_flow_and_pressure(k, fire_resistant, flow, pressure):
    document = design(pipe("M A", length=0), sprinklers=[room("A", k=k, fire_resistant=fire_resistant)])
    fire = run(document, B).sprinklers
    assert (fire.flow_lpm, fire.rooms[0].heads[0].pressure_mpa, fire.required_head_m) == (
        flow,
        pressure,
        100 * pressure,
    )


def test_worst_room_governs_apart_from_everyday_use():
    sections = pipe("M A", length=0), pipe("A up", length=0, rise_m=8)
    detail = run(
        design(*sections, pressure=0.1, fixtures=[tap("A")], sprinklers=[room("A"), room(*["up"] * 6)]), B
    )
    assert (detail.design_flow_lpm, detail.required_head_m, detail.verdict) == (12, 0, "fail")
    assert (
        detail.sprinklers.governing_room,
        detail.sprinklers.flow_lpm,
        detail.sprinklers.required_head_m,
    ) == (1, 60, 10.5)
    assert [finding.where for finding in found(detail, "sprinkler_head_exceeded")] == ["sprinklers[1]"]


@pytest.mark.parametrize("seed", range(6))
def test_open_heads_are_the_worst_of_all_sets(seed):
    rng = random.Random(seed)
    sections = [
        pipe(f"{rng.randrange(k)} {k}", rng.choice([13, 20, 25]), rng.randint(1, 9), rise_m=rng.random())
        for k in range(1, 10)
    ]
    heads = [
        {"node": str(rng.randint(1, 9)), "k_factor": rng.choice([30, 43, 50][: seed % 3 + 1])}
        for _ in range(7)
    ]
    every_set = [{"name": "set", "heads": list(four)} for four in combinations(heads, 4)]
    one_room = run(design(*sections, sprinklers=[{"name": "room", "heads": heads}])).sprinklers
    assert one_room.required_head_m == run(design(*sections, sprinklers=every_set)).sprinklers.required_head_m


def meter_codes(detail):
    return {finding.code for finding in detail.findings if finding.code.startswith("meter")}


@pytest.mark.parametrize(
    ("flow", "codes", "proposed"),
    [
        (25, set(), 13),
        (33.4, {"meter_flow_brief"}, 20),
        (50, {"meter_flow_brief"}, 20),
        (50.1, {"meter_flow_exceeded"}, 25),
    ],
)
def test_direct_meter(flow, codes, proposed):
    detail = run(design(pipe("M A", 25, 1, {"kind": "meter", "diameter_mm": 20}), fixtures=[tap("A", flow)]))
    assert (meter_codes(detail), detail.meters[0].proposed_diameter_mm) == (codes, proposed)


@pytest.mark.parametrize(
    ("litres", "hours", "meter", "codes", "chosen"),
    [
        (4000, 1, {"meter_type": "tangential"}, set(), "tangential"),
        (4010, 1, {"meter_type": "tangential"}, {"meter_flow_exceeded"}, "tangential"),
        (4010, 1, {}, set(), "vertical"),
        (6510, 1, {}, {"meter_flow_exceeded"}, "vertical"),
        (4000, 10, {}, {"meter_flow_low"}, "tangential"),
        (24_000, 10, {}, {"meter_use_high"}, "vertical"),  # 720 m³ a month
    ],
)
def test_tank_meter(litres, hours, meter, codes, chosen):
    detail = run(design(pipe("M T", 40, 1, {"kind": "meter", **meter}), tanks=[tank("T", litres, hours)]))
    assert (meter_codes(detail), detail.meters[0].type) == (codes, chosen)


def test_daily_limit_follows_the_hours_of_use():
    limits = [
        run(design(pipe("M T", 50, 1, "meter"), tanks=[tank("T", 20_000, hours)])).meters[0].daily_limit_m3
        for hours in (4, 10, 17, 24)
    ]
    assert limits == [56, 90, 135, 180]


def test_stated_daily_use_of_a_direct_meter():
    detail = run(design(pipe("M A", 20, 1, {"kind": "meter", "daily_m3": 21}), fixtures=[tap("A")]))
    assert [(f.value, f.limit) for f in found(detail, "meter_use_high")] == [(21, 20), (630, 170)]


def test_standard_b_allows_22_on_a_50_mm_meter():
    def codes(flow):
        return meter_codes(run(design(pipe("M A", 50, 1, "meter"), fixtures=[tap("A", flow)]), B))

    assert (codes(366), codes(367)) == (set(), {"meter_flow_exceeded"})


def test_missing_and_unrated_meters():
    assert meter_codes(run(design(pipe("M A"), fixtures=[tap("A")]))) == {"meter_missing"}
    detail = run(design(pipe("M A", 150, 1, "meter"), pipe("M B"), fixtures=[tap("A"), tap("B")]))
    assert meter_codes(detail) == {"meter_unrated", "meter_missing"}
    assert found(detail, "meter_missing")[0].where == "fixtures[1].node"
