"""HTML to PDF/A with WeasyPrint. Only the render process imports this."""

import gc
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, time
from html import escape
from typing import Any

import weasyprint
from msgspec.structs import replace
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from apps.reports.typesetting import assembly
from apps.reports.typesetting.flow import DESIGN_ATTACHMENT_NAME, Layout, Piece, Sealing
from config.paths import STATIC_DIR

PDF_VARIANT = "pdf/a-3u"
# Some fifteen pages. A longer sheet is laid out in runs: time stays in step with pages, and memory flat.
CELLS_PER_RUN = 7000


class LogoFetcher(URLFetcher):  # type: ignore[misc]
    """Gives an image that the document itself holds, and nothing from a path or the network."""

    def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
        if not url.startswith(("data:image/png;base64,", "data:image/jpeg;base64,")):
            raise ValueError("A sheet loads nothing from outside itself.")
        return super().fetch(url)


class Typesetter:
    def __init__(self) -> None:
        self._fonts = FontConfiguration()
        self._fetcher = LogoFetcher(allowed_protocols={"data"})
        self._styles = [
            self._css((STATIC_DIR / "reports" / name).read_text(encoding="utf-8"))
            for name in ("sheet.css", "paper.css")
        ]

    def _css(self, text: str) -> Any:
        return weasyprint.CSS(string=text, url_fetcher=self._fetcher)

    def _render(self, head: str, body: str, *paper: str) -> Any:
        """`paper` are the classes of paper.css that this document needs."""
        html = (
            f'<!doctype html><html lang="ja"><head>{head}</head>'
            f'<body class="sheet {" ".join(paper)}">{body}</body></html>'
        )
        return weasyprint.HTML(string=html, url_fetcher=self._fetcher).render(
            self._fonts, stylesheets=self._styles, presentational_hints=True, pdf_variant=PDF_VARIANT
        )

    def _render_run(self, layout: Layout, pieces: Sequence[Piece], *, first: bool, numbered: bool) -> Any:
        head = (
            f"<title>{escape(layout.title)}</title><meta name=generator content=Kyusui>"
            f'<meta name="dcterms.created" content="{layout.dated.isoformat()}T00:00:00+09:00">'
        )
        seal_box = layout.seal_box if first else ""
        body = _page_label(layout) * numbered + layout.margins + seal_box + Piece.joined(pieces)
        return self._render(head, body, "with-seal-box" if seal_box else "")

    def lay_out(self, layout: Layout, report: Callable[[int], None]) -> bytes:
        if sum(piece.cells for piece in layout.pieces) > CELLS_PER_RUN:
            return self._lay_out_in_runs(layout, report)
        document = self._render_run(layout, layout.pieces, first=True, numbered=True)
        report(70)
        return _written(document, layout)

    def _lay_out_in_runs(self, layout: Layout, report: Callable[[int], None]) -> bytes:
        pieces = [_anchored(piece, index) for index, piece in enumerate(layout.pieces)]
        runs: list[bytes] = []
        bookmarks: list[assembly.Bookmark] = []
        start = page_count = 0
        while start < len(pieces):
            end = _end_of_run(pieces, start)
            document = self._render_run(layout, pieces[start:end], first=not runs, numbered=False)
            start = end if end == len(pieces) else _give_back_last_page(document.pages, end)
            for page in document.pages:
                bookmarks += [
                    assembly.Bookmark(level, label, page_count, (page.height - y) * 0.75)
                    for level, label, (_x, y), _state in page.bookmarks
                ]
                page.bookmarks, page.anchors = [], {}
                page_count += 1
            runs.append(_written(document, None if runs else layout))
            del document, page
            gc.collect()
            report(92 * start // len(pieces))
        blank_pages = '<div class="blank-page"></div>' * page_count
        numbers = _written(self._render("", _page_label(layout) + blank_pages), None)
        return assembly.joined(runs, bookmarks, numbers)

    def seal(self, sealing: Sealing) -> bytes:
        overlay = _written(self._render("", sealing.seal), None)
        annex = self.lay_out(sealing.annex, lambda percent: None) if sealing.annex else None
        return assembly.sealed(sealing.pdf, overlay, annex)


def _page_label(layout: Layout) -> str:
    return f'<div class="running-number">{escape(layout.page_label)}</div>'


def _written(document: Any, with_design_of: Layout | None) -> bytes:
    attachments = []
    if with_design_of and with_design_of.design_json:
        day = datetime.combine(with_design_of.dated, time(), UTC)
        attachments.append(
            weasyprint.Attachment(
                string=with_design_of.design_json,
                name=DESIGN_ATTACHMENT_NAME,
                description="Kyusui design",
                created=day,
                modified=day,
                relationship="Source",
            )
        )
    pdf: bytes = document.write_pdf(pdf_variant=PDF_VARIANT, attachments=attachments, finisher=_list_once)
    return pdf


def _list_once(document: Any, pdf: Any) -> None:
    """WeasyPrint names each attachment twice among the associated files."""
    if "AF" in pdf.catalog:
        pdf.catalog["AF"][:] = dict.fromkeys(pdf.catalog["AF"])


def _anchored(piece: Piece, index: int) -> Piece:
    """With its index as its id, by which its page is found."""
    tag, rest = piece.html.split(">", 1)
    return replace(piece, html=f'{tag} id="{index}">{rest}')


def _end_of_run(pieces: Sequence[Piece], start: int) -> int:
    end, cells = start, 0
    while end < len(pieces) and cells < CELLS_PER_RUN:
        cells += pieces[end].cells
        end += 1
    return end


def _give_back_last_page(pages: list[Any], end: int) -> int:
    """Drops a run's last, part-filled page, and gives the piece with which the next run starts."""
    starts = [[int(anchor) for anchor in page.anchors] for page in pages[-2:]]
    if len(starts) < 2 or not all(starts) or max(starts[0]) >= min(starts[1]):
        return end
    pages.pop()
    return min(starts[1])
