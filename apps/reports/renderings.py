"""Getting a sheet's file: at once where it is short, else through the job queue."""

import hashlib
import logging
import uuid
import zlib
from collections.abc import Callable
from contextlib import closing, nullcontext, suppress
from datetime import timedelta
from functools import cache
from pathlib import Path

import msgspec
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from procrastinate.contrib.django import app

from apps.reports.models import Rendering, RenderingQuerySet
from apps.reports.pdf import render_pdf
from apps.reports.source import SheetSource
from apps.reports.typesetting.process import MissingLibrary, RendererBusy, RenderProcess, render_process
from apps.reports.workbook import render_workbook
from config.paths import STATIC_DIR

# A sheet of up to so many entries takes a second or two, and is made while its request waits.
MAX_ENTRIES_AT_ONCE = 300
# So that a burst of downloads cannot tie up the threads that serve everyone else.
MAX_WAIT_FOR_RENDERER_S = 1.5
VERY_LONG_ENTRIES = 3000
MAX_ATTEMPTS = 3
KEPT_FOR = timedelta(days=7)
RENDER_TASK = "reports.render"

logger = logging.getLogger(__name__)


def obtain_file(
    *, source: SheetSource, organisation_id: uuid.UUID, kind: str = "pdf", name: str = ""
) -> Rendering:
    """The caller has checked that the organisation may see the source. `name` is without its suffix."""
    rendering = _unsaved(source, organisation_id, kind, name)
    if known := _known(rendering):
        return known
    if source.entries <= MAX_ENTRIES_AT_ONCE:
        turn = render_process.turn(MAX_WAIT_FOR_RENDERER_S) if kind == Rendering.Kind.PDF else nullcontext()
        with suppress(RendererBusy), turn:
            rendering.content = _rendered(source, kind)
            rendering.state, rendering.percent, rendering.source = Rendering.State.DONE, 100, b""
    return _saved(rendering, source)


def queue_file(
    *, source: SheetSource, organisation_id: uuid.UUID, kind: str = "pdf", name: str = ""
) -> Rendering:
    """As `obtain_file`, but it never renders while the caller waits."""
    rendering = _unsaved(source, organisation_id, kind, name)
    return _known(rendering) or _saved(rendering, source)


@cache
def _layout_digest() -> bytes:
    """A file that another release laid out is not reused: its seal box may lie elsewhere."""
    package = Path(__file__).parent
    files = [*package.rglob("*.py"), *package.rglob("*.css"), STATIC_DIR / "reports" / "sheet.css"]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(files))).digest()


def _unsaved(source: SheetSource, organisation_id: uuid.UUID, kind: str, name: str) -> Rendering:
    encoded = msgspec.json.encode(source)
    name = name or "_".join(filter(None, [source.rules.form.title, source.filing.title]))
    return Rendering(
        organisation_id=organisation_id,
        digest=hashlib.sha256(_layout_digest() + kind.encode() + encoded).hexdigest(),
        kind=kind,
        file_name=f"{name}.{kind}",
        source=zlib.compress(encoded, 1),
    )


def _twins(rendering: Rendering) -> RenderingQuerySet:
    return Rendering.objects.filter(organisation_id=rendering.organisation_id, digest=rendering.digest)


def _known(rendering: Rendering) -> Rendering | None:
    """Asking again for one that failed tries afresh."""
    _twins(rendering).filter(state=Rendering.State.FAILED).delete()
    _twins(rendering).update(requested_at=timezone.now(), file_name=rendering.file_name)
    return _twins(rendering).defer("source").first()


@transaction.atomic
def _saved(rendering: Rendering, source: SheetSource) -> Rendering:
    Rendering.objects.bulk_create([rendering], ignore_conflicts=True)
    saved = _twins(rendering).defer("source").get()
    if saved.id == rendering.id and not saved.is_done:
        # One job at a time in each of two lanes: very long sheets hold up neither other sheets nor mail.
        lane = "render-very-long" if _is_very_long(source) else "render"
        app.configure_task(RENDER_TASK, queue="render", lock=lane).defer(rendering_id=str(saved.id))
    return saved


def _rendered(source: SheetSource, kind: str, report: Callable[[int], None] | None = None) -> bytes:
    sheet = source.build()
    if kind == Rendering.Kind.XLSX:
        return render_workbook(sheet, report)
    if not _is_very_long(source):
        return render_pdf(sheet, report)
    with closing(RenderProcess()) as own_process:
        return render_pdf(sheet, report, own_process)


def _is_very_long(source: SheetSource) -> bool:
    return source.entries > VERY_LONG_ENTRIES


def carry_out(rendering_id: uuid.UUID) -> None:
    """The worker's part. After a worker has been killed, the queue has it run again."""
    states = Rendering.State
    row = Rendering.objects.filter(id=rendering_id, state__in=[states.WAITING, states.RUNNING])

    def report(percent: int) -> None:
        row.update(percent=max(5, percent))

    while row.filter(attempts__lt=MAX_ATTEMPTS).update(state=states.RUNNING, attempts=F("attempts") + 1):
        report(0)
        rendering = row.get()
        try:
            source = msgspec.json.decode(zlib.decompress(rendering.source), type=SheetSource)
            content = _rendered(source, rendering.kind, report)
        except MissingLibrary:
            row.update(state=states.FAILED, lacks_library=True)
        except Exception:
            logger.exception("Rendering %s failed", rendering_id)
        else:
            row.update(state=states.DONE, percent=100, content=content, source=b"")
    row.update(state=states.FAILED)


def remove_old_renderings() -> None:
    Rendering.objects.filter(requested_at__lt=timezone.now() - KEPT_FOR).delete()
