"""A part of a sheet on the rows and columns of a worksheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

from apps.reports.measuring import line_count, placed_cells, row_heights_mm
from apps.reports.sheet import (
    WIDTH_MM,
    Beside,
    Block,
    Cell,
    Heading,
    Masthead,
    Paragraph,
    Picture,
    Row,
    Table,
)

GAP_MM = 2


class Box(NamedTuple):
    """`style` is a cell's look, or the name of a heading's or paragraph's."""

    row: int
    left_mm: int
    right_mm: int
    cell: Cell
    style: str
    ruled: bool = False
    runs_into: bool = False  # the next box runs on from this one


@dataclass
class Grid:
    boxes: list[Box]
    heights_mm: list[float]

    @property
    def edges_mm(self) -> list[int]:
        """Every table has its own columns; the worksheet's are cut wherever one of them ends."""
        return sorted({0, WIDTH_MM}.union(*((box.left_mm, box.right_mm) for box in self.boxes)))

    def add(self, blocks: Sequence[Block]) -> None:
        for block in blocks:
            match block:
                case Table():
                    self._add_table(block)
                case Heading(text, level):
                    self._add_text(text, f"heading-{level}", {1: 10, 2: 6.5, 3: 5}[level])
                case Paragraph(text, look):
                    self._add_text(text, f"paragraph-{look}", 4.6)
                case Picture(_, title):
                    self._add_text(f"（{title}は PDF を参照）", "paragraph-note", 4.6)
                case Beside(left, right):
                    self.add([*left, *right])
                case Masthead(form_number, _, boxes):
                    self._add_text(form_number, "paragraph-text", 4.6)
                    if boxes:
                        self._add_table(boxes, WIDTH_MM - sum(boxes.widths_mm))
                        self.heights_mm[-2] = 13

    def _add_text(self, text: str, style: str, line_mm: float) -> None:
        self.boxes.append(Box(len(self.heights_mm), 0, WIDTH_MM, Cell(text), style))
        self.heights_mm.append(line_mm * line_count(text, WIDTH_MM, 3.2))

    def _add_table(self, table: Table, left_mm: int = 0) -> None:
        edges = list(accumulate(table.widths_mm, initial=left_mm))
        for rows in (table.head, *table.groups):
            rows = [list(_without_empty_run_ons(row)) for row in rows]
            for index, placed in enumerate(placed_cells(rows), len(self.heights_mm)):
                for place, (column, cell) in enumerate(placed):
                    runs_into = place + 1 < len(placed) and _is_open_left(placed[place + 1][1])
                    left, right = edges[column], edges[column + cell.columns]
                    self.boxes.append(Box(index, left, right, cell, cell.look, True, runs_into))
            self.heights_mm += row_heights_mm(table, rows)
        self.heights_mm.append(GAP_MM)


def _is_open_left(cell: Cell) -> bool:
    return cell.runs_on or cell.open_left


def _without_empty_run_ons(row: Row) -> Iterator[Cell]:
    """Their room goes to the cell that they run on from."""
    last, *rest = row
    for cell in rest:
        if cell.runs_on and not str(cell):
            last = replace(last, columns=last.columns + cell.columns)
        else:
            yield last
            last = cell
    yield last
