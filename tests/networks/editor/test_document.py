"""The editor's pure operations on a design, run in the browser without a server."""

import copy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.hydraulics import load_rules
from apps.networks.editing.catalogue import catalogue
from apps.rulebooks.shipped import shipped_document
from config.paths import STATIC_DIR
from tests.support.cast import example_document

EXAMPLES = ["house-two-storey", "house-one-storey", "office", "booster-ten-storeys", "tank-fifty-flats"]
LOAD = """async () => {
  document.documentElement.lang = "ja";
  window.pgettext = () => "損失";
  for (const name of ["typed", "lists", "nodes", "network", "merge"]) {
    Object.assign(window, await import(`/document/${name}.js`));
  }
  Object.assign(window, await import("/grid/clipboard.js"));
}"""


@pytest.fixture(scope="module")
def run(browser):
    """`run("f(a, b)", a=..., b=...)` gives the expression's value."""
    page = browser.new_page()

    def serve(route):
        path = route.request.url.removeprefix("http://localhost/")
        if path:
            route.fulfill(path=STATIC_DIR / "networks" / "editor" / path)
        else:
            route.fulfill(content_type="text/html", body="<!doctype html>")

    page.route("**/*", serve)
    page.goto("http://localhost/")
    page.evaluate(LOAD)
    yield lambda expression, **values: page.evaluate(f"({{{', '.join(values)}}}) => {expression}", values)
    page.close()


@pytest.fixture(scope="module")
def book():
    return catalogue(load_rules(shipped_document("general")))


def test_numbers_are_read_as_people_type_them_and_never_guessed(run):
    read = {
        "４．５": 4.5,
        "4.5m": 4.5,
        " ４。５ ｍ": 4.5,
        "ー1": -1,
        "▲0.5": -0.5,
        "1,200": 1200,
        ".5": 0.5,
        "3.": 3,
    }
    kept = ["4,5", "450cm", "450mm", "1e999", "NaN", "1 2", "0x10", "約3", "9" * 400, "1/2", "2²"]
    assert run("texts.map((text) => readNumber(text, 'm'))", texts=[*read, *kept]) == [*read.values(), *kept]


def test_text_that_cannot_be_stored_is_cleaned(run):
    assert run("readText('a\\u0000b\\ud800 𠮷\\n')") == "a b  𠮷"


def test_a_list_of_fittings_is_read_in_all_its_spellings(run, book):
    text = "ｴﾙﾎﾞ ｘ ６，めーたー φ２０、止水栓＝０．２９ｍ; ball tap*2=loss 10,,なぞ×2=すこし、仕切"
    assert run("readList(FITTINGS, kinds, text, [])", kinds=book["fittings"], text=text) == [
        {"kind": "elbow_90", "count": 6},
        {"kind": "meter", "diameter_mm": 20},
        {"kind": "stop_valve", "equivalent_length_m": 0.29},
        {"kind": "ball_tap", "count": 2, "loss_m": 10},
        {"kind": "なぞ", "count": 2, "equivalent_length_m": "すこし"},
        {"kind": "gate_valve"},
    ]


def test_a_name_that_begins_several_kinds_is_not_guessed(run, book):
    assert run("readList(FIXTURES, kinds, '大便器', [])", kinds=book["fixtures"]) == [{"kind": "大便器"}]


def test_editing_a_list_keeps_what_its_text_does_not_show(run, book):
    old = [{"kind": "meter", "meter_type": "vertical"}, {"kind": "other", "label": "減圧弁", "loss_m": 2}]
    text = "エルボ、その他=損失 2m、メーター φ40"
    assert run("readList(FITTINGS, kinds, text, old)", kinds=book["fittings"], text=text, old=old) == [
        {"kind": "elbow_90"},
        old[1],
        {**old[0], "diameter_mm": 40},
    ]


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_text_of_fittings_reads_back_as_the_same(run, book, example):
    lists = [section.get("fittings", []) for section in example_document(example)["sections"]]
    again = "lists.map((items) => readList(FITTINGS, kinds, listText(FITTINGS, kinds, items), []))"
    assert run(again, kinds=book["fittings"], lists=lists) == lists


def test_cells_from_a_spreadsheet_may_be_quoted(run):
    text = '"a\tb"\t"line\r\nbreak"\t1/2"\r\n\t"say ""so"""\t\r\n'
    assert run("readCells(text)", text=text) == [["a\tb", "line\nbreak", '1/2"'], ["", 'say "so"', ""]]


def test_a_copy_of_a_branch_takes_along_all_that_stands_on_it(run):
    design = example_document("booster-ten-storeys")
    design["sprinklers"] = [{"name": "居間", "heads": [{"node": "c", "k_factor": 43}]}]
    doubled = run("duplicateBranch(design, 1).design", design=design)
    assert len({section["to"] for section in doubled["sections"]}) == 1 + 2 * 14
    assert [len(doubled[key]) for key in ("fixtures", "dwellings", "sprinklers", "boosters")] == [
        10,
        18,
        2,
        1,
    ]
    assert run("removeSections(doubled, branchOf(doubled.sections, [15]))", doubled=doubled) == design


def test_operations_end_on_a_loop(run):
    loop = {"sections": [{"from": a, "to": b} for a, b in ("AB", "BC", "CA", "CD")]}
    assert run("branchOf(loop.sections, [0])", loop=loop) == [0, 1, 2, 3]
    assert len(run("removeSections(loop, [0, 1, 2])", loop=loop)["sections"]) == 1


def edited(design, edits):
    design = copy.deepcopy(design)
    for what, row, value in edits:
        if what == "length":
            design["sections"][row % len(design["sections"])]["length_m"] = value
        elif what == "add":
            design["sections"].append({"from": "A", "to": f"N{value}"})
        elif what == "remove":
            design["fixtures"].pop(row % len(design["fixtures"]))
        else:
            design[what] = {"storeys": value} if what == "building" else value
    return design


def in_any_order(design):
    return {
        key: sorted(sorted(map(str, row.items())) for row in value) if isinstance(value, list) else value
        for key, value in design.items()
        if value != {}
    }


EDITS = st.lists(
    st.tuples(
        st.sampled_from(["length", "add", "remove", "building", "main_pressure_mpa"]),
        st.integers(0, 6),
        st.integers(1, 3),
    ),
    max_size=4,
)


@settings(max_examples=30)
@given(my_edits=EDITS, their_edits=EDITS)
def test_the_differences_are_all_that_two_designs_differ_by(run, my_edits, their_edits):
    base = example_document("house-two-storey")
    mine, theirs = edited(base, my_edits), edited(base, their_edits)
    joined = run("merged(mine, differences(base, mine, theirs))", base=base, mine=mine, theirs=theirs)
    assert in_any_order(joined) == in_any_order(theirs)
