"""The two-storey house as a table, and ways to vary and read it."""

import csv
import io

import pytest
from openpyxl import Workbook

from apps.hydraulics import InvalidInput
from apps.networks.files import read_design_file
from apps.rulebooks.shipped import shipped_rules
from config.paths import FIXTURES_DIR

EXAMPLES = FIXTURES_DIR / "examples"
RULES = shipped_rules("equivalent-length")
HOUSE = (EXAMPLES / "house-two-storey.csv").read_text(encoding="utf-8")


def house_rows():
    return list(csv.reader(io.StringIO(HOUSE)))


def as_text(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def as_workbook(change=None, **sheets):
    workbook = Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append([cell or None if isinstance(cell, str) else cell for cell in row])
    if change:
        change(workbook)
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def opened(table, **options):
    if isinstance(table, list):
        table = as_text(table)
    return read_design_file(table.encode() if isinstance(table, str) else table, RULES, **options)


def document_of(table, **options):
    return opened(table, **options).document()


def faults_of(table):
    """Each fault's message, by its place."""
    with pytest.raises(InvalidInput) as refused:
        opened(table).check(RULES)
    return {fault.where: fault.message.en for fault in refused.value.faults}
