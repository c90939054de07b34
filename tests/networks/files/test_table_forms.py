"""However the house is saved or typed, it is the same design."""

import random
import unicodedata

import pytest

from tests.networks.files.tables import HOUSE, RULES, as_text, document_of, house_rows, opened

HEADER, *BODY = house_rows()
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}
HALF_WIDTH_KANA = {"エルボ": "ｴﾙﾎﾞ", "チーズ": "ﾁｰｽﾞ", "メーター": "ﾒｰﾀｰ", "、": "､"}


def retyped(change):
    return [[change(cell) for cell in row] for row in house_rows()]


def in_column(index, change):
    return [HEADER, *([*row[:index], change(row[index]), *row[index + 1 :]] for row in BODY)]


def half_width(cell):
    for whole, half in HALF_WIDTH_KANA.items():
        cell = cell.replace(whole, half)
    return cell


def titled(titles):
    return [titles.split("|"), *BODY]


def spanned(spell):
    return [["区間", *HEADER[2:]], *([spell(*row[:2]), *row[2:]] for row in BODY)]


FORMS = {
    **{
        name: HOUSE.encode(name)
        for name in [
            "cp932",
            "utf-8-sig",
            "utf-16",
            "utf-16-le",
            "utf-16-be",
            "utf-32",
            "euc_jp",
            "iso2022_jp",
        ]
    },
    **{f"delimiter {name}": as_text(house_rows(), name) for name in ["\t", ";", "|"]},
    "declared delimiter": "sep=;\r\n" + as_text(house_rows(), ";"),
    "decimal commas": as_text(retyped(lambda cell: cell.replace(".", ",")), ";"),
    "old Mac line ends": HOUSE.replace("\n", "\r"),
    "end-of-file mark": HOUSE + "\x1a",
    "full width": retyped(lambda cell: cell.translate(FULL_WIDTH)),
    "half-width kana": retyped(half_width),
    "decomposed kana": unicodedata.normalize("NFD", HOUSE),
    "padded": retyped(lambda cell: f"\u3000{cell} "),
    "kept as text": retyped(lambda cell: f'="{cell}"'),
    "dashes for blanks": retyped(lambda cell: cell or "－"),
    **{f"size {form}": in_column(2, form.format) for form in ["φ{}", "{}mm", "Φ{} ㎜", "{}A", "{}.0"]},
    "metres in cells": in_column(3, "{}m".format),
    "millimetres in the header": [
        [*HEADER[:3], "延長(mm)", *HEADER[4:]],
        *in_column(3, lambda m: f"{float(m) * 1000:,.0f}")[1:],
    ],
    **{
        f"in use {yes}": in_column(9, lambda cell, yes=yes, no=no: yes if cell else no)
        for yes, no in ["〇×", "10", "有無", ("TRUE", "FALSE")]
    },
    "fittings by line": in_column(5, lambda cell: cell.replace("、", "\n").replace("×", " x ")),
    "fittings by space": in_column(5, lambda cell: cell.replace("、", "　").replace("×6", "6個")),
    "title and gaps": [["水理計算書"], ["口径", "20"], [], HEADER, *BODY[:3], [], ["", ""], *BODY[3:]],
    "title in brackets": "[見本邸]\n" + HOUSE,
    "total": [HEADER, *BODY, ["合計", "", "", "40", "", "", "", "", "84"]],
    "units twice": [HEADER, ["", "", "mm", "m", "m", "", "m", "", "-"], *BODY],
    "total in both names": [HEADER, *BODY, ["合 計", "合 計", "", "40", "", "", "", "7個"]],
    "as the editor shows it": [HEADER[:8], *([*row[:7], f"{row[9]}{row[7]}={row[8]}L/min"] for row in BODY)],
    "rows of formulas with nothing to show": [
        HEADER,
        *BODY,
        ["0", "0", "", "0.0", "", "", "", "", "0", "FALSE"],
    ],
    "unlabelled total": [HEADER, *BODY, ["", "", "", "40.0"]],
    "captions and remarks": [HEADER, ["1階"], *BODY[:5], ["2階"], HEADER, *BODY[5:], ["※ 延長は実測値"]],
    "reversed columns": [row[::-1] for row in house_rows()],
    "indented": [["", "", *row] for row in house_rows()],
    "numbered rows": [["", *HEADER], *([number, *row] for number, row in enumerate(BODY))],
    "results beside": [
        [*HEADER, "損失水頭(m)", "担当", "#原価"],
        *([*row, "1.2", "見本", "300"] for row in BODY),
    ],
    "English": titled(
        "From|To|Diameter (mm)|Length [m]|Rise|Fittings|Equivalent length|Fixture|Flow (L/min)|In use"
    ),
    "keys": titled(
        "from|to|diameter_mm|length_m|rise_m|fittings|equivalent_length_m|fixture|flow_lpm|in_use"
    ),
    "other words": titled(
        "始点|終点|仮定口径 mm|管長\nL(m)|立上げ高さ m ④|継手類|直管換算長|器具名|流量Q ℓ/分|同時使用の有無"
    ),
    "units below": [
        ["上流", "下流", "口径", "延長", "立上り", "器具類", "換算長", "給水用具", "使用水量", "同時使用"],
        ["", "", "(mm)", "m", "m", "-", "m", "", "L/min"],
        *BODY,
    ],
    "grouped header": [
        ["区間", "", "給水管", "", "", "器具類", "", "給水用具", "", ""],
        ["上流", "下流", "口径", "延長", "立上り", "名称", "換算長", "名称", "流量", "同時使用"],
        *BODY,
    ],
    "ditto": [
        HEADER,
        BODY[0],
        ["C", "D", "〃", *BODY[1][3:8], "同上"],
        ["D", "G", "″", *BODY[2][3:]],
        *BODY[3:],
    ],
    **{f"span {mark}": spanned(f"{{}}{mark}{{}}".format) for mark in [*"～〜~-−–—―‐ーｰ－→", " - ", "->", ""]},
    "span backwards": spanned("給水管 {1}～{0}間".format),
    "span either way": spanned(lambda up, down: f"{down}~{up}" if down in "CLS" else f"{up}~{down}"),
    "span over three cells": [
        ["区間", "", "", *HEADER[2:]],
        *([row[1], "～", row[0], *row[2:]] for row in BODY),
    ],
}


def test_the_house_gives_its_printed_answer():
    result = opened(HOUSE).check(RULES, main_pressure_mpa=0.15)
    assert (result.required_head_m, result.verdict) == (12.38, "pass")
    assert document_of(HOUSE)["sections"][0] == {
        "from": "A",
        "to": "C",
        "diameter_mm": 20,
        "length_m": 13,
        "rise_m": 1.5,
        "fittings": [
            {"kind": "tap"},
            {"kind": "meter"},
            {"kind": "elbow_90", "count": 6},
            {"kind": "tee_run"},
            {"kind": "other", "equivalent_length_m": 2.19},
        ],
    }


@pytest.mark.parametrize("form", FORMS)
def test_every_form_is_the_same_design(form):
    assert document_of(FORMS[form]) == document_of(HOUSE)


@pytest.mark.parametrize("seed", range(40))
def test_forms_combine_with_rows_and_columns_in_any_order(seed):
    chance = random.Random(seed)
    header, *body = chance.choice(
        [
            house_rows(),
            FORMS["English"],
            FORMS["keys"],
            FORMS["other words"],
            FORMS["size φ{}"],
            FORMS["in use 1"],
        ]
    )
    if chance.random() < 0.5:
        header = ["区間", *header[2:]]
        body = [[chance.choice("～-→").join(chance.sample(row[:2], 2)), *row[2:]] for row in body]
    total = ["合計", *[""] * (len(header) - 8), "40", "8", "", "2.19", "", "84", "3"]
    order = chance.sample(range(len(header)), len(header))
    rows = [[row[index] for index in order] for row in (header, *chance.sample(body, len(body)), total)]
    if chance.random() < 0.5:
        rows = [[half_width(cell).translate(FULL_WIDTH) for cell in row] for row in rows]
    text = as_text([["水理計算書"], [], *rows], chance.choice(",;\t"))
    result = opened(text.encode(chance.choice(["utf-8", "utf-16"]))).check(RULES)
    assert (result.required_head_m, result.detail().critical_path) == (12.38, ("A", "C", "D", "J", "S"))


def test_what_is_left_out_is_told():
    assert opened(HOUSE).notes == []
    assert [note.where for note in opened(FORMS["results beside"]).notes] == ["K1", "L1", "M1"]
    assert [note.where for note in opened(FORMS["captions and remarks"]).notes] == ["2:2", "8:8", "12:12"]
    assert 'Node "A" is taken as the main' in opened(FORMS["span backwards"]).notes[0].message.en


@pytest.mark.parametrize(
    "start",
    [
        ["D", "G", "20", "6.0", "0", "チーズ(直)×3"],
        ["D", "G", "", "", "", ""],
        ["", "G", "", "", "", ""],
        [""] * 6,
        ["〃"] * 6,
    ],
)
def test_a_repeated_row_adds_only_its_fixture(start):
    document = document_of([HEADER, *BODY[:3], [*start, "", "手洗器", "5"], *BODY[3:]])
    assert document["sections"] == document_of(HOUSE)["sections"]
    assert document["fixtures"][3] == {"node": "G", "kind": "hand_basin", "flow_lpm": 5}


def test_fittings_may_stand_one_to_a_row():
    table = "上流,下流,口径,延長,器具類,個数\nA,B,20,5,分水栓,1\n,,,,エルボ,3\n"
    assert document_of(table)["sections"][0]["fittings"] == [
        {"kind": "tap", "count": 1},
        {"kind": "elbow_90", "count": 3},
    ]


@pytest.mark.parametrize(
    ("typed", "fittings"),
    [
        ("メーターφ20", [{"kind": "meter", "diameter_mm": 20}]),
        (
            "止水栓 φ20×2=0.29m",
            [{"kind": "stop_valve", "diameter_mm": 20, "count": 2, "equivalent_length_m": 0.29}],
        ),
        ("メーター＝損失 1.2m", [{"kind": "meter", "loss_m": 1.2}]),
        ("20mmメーター", [{"kind": "meter", "diameter_mm": 20}]),
        ("エルボ45×2、エルボ3", [{"kind": "elbow_45", "count": 2}, {"kind": "elbow_90", "count": 3}]),
        ("止水栓（換算長０．２９ｍ）", [{"kind": "stop_valve", "equivalent_length_m": 0.29}]),
        ("その他(損失1.2m)「減圧弁、2次側」", [{"kind": "other", "loss_m": 1.2, "label": "減圧弁、2次側"}]),
        ("Tee, run x2, 2 x faucet", [{"kind": "tee_run", "count": 2}, {"kind": "faucet", "count": 2}]),
    ],
)
def test_a_fitting_may_carry_details(typed, fittings):
    table = [["上流", "下流", "口径", "延長", "器具類"], ["A", "B", "25", "5", typed]]
    assert document_of(table)["sections"][0]["fittings"] == fittings


@pytest.mark.parametrize("typed", ["-1.5", "−1.5", "▲1.5", "－１．５", "ー1.5", "-150cm"])
def test_a_fall_is_negative(typed):
    assert document_of(f"上流,下流,口径,延長,立上り\nA,B,20,5,{typed}")["sections"][0]["rise_m"] == -1.5


@pytest.mark.parametrize(
    ("spans", "ends"),
    [
        (["配水管～1F-1", "1F-2～1F-1"], [("配水管", "1F-1"), ("1F-1", "1F-2")]),
        (["本管-メーター", "メーター-居間"], [("本管", "メーター"), ("メーター", "居間")]),
        (["main-1F-1", "1F-1-B"], [("main", "1F-1"), ("1F-1", "B")]),
        (["配水管ー①", "②ー①間"], [("配水管", "①"), ("①", "②")]),
    ],
)
def test_a_name_may_hold_a_dash(spans, ends):
    sections = document_of([["区間", "口径", "延長"], *([span, 20, 5] for span in spans)])["sections"]
    assert [(section["from"], section["to"]) for section in sections] == ends


@pytest.mark.parametrize("spans", [("A～B", "B～C"), ("B～A", "C～B"), ("B～A", "B～C")])
@pytest.mark.parametrize(
    "rest",
    [
        ("20,5,分水栓,", "20,5,,"),
        ("20,5,,", "20,5,給水栓,"),
        ("20,5,,", "20,5,,洗面器"),
    ],
)
def test_a_chain_runs_the_way_that_its_rows_show(spans, rest):
    table = f"区間,口径,延長,器具類,給水用具\n{spans[0]},{rest[0]}\n{spans[1]},{rest[1]}"
    assert [section["to"] for section in document_of(table)["sections"]] == ["B", "C"]


def test_a_bare_flow_column_is_the_sections_where_a_row_has_no_fixture():
    document = document_of("上流,下流,流量(L/s),口径,延長,給水用具\nA,B,0.2,20,5,\nB,C,0.2,13,2,洗面器")
    assert [section["flow_lpm"] for section in document["sections"]] == [12, 12]
    assert document["fixtures"] == [{"node": "C", "kind": "washbasin"}]


def test_a_spreadsheets_own_gradients_are_stated_values_unless_left_out():
    table = "上流,下流,口径,延長,動水勾配\nA,B,20,5,180"
    assert "taken as stated" in opened(table).notes[0].message.en
    assert "gradient_permille" not in document_of(table.replace("動水", "#動水"))["sections"][0]


def test_with_no_other_sign_the_wider_end_of_a_chain_is_at_the_main():
    sections = document_of("区間,口径,延長\nC～B,13,5\nB～A,20,5")["sections"]
    assert [section["to"] for section in sections] == ["C", "B"]
