"""Reads a picture back as boxes and lines, with text measured from the font file, and finds collisions."""

import re
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import pylopdf_fonts_jp
from fontTools.ttLib import TTFont

from apps.networks.diagram import symbols

SVG = "{http://www.w3.org/2000/svg}"
FONT_FILE = Path(pylopdf_fonts_jp.__file__).with_name("NotoSansJP-Regular.otf")
SYMBOLS = {symbol.markup: symbol for symbol in (*symbols.LEGEND_ORDER, symbols.NODE)}


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    what: str

    def overlaps(self, other):
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )


@cache
def _advances():
    font = TTFont(FONT_FILE)
    return {chr(code): font["hmtx"][glyph][0] / 1000 for code, glyph in font.getBestCmap().items()}


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def text_boxes(svg):
    boxes = []
    for element in ElementTree.fromstring(svg).iter(f"{SVG}text"):
        size, x, y = float(element.get("font-size", 12)), float(element.get("x")), float(element.get("y"))
        boldness = 1.08 if element.get("font-weight") else 1
        natural = sum(_advances().get(character, 3) for character in element.text) * size * boldness
        width = float(element.get("textLength", natural))
        left = x - width * {"start": 0, "middle": 0.5, "end": 1}[element.get("text-anchor", "start")]
        boxes.append(Box(left, y - 0.88 * size, left + width, y + 0.2 * size, element.text))
    return boxes


def symbol_boxes(svg):
    pattern = r'<g class="symbol" transform="translate\((-?\d+) (-?\d+)\)([^"]*)"[^>]*>(.*?)</g>'
    boxes = []
    for x, y, turned, markup in re.findall(pattern, svg.partition('<g class="legend"')[0]):
        symbol, x, y = SYMBOLS[markup], int(x), int(y)
        if turned:
            sides = (x + symbol.top, y - symbol.half_width, x + symbol.bottom, y + symbol.half_width)
        else:
            sides = (x - symbol.half_width, y + symbol.top, x + symbol.half_width, y + symbol.bottom)
        boxes.append(Box(*sides, symbol.name.en))
    return boxes


def segments(path):
    lines, here = [], None
    for command, numbers in re.findall(r"([MLHV])([^MLHV]+)", path):
        values = [float(number) for number in numbers.split()]
        if command in "HV":
            values = [values[0], here[1]] if command == "H" else [here[0], values[0]]
        there = tuple(values)
        if command != "M":
            lines.append((here, there))
        here = there
    return lines


def lines_of(svg, classes="pipe|stub"):
    drawing = svg.partition('<g class="legend"')[0]
    return [
        line for path in re.findall(rf'class="(?:{classes})" d="([^"]+)"', drawing) for line in segments(path)
    ]


def _side(a, b, point):
    return (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])


def _cross(first, second):
    return (
        _side(*first, second[0]) * _side(*first, second[1])
        < 0
        > (_side(*second, first[0]) * _side(*second, first[1]))
    )


def _cuts(line, box, half_stroke):
    (x0, y0), (x1, y1) = line
    grown = Box(
        box.left - half_stroke, box.top - half_stroke, box.right + half_stroke, box.bottom + half_stroke, ""
    )
    if not grown.overlaps(Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1), "")):
        return False
    sides = [_side(*line, (x, y)) for x in (grown.left, grown.right) for y in (grown.top, grown.bottom)]
    return min(sides) < 0 < max(sides)


def label_collisions(svg, labels=None, classes="pipe|stub"):
    """Labels on labels, symbols or lines, and anything outside the picture."""
    labels = labels or text_boxes(svg)
    marks, lines = symbol_boxes(svg), lines_of(svg, classes)
    width, height = map(float, ElementTree.fromstring(svg).get("viewBox").split()[2:])
    return [
        *((a, b) for a, b in combinations(labels, 2) if a.overlaps(b)),
        *((a, b) for a in labels for b in marks if a.overlaps(b)),
        *((a, line) for a in labels for line in lines if _cuts(line, a, 2.3)),
        *(a for a in labels + marks if a.left < 0 or a.top < 0 or a.right > width or a.bottom > height),
    ]


def collisions(svg, labels=None):
    """Those of labels, and also pipes that cross and symbols on one another."""
    may_touch = {symbols.NODE.name.en, symbols.BALL_TAP.name.en}
    marks = [box for box in symbol_boxes(svg) if box.what not in may_touch]
    return [
        *label_collisions(svg, labels),
        *((a, b) for a, b in combinations(lines_of(svg), 2) if _cross(a, b)),
        *((a, b) for a, b in combinations(marks, 2) if a.overlaps(b)),
    ]
