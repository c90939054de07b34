"""The worked examples' PDFs hold their printed answers, and their rows add up."""

from decimal import Decimal

import pytest

from tests.reports.designs import EXPECTED
from tests.reports.reading import (
    checked_block_totals,
    checked_length_rows,
    checked_sums,
    example_pdf,
    page_texts,
    text_of,
    unspaced,
)


def exact(value):
    return Decimal(str(value))


@pytest.mark.parametrize("name", [name for name in EXPECTED if "required_head_m" in EXPECTED[name]])
def test_the_front_page_gives_the_required_head(name):
    assert f"全所要水頭 {EXPECTED[name]['required_head_m']:.2f} m" in page_texts(example_pdf(name))[0]


@pytest.mark.parametrize(
    ("name", "block_totals", "sum_line"),
    [
        ("house-one-storey", ["2.77", "4.50", "4.89"], "4.50+4.89 = 9.39 m"),
        ("house-understated-flow", ["2.99", "3.52", "5.06"], "3.52+5.06 = 8.58 m"),
        ("four-houses", ["0.14", "2.03", "2.10", "3.70", "7.16"], "3.84+7.16 = 11.00 m"),
        ("tank-fifty-flats", ["17.13"], "全所要水頭 17.13 m"),
    ],
)
def test_required_head_blocks_are_those_of_the_paper_form(name, block_totals, sum_line):
    text = text_of(example_pdf(name))
    assert sorted(checked_block_totals(text)) == [Decimal(total) for total in block_totals]
    assert sum_line in text
    checked_sums(text)


def test_required_head_columns_and_comparison():
    text = text_of(example_pdf("house-one-storey"))
    columns = "区間流量ℓ/min仮定口径mm動水勾配‰①延長m②損失水頭m③=①×②/1000立上げ高さm④所要水頭m⑤=③+④備考"
    assert columns in unspaced(text)
    assert "給水用具名 給水栓口径 同時使用の有無 計画使用水量" in text
    assert "給水栓 D 20 13 給水用具の損失水頭 ※2.10 – 2.10" in text
    assert "給水管 D～F間 20 13 ※600 1.50 0.90 1.50 2.40" in text
    assert "D～F間 4.50m > A～F間 2.77m。よって D～F間による" in text
    assert "9.39 m（0.092 MPa）" in text


@pytest.mark.parametrize("name", ["house-two-storey", "office"])
def test_equivalent_length_rows_and_routes_are_the_printed_ones(name):
    text, expected = text_of(example_pdf(name)), EXPECTED[name]
    rows = [
        tuple(exact(row[key]) for key in ("total_length_m", "gradient_permille", "loss_m"))
        for row in expected["sections"].values()
    ]
    assert sorted(checked_length_rows(text)) == sorted(rows)
    totals = checked_sums(text)
    assert {exact(head) for head in expected["outlets"].values()} <= set(totals)
    assert max(totals) == exact(expected["required_head_m"])


def test_equivalent_length_lines_read_as_on_paper():
    text = text_of(example_pdf("house-two-storey"))
    assert "90°エルボ 6×0.75=4.50" in text
    assert "5.51+0.35+0.40+1.12+5.00 = 12.38 < 15.00 OK" in text
    assert "32 ℓ/min = 1.92 m³/h" in text
    assert "※区間 A–C の止水栓 直管換算長 0.29 m 8.00 m" in text


def test_load_units_add_up_to_the_flow_at_the_main():
    assert "A–B料理場流し※4×4=16130190" in unspaced(text_of(example_pdf("office")))


@pytest.mark.parametrize(
    ("name", "answers"),
    [
        ("tank-fifty-flats", ["38,000 ℓ/日", "× 5/10 = 19.0 m³", "÷ 10 時間 = 3.80 m³/h"]),
        ("tank-forty-flats", ["× 4/10 = 16.0 m³", "= 2.67 m³/h", "合計 109.01", "= 101 ‰", "< 8.5"]),
    ],
)
def test_the_tank_form_is_one_page(name, answers):
    [page] = [page for page in page_texts(example_pdf(name)) if "受水槽容量及び口径計算書" in page]
    assert [
        answer for answer in [*answers, "受水槽の寸法", "給水管口径 40 mm とする"] if answer not in page
    ] == []


def test_the_booster_form_names_each_pressure():
    text = text_of(example_pdf("booster-ten-storeys"))
    heads = {
        line[:2]: Decimal(line.split()[2])
        for line in text.splitlines()
        if line[0] == "P" and line[2:3] == " " and len(line.split()) > 3
    }
    assert heads["P7"] == heads["P4"] + heads["P5"] + heads["P6"] == Decimal("46.36")
    assert heads["P0"] - heads["P1"] - heads["P2"] == Decimal("20.31")
    assert heads["P8"] == sum(heads[f"P{n}"] for n in range(1, 7)) - heads["P0"] == Decimal("35.55")
    assert len(checked_length_rows(text)) == 15
    assert max(checked_sums(text)) == Decimal("46.36")
    assert all(words in text for words in ("209.6 ℓ/min", "自動停止圧力", "0.070 MPa", "動水勾配線図"))


@pytest.mark.parametrize("name", ["house-one-storey", "house-two-storey", "house-understated-flow"])
def test_a_house_is_two_small_pages_with_its_diagram_on_the_first(name):
    front, _calculation = page_texts(example_pdf(name))
    assert "φ20" in unspaced(front)
    assert len(example_pdf(name)) < 500_000
