"""`manage.py sheet`."""

import os
import subprocess
import sys
from io import StringIO

import openpyxl
import pytest
from django.core.management import call_command

from config.paths import CODE_DIR, FIXTURES_DIR
from tests.reports.reading import text_of

HOUSE = str(FIXTURES_DIR / "examples" / "house-two-storey.json")


def run(*arguments):
    """The exit status, and what was said on standard error."""
    errors = StringIO()
    try:
        call_command("sheet", *map(str, arguments), "--language", "en", stderr=errors)
    except SystemExit as stop:
        return stop.code, errors.getvalue()
    return 0, errors.getvalue()


def manage(tmp_path, *arguments):
    environment = os.environ | {"KYUSUI_DATA_DIR": str(tmp_path / "data"), "DATABASE_URL": ""}
    command = [sys.executable, CODE_DIR / "manage.py", "sheet", *arguments]
    return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)


def test_it_needs_no_database(tmp_path):
    done = manage(tmp_path, HOUSE, "-o", "計算書.pdf")
    assert (done.returncode, done.stderr) == (0, "")
    assert "12.38" in text_of((tmp_path / "計算書.pdf").read_bytes())
    assert not (tmp_path / "data").exists()


def test_without_pango_it_names_the_command(tmp_path, without_pango):
    done = manage(tmp_path, HOUSE, "-o", "out.pdf")
    assert done.returncode == 2
    assert "apt-get install libpango" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_workbook(tmp_path):
    assert run(HOUSE, "-o", tmp_path / "out.XLSX") == (0, "")
    assert openpyxl.load_workbook(tmp_path / "out.XLSX").sheetnames[:2] == ["表紙", "水理計算"]


def test_a_failing_design_is_written_and_marked(tmp_path):
    assert run(HOUSE, "-o", tmp_path / "out.pdf", "--pressure", "0.1", "--draft")[0] == 1
    assert "下書き 不適" in text_of((tmp_path / "out.pdf").read_bytes())


@pytest.mark.parametrize(
    ("content", "output", "cause"),
    [
        ("{", "out.pdf", "JSON"),
        (None, "out.docx", ".pdf or .xlsx"),
        (None, "missing/out.xlsx", "cannot be written"),
    ],
)
def test_nothing_is_written_for_bad_input(tmp_path, content, output, cause):
    broken = tmp_path / "broken.json"
    broken.write_text(content or "")
    status, said = run(broken if content else HOUSE, "-o", tmp_path / output)
    assert status == 2
    assert cause in said
    assert not (tmp_path / output).exists()
