import pytest

from apps.networks.diagram import grade_line
from tests.networks.diagram.geometry import label_collisions, lines_of, text_boxes, texts
from tests.networks.diagram.trees import calculated, chain, design_of, random_tree, section


def column_of(words, name):
    return words[words.index(name) + 1 :][:4]


def level_reader(svg, low, high):
    """Turns a y into metres, by two labels of the axis."""
    low_y, high_y = (
        next(box.top + 5.68 for box in text_boxes(svg) if box.what == str(m)) for m in (low, high)
    )
    return lambda y: low + (y - low_y) / (high_y - low_y) * (high - low)


def test_the_line_falls_by_the_printed_losses():
    design, _, detail = calculated("house-two-storey")
    svg = grade_line(design, detail, "S")
    # 15 m less 5.51, 0.35, 0.40 and 1.12 m.
    grades = [15, 9.49, 9.14, 8.74, 7.62]
    assert [float(column_of(texts(svg), name)[2]) for name in "ACDJS"] == grades
    assert column_of(texts(svg), "S") == ["26.50", "5.00", "7.62", "2.62"]
    lines, metres = lines_of(svg, "grade"), level_reader(svg, 0, 10)
    assert [metres(y) for _, y in (lines[0][0], *(end for _, end in lines))] == pytest.approx(grades, abs=0.1)


def test_a_booster_lifts_the_line_and_names_its_heads():
    design, _, detail = calculated("booster-ten-storeys")
    svg = grade_line(design, detail, "d", booster_heads=True, width_mm=170)
    words = texts(svg)
    assert {f"P{number}" for number in range(9)} <= set(words)
    assert float(column_of(words, "吐出側")[2]) > 30 + 7 > float(column_of(words, "吸込側")[2])
    assert column_of(words, "d") == ["66.00", "30.00", "37.00", "7.00"]
    assert 'width="170.00mm"' in svg
    assert label_collisions(svg, classes="pipe|grade") == []
    assert "P0" not in texts(grade_line(design, detail, "e", booster_heads=True))


def test_a_long_route_keeps_its_ends_in_the_table():
    design, _, detail = calculated(chain(500))
    svg = grade_line(design, detail, "n500", language="en")
    assert {"n0", "n250", "n500"} <= set(texts(svg))
    assert label_collisions(svg, classes="pipe|grade") == []


@pytest.mark.parametrize("node", ["A", "B"])
def test_a_route_without_length_is_drawn(node):
    design, _, detail = calculated(design_of([section("A", "B", length_m=0)]))
    assert column_of(texts(grade_line(design, detail, node)), node)[0] == "0.00"


@pytest.mark.parametrize("seed", range(40))
def test_no_label_collides_on_any_route(seed):
    design, _, detail = calculated(random_tree(seed, 14))
    for node in {detail.nodes[-1].name, *(booster.top_node for booster in detail.boosters)}:
        assert label_collisions(grade_line(design, detail, node, booster_heads=True), classes="grade") == []
