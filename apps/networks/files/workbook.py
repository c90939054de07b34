"""An xlsx workbook as grids.

The XML is streamed here, not loaded through openpyxl: its streaming mode knows nothing of merged
cells, and in neither mode does it tell a blank cell from a formula that was never calculated.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import Final, TypeAlias
from xml.parsers import expat

from apps.hydraulics import InvalidInput, Text
from apps.networks.files.grid import (
    MAX_CELL_CHARACTERS,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    TOO_BIG,
    Cell,
    Grid,
    Row,
    Special,
    unreadable_file,
)

MAX_UNPACKED_BYTES: Final = 40 * 1024 * 1024
MAX_PARTS: Final = 1000
MAX_SHEETS: Final = 100
_MAX_STYLES: Final = 65_536
_MAX_ELEMENTS: Final = 3 * MAX_CELLS

UNPACKS_TOO_FAR: Final = Text(
    "このブックは大きすぎます。上限は展開後 {mb} MB、シート {sheets} 枚です。"
    "表だけを新しいブックにコピーしてください。",
    "The workbook is too big: the limits are {mb} MB unpacked and {sheets} sheets. "
    "Copy the table into a new workbook.",
).format(mb=MAX_UNPACKED_BYTES // 2**20, sheets=MAX_SHEETS)
DAMAGED: Final = Text(
    "Excel ブック (xlsx) として読めません。Excel で開き、xlsx か CSV で保存し直してください。",
    "This cannot be read as an Excel workbook (xlsx). Open it and save it again as xlsx or CSV.",
)
_DAMAGE: Final = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    LookupError,
    ValueError,
    OverflowError,
    EOFError,
    OSError,
    RuntimeError,  # an encrypted part, or an unknown way of packing
)

Attributes: TypeAlias = dict[str, str]

_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?([0-9]{1,9})")
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F]|000[01])[0-9A-Fa-f]{4})_")
_FORMAT_LITERALS = re.compile(r'"[^"]*"|\[[^\[\]]*\]|[\\_*].|general|g/標準', re.IGNORECASE)
# Built-in formats, the Japanese ones among them, as a code of the same kind.
_BUILT_IN_FORMATS: Final = {
    **dict.fromkeys([9, 10], "%"),
    **dict.fromkeys([*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)], "d"),
}


def workbook_grids(content: bytes) -> list[Grid]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return _Workbook(archive).grids()
    except InvalidInput:
        raise
    except _DAMAGE:
        raise unreadable_file(DAMAGED) from None


def _position(address: str) -> tuple[int, int]:
    """Row from 1 and column from 0."""
    if (parts := _ADDRESS.fullmatch(address)) is None:
        raise ValueError(address)
    column = 0
    for letter in parts[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(parts[2]), column - 1


class _Part:
    """Follows one XML part. It gathers the text of `<t>` and `<v>`, but not Excel's furigana."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._gathering = self._in_furigana = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._in_furigana |= tag == "rPh"
        self._gathering = tag in {"t", "v"} and not self._in_furigana

    def end(self, tag: str) -> None:
        self._in_furigana &= tag != "rPh"
        self._gathering = False

    def characters(self, text: str) -> None:
        if self._gathering:
            self._pieces.append(text)

    def take_text(self) -> str:
        text = "".join(self._pieces)
        self._pieces.clear()
        if len(text) > MAX_CELL_CHARACTERS:
            raise ValueError("longer than Excel allows")
        return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text).strip()


class _Listing(_Part):
    """The attributes of the wanted elements, by tag. Cell styles (`xf`) count only after `since`."""

    def __init__(self, *tags: str, since: str = "") -> None:
        super().__init__()
        self.found: dict[str, list[Attributes]] = {tag: [] for tag in tags}
        self._since = since

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == self._since:
            self.found["xf"].clear()
        elif tag in self.found:
            if len(self.found[tag]) > _MAX_STYLES:
                raise ValueError("more than Excel allows")
            self.found[tag].append({name.rpartition(":")[2]: value for name, value in attributes.items()})


class _SharedStrings(_Part):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def end(self, tag: str) -> None:
        super().end(tag)
        if tag == "si":
            self.texts.append(self.take_text())


class _Sheet(_Part):
    def __init__(self, strings: list[str], formats: list[str], count_cells: Callable[[int], None]) -> None:
        super().__init__()
        self._strings, self._formats, self._count_cells = strings, formats, count_cells
        self._cells: dict[int, dict[int, Cell]] = {}
        self._hidden_rows: set[int] = set()
        self._row, self._column = 0, -1
        self._cell: Attributes = {}
        self._has_formula = self._has_value = False

    def start(self, tag: str, attributes: Attributes) -> None:
        super().start(tag, attributes)
        if tag == "c":
            self._column = _position(attributes["r"])[1] if "r" in attributes else self._column + 1
            self._cell, self._has_formula, self._has_value = attributes, False, False
        elif tag == "v":
            self._has_value = True
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
            if attributes.get("hidden") in {"1", "true"}:
                self._hidden_rows.add(self._row)
        elif tag == "mergeCell":
            self._merge(*attributes["ref"].split(":")[:2])
        elif tag == "dimension":
            claimed = _ADDRESS.findall(attributes.get("ref", ""))
            if claimed and int(claimed[-1][1]) > MAX_ROWS:
                raise unreadable_file(TOO_BIG)

    def end(self, tag: str) -> None:
        super().end(tag)
        if tag == "c" and (cell := self._read_cell()):
            if self._row > MAX_ROWS or self._column >= MAX_COLUMNS:
                raise unreadable_file(TOO_BIG)
            self._count_cells(1)
            self._cells.setdefault(self._row, {})[self._column] = cell

    def _read_cell(self) -> Cell:
        text, kind = self.take_text(), self._cell.get("t", "n")
        if not text:
            calculated_as_blank = self._has_value and kind == "str"
            return Special.FORMULA_WITHOUT_VALUE if self._has_formula and not calculated_as_blank else ""
        if kind == "s":
            return self._strings[int(text)]
        if kind == "b":
            return "TRUE" if text in {"1", "true"} else "FALSE"
        if kind != "n":
            return Special.DATE if kind == "d" else text
        style = int(self._cell.get("s", 0))
        code = self._formats[style] if style < len(self._formats) else ""
        if any(letter in code for letter in "ymdh"):
            return Special.DATE
        # Fifteen digits are what Excel shows: 0.1 + 0.2 is 0.3 there.
        return f"{float(text) * 100:.15g}%" if "%" in code else f"{float(text):.15g}"

    def _merge(self, first: str, last: str = "") -> None:
        (top, column), (bottom, _) = _position(first), _position(last or first)
        if column in self._cells.get(top, {}):
            below = range(top + 1, min(bottom, self._row) + 1)
            self._count_cells(len(below))
            for number in filter(self._cells.__contains__, below):
                self._cells[number][column] = Special.MERGED_WITH_ABOVE

    def rows(self) -> list[Row]:
        return [
            Row(number, dict(sorted(cells.items())), number in self._hidden_rows)
            for number, cells in sorted(self._cells.items())
        ]


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        # The reader of a part stops at the size that the part declares.
        parts = archive.infolist()
        if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise unreadable_file(UNPACKS_TOO_FAR)
        self._archive = archive
        self._unread = {part.filename.replace("\\", "/").lower(): part for part in parts}
        self._cell_count = self._element_count = 0

    def grids(self) -> list[Grid]:
        book = self._targets("")["officeDocument"]
        targets = self._targets(book)
        listing, strings = _Listing("sheet"), _SharedStrings()
        self._read(book, listing)
        if len(listing.found["sheet"]) > MAX_SHEETS:
            raise unreadable_file(UNPACKS_TOO_FAR)
        if targets.get("sharedStrings", "").lower() in self._unread:
            self._read(targets["sharedStrings"], strings)
        formats = self._formats(targets["styles"]) if "styles" in targets else []
        grids = []
        for entry in listing.found["sheet"]:
            if entry.get("id"):
                sheet = _Sheet(strings.texts, formats, self._count_cells)
                self._read(targets[entry["id"]], sheet)
                grids.append(
                    Grid(entry["name"][:100], sheet.rows(), entry.get("state", "visible") != "visible")
                )
        return grids

    def _targets(self, part: str) -> dict[str, str]:
        """The parts that a part refers to, by id and by type."""
        folder, name = posixpath.split(part)
        listing = _Listing("Relationship")
        self._read(posixpath.join(folder, "_rels", f"{name}.rels"), listing)
        return {
            key: posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
            for link in listing.found["Relationship"]
            for key in (link["Id"], link["Type"].rpartition("/")[2])
        }

    def _formats(self, part: str) -> list[str]:
        """Each cell style's number format, without its literal text."""
        listing = _Listing("numFmt", "xf", since="cellXfs")
        self._read(part, listing)
        own = {
            int(entry["numFmtId"]): _FORMAT_LITERALS.sub("", entry.get("formatCode", "")[:255]).lower()
            for entry in reversed(listing.found["numFmt"])
        }
        codes = _BUILT_IN_FORMATS | own
        return [codes.get(int(style.get("numFmtId", 0)), "") for style in listing.found["xf"]]

    def _count_cells(self, more: int) -> None:
        self._cell_count += more
        if self._cell_count > MAX_CELLS:
            raise unreadable_file(TOO_BIG)

    def _read(self, name: str, part: _Part) -> None:
        def refuse_doctype(*_declaration: object) -> None:
            raise ValueError("a document type can define entities that expand without end")

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = refuse_doctype
        parser.StartElementHandler = lambda tag, attributes: part.start(tag.rpartition(":")[2], attributes)
        parser.EndElementHandler = lambda tag: part.end(tag.rpartition(":")[2])
        parser.CharacterDataHandler = part.characters
        # A part is read once, so that many sheets cannot all point at one large part.
        entry = self._unread.pop(name.lower())
        if entry.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
            raise ValueError("only these two ways of packing stop at the declared size")
        with self._archive.open(entry) as stream:
            xml = stream.read(entry.file_size + 1)
        self._element_count += xml.count(b"<") - xml.count(b"</")
        if self._element_count > _MAX_ELEMENTS:
            raise unreadable_file(TOO_BIG)
        parser.Parse(xml, True)
