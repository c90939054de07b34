"""Losses and heads. Under `equivalent-length`, 12 L/min has standard B's 228 ‰ in 13 mm and 33 ‰ in 20 mm."""

import random

import pytest

from apps.rulebooks.shipped import shipped_rules
from tests.hydraulics.building import book, design, faults, found, pipe, run, tap

B = "equivalent-length"


def one_pipe(section, flow=12, rules=None, **more):
    return run(design(section, fixtures=[tap("A", flow)], **more), rules or shipped_rules(B))


def rows(detail):
    return [(row.type, row.total_length_m, row.loss_m) for row in detail.sections[0].rows]


def test_each_way_that_a_fitting_counts():
    fittings = (
        "elbow_90",
        {"kind": "faucet", "diameter_mm": 13},
        {"kind": "other", "loss_m": 0.345, "count": 3},
    )
    assert rows(one_pipe(pipe("M A", 20, 10, *fittings))) == [
        ("pipe", 10.75, 0.35),
        ("other_size", 3, 0.68),
        ("stated_loss", None, 1.04),
    ]


@pytest.mark.parametrize(("flow", "loss"), [(12, 0.8), (20, 2.1), (6, 0.2), (40, 8.4), (15.5, 1.3)])
def test_loss_curve(flow, loss):
    """15.5 L/min is the geometric mean of its points, so the loss is √(0.8 * 2.1)."""
    assert rows(one_pipe(pipe("M A", 13, 1, "faucet"), flow, shipped_rules("device-loss")))[1] == (
        "curve",
        None,
        loss,
    )


def test_stated_length_comes_before_the_curve():
    section = pipe("M A", 13, 1, {"kind": "faucet", "equivalent_length_m": 4})
    assert rows(one_pipe(section, rules=shipped_rules("device-loss"))) == [("pipe", 5, 1.14)]


@pytest.mark.parametrize(
    ("factor", "expected"),
    [
        ("fitting_factor", [("pipe", 13.3, 3.03), ("stated_loss", None, 1.1)]),
        ("pipe_factor", [("pipe", 14, 3.19), ("stated_loss", None, 1)]),
        ("loss_factor", [("pipe", 13, 3.26), ("stated_loss", None, 1.1)]),
    ],
)
def test_safety_factors(factor, expected):
    section = pipe("M A", 13, 10, "faucet", {"kind": "other", "loss_m": 1})
    assert rows(one_pipe(section, rules=book(B, **{factor: 1.1}))) == expected


def test_formula_follows_size_and_book():
    assert (
        one_pipe(pipe("M A", 40), 0.954 * 60, shipped_rules("tokyo-formula")).sections[0].gradient_permille
        == 20
    )
    section = one_pipe(pipe("M A", 100), 1200, shipped_rules("ten-percent-margin")).sections[0]
    assert section.formula == "hazen_williams"
    assert section.gradient_permille == round(10_666 * 130**-1.85 * 0.1**-4.87 * 0.02**1.85, 1)


def test_true_bore():
    rules = book(B, {"bores": [{"material": "pe", "diameter_mm": 25, "bore_mm": 20}]}, bore="true")
    assert one_pipe(pipe("M A", 25, material="ＰＥ"), rules=rules).sections[0].gradient_permille == 33
    assert one_pipe(pipe("M A", 20), rules=rules).sections[0].gradient_permille == 33
    assert one_pipe(pipe("M A", 20, material="anything")).sections[0].gradient_permille == 33
    sections = pipe("M A", 75, material="pe"), pipe("A B", material="wood")
    assert set(faults(design(*sections), rules)) == {"sections[0].diameter_mm", "sections[1].material"}


def test_fitting_without_a_value_is_never_zero():
    message = faults(design(pipe("M A", 30, 5, "tap")))["sections[0].fittings[0]"]
    assert "no value for 30 mm" in message
    assert "13, 20, 25 mm" in message


def test_no_flow_means_no_loss_and_no_need():
    closed = pipe("A B", 13, 9, {"kind": "other", "loss_m": 5}, rise_m=8, gradient_permille=100)
    detail = run(design(pipe("M A"), closed, fixtures=[tap("A")]), shipped_rules(B))
    assert (detail.sections[1].loss_m, detail.sections[1].flowing, detail.required_head_m) == (0, False, 0.33)


def test_water_must_clear_a_high_point():
    sections = pipe("M A", rise_m=6), pipe("A B", rise_m=-8)
    detail = run(design(*sections, fixtures=[tap("B", min_head_m=2)]), shipped_rules(B))
    assert (detail.required_head_m, detail.critical_path) == (6.33, ("M", "A"))
    assert detail.outlets[0].required_head_m == 0.66


def test_water_heater_needs_5_m_under_standard_d():
    document = design(pipe("M A", length=0), fixtures=[tap("A", None, "water_heater")])
    assert (run(document).required_head_m, run(document | {"rules": "tokyo-formula"}).required_head_m) == (
        0,
        5,
    )


def test_tie_goes_to_the_farther_end_in_any_order():
    sections = [pipe("M A"), pipe("A near", 20, 0, rise_m=0.33), pipe("A far"), pipe("A idle", 20, 50)]
    for seed in range(8):
        random.Random(seed).shuffle(sections)
        detail = run(design(*sections, fixtures=[tap("near"), tap("far")]), shipped_rules(B))
        assert detail.critical_path == ("M", "A", "far")


def test_margin_head():
    assert one_pipe(pipe("M A", rise_m=9), pressure=0.1, rules=book(B, margin_head_m=0.67)).verdict == "pass"
    [finding] = found(
        one_pipe(pipe("M A", rise_m=9), pressure=0.1, rules=book(B, margin_head_m=0.68)), "head_exceeded"
    )
    assert (finding.value, finding.limit) == (10.01, 10)
    assert "0.101 MPa" in finding.cure.en


def test_design_pressure_stands_in():
    assert one_pipe(pipe("M A"), pressure=None).available_head_m == 15
    assert list(faults(design(pipe("M A"), pressure=None))) == ["main_pressure_mpa"]


@pytest.mark.parametrize(
    ("length", "rise", "fittings", "printed_lps"),
    [(20, 0, [], 1.2), (27.4, 0, [], 1.01), (11, 2, [13.5, 6.5], 0.87), (27, 2, [13.5, 6.5], 0.70)],
)
def test_capacity_against_standard_a(length, rise, fittings, printed_lps):
    section = pipe(
        "M A", 20, length, *({"kind": "other", "equivalent_length_m": m} for m in fittings), rise_m=rise
    )
    detail = one_pipe(section, rules=shipped_rules("general"), pressure=0.15)
    assert detail.capacity_lpm == pytest.approx(60 * printed_lps, rel=0.03)


def test_capacity_scales_stated_losses_and_ignores_stated_gradients():
    section = pipe("M A", 20, 0, {"kind": "other", "loss_m": 1}, rise_m=1, gradient_permille=5)
    assert one_pipe(section, pressure=0.1).capacity_lpm == 36  # 9 m is nine times the loss
    assert one_pipe(pipe("M A", rise_m=10), pressure=0.05).capacity_lpm == 0
    assert one_pipe(pipe("M A", length=0)).capacity_lpm is None
