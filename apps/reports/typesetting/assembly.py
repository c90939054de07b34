"""Joining finished PDFs, and laying one page over another, without laying anything out again."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    Fit,
    IndirectObject,
    NameObject,
    StreamObject,
)


class Bookmark(NamedTuple):
    level: int
    label: str
    page: int
    top_pt: float


def joined(runs: Sequence[bytes], bookmarks: Sequence[Bookmark], page_numbers: bytes) -> bytes:
    """The first run gives the document its metadata and attachment."""
    writer = _opened(runs[0])
    for run in runs[1:]:
        _append(writer, run)
    for page, number in zip(writer.pages, PdfReader(BytesIO(page_numbers)).pages, strict=True):
        _lay_over(writer, page, number)
    form = None
    for level, label, page_index, top_pt in bookmarks:
        item = writer.add_outline_item(label, page_index, form if level > 1 else None, fit=Fit.xyz(0, top_pt))
        if level == 1:
            form = item
    return _closed(writer)


def sealed(pdf: bytes, seal: bytes, annex: bytes | None) -> bytes:
    writer = _opened(pdf)
    _lay_over(writer, writer.pages[0], PdfReader(BytesIO(seal)).pages[0])
    if annex:
        first_page = len(writer.pages)
        _append(writer, annex)
        writer.add_outline_item("別紙", first_page)
    return _closed(writer)


def _opened(pdf: bytes) -> PdfWriter:
    """What is added is appended, and the given bytes stay as they are."""
    return PdfWriter(BytesIO(pdf), incremental=True)


def _closed(writer: PdfWriter) -> bytes:
    output = BytesIO()
    writer.write(output)
    return output.getvalue()


def _append(writer: PdfWriter, pdf: bytes) -> None:
    for page in PdfReader(BytesIO(pdf)).pages:
        writer.add_page(page)


def _stream(writer: PdfWriter, content: bytes, entries: dict[str, Any] | None = None) -> IndirectObject:
    stream: StreamObject = DecodedStreamObject()
    stream.set_data(content)
    stream.update({NameObject(key): value for key, value in (entries or {}).items()})
    return writer._add_object(stream.flate_encode())


def _lay_over(writer: PdfWriter, page: PageObject, overlay: PageObject) -> None:
    """As a form object: pypdf's own merging would parse and rewrite the whole page."""
    content = overlay.get_contents()
    assert content is not None
    form = {
        "/Type": NameObject("/XObject"),
        "/Subtype": NameObject("/Form"),
        "/BBox": overlay.mediabox,
        "/Resources": overlay.raw_get("/Resources").clone(writer),
    }
    # Pages share their resources, and a sealed page may already carry its number as an overlay.
    resources = DictionaryObject(page["/Resources"])  # type: ignore[call-overload]
    forms = DictionaryObject(resources["/XObject"])  # type: ignore[call-overload]
    name = f"/Overlay{len(forms)}"
    forms[NameObject(name)] = _stream(writer, content.get_data(), form)
    resources[NameObject("/XObject")] = forms
    page[NameObject("/Resources")] = resources
    below = page.raw_get("/Contents")
    page[NameObject("/Contents")] = ArrayObject(
        [
            _stream(writer, b"q\n"),
            *(below if isinstance(below, ArrayObject) else [below]),
            _stream(writer, f"\nQ {name} Do".encode()),
        ]
    )
