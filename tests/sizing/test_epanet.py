"""EPANET opens the exported file and solves it to the engine's heads."""

import warnings

import pytest
from django.core.management import call_command
from epanet import toolkit

from apps.hydraulics import calculate, read_design
from apps.hydraulics.epanet import epanet_input, epanet_node_ids
from apps.rulebooks.shipped import shipped_rules
from config.paths import FIXTURES_DIR
from tests.sizing.random_designs import random_design, random_rules
from tests.support.cast import example_document

TOLERANCE_M = 0.005
# EPANET's own noise, which shows where a random design loses hundreds of metres.
SHARE_OF_LOSS = 0.0005


def solved_by_epanet(path):
    """The head and the place on the map of each node, by its id."""
    project = toolkit.createproject()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # it warns of the negative pressures of a failing design
            toolkit.open(project, str(path), str(path.with_suffix(".rpt")), "")
            toolkit.openH(project)
            toolkit.initH(project, toolkit.NOSAVE)
            toolkit.runH(project)
        assert toolkit.getstatistic(project, toolkit.ITERATIONS) < toolkit.getoption(project, toolkit.TRIALS)
        nodes = {
            toolkit.getnodeid(project, i + 1): i + 1
            for i in range(toolkit.getcount(project, toolkit.NODECOUNT))
        }
        heads = {name: toolkit.getnodevalue(project, index, toolkit.HEAD) for name, index in nodes.items()}
        return heads, {name: tuple(toolkit.getcoord(project, index)) for name, index in nodes.items()}
    finally:
        toolkit.deleteproject(project)


def assert_same_heads(document, rules, folder):
    design = read_design(document)
    detail = calculate(design, rules).detail()
    path = folder / "design.inp"
    path.write_bytes(epanet_input(design, detail).encode())

    heads, places = solved_by_epanet(path)

    ids = epanet_node_ids(detail)
    tolerance_m = max(TOLERANCE_M, SHARE_OF_LOSS * sum(section.loss_m for section in detail.sections))
    for node in detail.nodes:
        assert heads[ids[node.name]] == pytest.approx(node.grade_m, abs=tolerance_m), node.name
    assert len(set(places.values())) == len(places)


@pytest.mark.parametrize("name", example_document("expected"))
def test_heads_agree_on_the_examples(name, tmp_path):
    document = example_document(name)
    assert_same_heads(document, shipped_rules(document["rules"]), tmp_path)


@pytest.mark.parametrize("seed", range(60))
def test_heads_agree_on_random_trees(seed, tmp_path):
    assert_same_heads(random_design(seed, 1 + seed % 30, boosters=0.5), random_rules(seed), tmp_path)


@pytest.mark.parametrize("node", ["A", "P", "c"])
def test_a_booster_may_stand_anywhere(node, tmp_path):
    document = example_document("booster-ten-storeys")
    document["boosters"][0]["node"] = node
    assert_same_heads(document, shipped_rules("general"), tmp_path)


def test_any_names_will_do(tmp_path):
    document = example_document("house-two-storey") | {"title": "[END]\n;" + "長" * 400}
    awkward = ["配水管", "a b", "x;y", '"', "[PIPES]", "𠮷" * 200, "#1", "n"]
    names = dict(zip("ACDGLOJS", awkward, strict=True))
    for row in document["sections"] + document["fixtures"]:
        row.update({key: names[row[key]] for key in ("from", "to", "node") if key in row})
    assert_same_heads(document, shipped_rules("equivalent-length"), tmp_path)


def test_the_command_writes_the_file(tmp_path):
    path = tmp_path / "house.inp"
    call_command("epanet", FIXTURES_DIR / "examples" / "house-two-storey.json", "-o", path)

    heads, _places = solved_by_epanet(path)

    # The printed route to S loses 5.51 + 0.35 + 0.40 + 1.12 m of the main's 15.
    assert heads["S"] == pytest.approx(7.62, abs=TOLERANCE_M)


@pytest.mark.parametrize("output", ["design.json", "no such folder/design.inp"])
def test_the_command_refuses_an_output_that_it_must_not_or_cannot_write(tmp_path, output):
    content = (FIXTURES_DIR / "examples" / "office.json").read_bytes()
    (tmp_path / "design.json").write_bytes(content)

    with pytest.raises(SystemExit, match="2"):
        call_command("epanet", tmp_path / "design.json", "-o", tmp_path / output)

    assert (tmp_path / "design.json").read_bytes() == content
