"""Any file that holds a design. Its kind is told by its content, whatever its name."""

from dataclasses import dataclass
from typing import Any, Final

from apps import hydraulics
from apps.hydraulics import MAX_FILE_BYTES, Fault, InvalidInput, Result, Rules, Text
from apps.hydraulics.decoding import EMPTY_FILE, TOO_LARGE, parse_json
from apps.hydraulics.reading import NOT_A_DESIGN
from apps.hydraulics.result import FindRules
from apps.networks.files.assembly import Assembly
from apps.networks.files.attached import attached_design
from apps.networks.files.decoding import decoded
from apps.networks.files.delimited import text_grid
from apps.networks.files.grid import unreadable_file
from apps.networks.files.table_design import assemble_design
from apps.networks.files.workbook import workbook_grids

_OLD_OFFICE_FILE: Final = b"\xd0\xcf\x11\xe0"

OLD_WORKBOOK: Final = Text(
    "古い形式 (xls) か、パスワード付きのブックは読めません。パスワードなしの xlsx で保存し直してください。",
    "An old workbook (xls), or one with a password, cannot be read. Save it as xlsx without a password.",
)


@dataclass(frozen=True)
class DesignFile:
    """A file that was opened. It may still have faults, which `document` and `check` raise."""

    _json: str = ""
    _table: Assembly | None = None

    @property
    def notes(self) -> list[Fault]:
        """What was left out of a table, or taken for granted."""
        return self._table.report.notes if self._table else []

    def document(self) -> dict[str, Any]:
        """The design as plain data, whether or not it can be calculated."""
        if self._table:
            document, faults = self._table.document, self._table.report.faults
        else:
            document, faults = parse_json(self._json.encode())
        if faults or not isinstance(document, dict):
            raise InvalidInput(faults or [Fault("", NOT_A_DESIGN)])
        return document

    def check(
        self,
        rules: Rules | FindRules,
        *,
        rules_name: str | None = None,
        main_pressure_mpa: float | None = None,
    ) -> Result:
        """As `hydraulics.check`, but a table's faults are told by row and column."""
        source = self._table.document if self._table else self._json
        misread = self._table.report.faults if self._table else []
        try:
            result = hydraulics.check(
                source, rules, rules_name=rules_name, main_pressure_mpa=main_pressure_mpa
            )
        except InvalidInput as error:
            raise InvalidInput([*misread, *self.located(error).faults]) from None
        if misread:
            raise InvalidInput(misread)
        return result

    def located(self, error: InvalidInput) -> InvalidInput:
        return InvalidInput(self._table.located(error.faults)) if self._table else error


def read_design_file(content: bytes, rules: Rules, *, sheet: str = "") -> DesignFile:
    """Opens JSON, CSV, TSV, xlsx or a Kyusui PDF. `rules` gives the names of fittings and fixtures."""
    if len(content) > MAX_FILE_BYTES:
        raise unreadable_file(TOO_LARGE)
    if content.startswith(_OLD_OFFICE_FILE):
        raise unreadable_file(OLD_WORKBOOK)
    if content.startswith(b"PK\x03\x04"):
        return DesignFile(_table=assemble_design(workbook_grids(content), rules, sheet))
    if content.startswith(b"%PDF-"):
        return DesignFile(_json=decoded(attached_design(content)))
    text = decoded(content)
    if not text.strip():
        raise unreadable_file(EMPTY_FILE)
    if _is_json(text):
        return DesignFile(_json=text)
    return DesignFile(_table=assemble_design([text_grid(text)], rules))


def _is_json(text: str) -> bool:
    """A table may open with a title in brackets. JSON with a comment on top is still told that it is JSON."""
    start = text.lstrip()
    if start.startswith("["):
        return start[1:].lstrip()[:1] in '{["]'
    return start.startswith(("{", "//", "/*"))
