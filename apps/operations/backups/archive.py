"""The backup file."""

import hashlib
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Literal

import msgspec
from django.utils.translation import gettext as _

from apps.core.refusals import Refusal

MANIFEST_NAME = "manifest.json"


class Table(msgspec.Struct):
    name: str
    columns: list[str]
    rows: int
    sha256: str


class Manifest(msgspec.Struct):
    format: Literal["kyusui-backup/1"]
    made_at: datetime
    migrations: list[tuple[str, str]]
    tables: list[Table]
    last_value_by_sequence: dict[str, int]


def member_name(table_name: str) -> str:
    return f"tables/{table_name}.tsv"


@contextmanager
def open_sound_backup(path: Path) -> Iterator[tuple[zipfile.ZipFile, Manifest]]:
    """Reads the whole file through first, so that a damaged one is refused before anything is changed."""
    try:
        archive = zipfile.ZipFile(path)
        manifest = msgspec.json.decode(archive.read(MANIFEST_NAME), type=Manifest)
        for table in manifest.tables:
            with archive.open(member_name(table.name)) as rows:
                if hashlib.file_digest(rows, "sha256").hexdigest() != table.sha256:  # type: ignore[call-overload]
                    raise zipfile.BadZipFile(f"{table.name}: SHA-256")
    except (
        OSError,
        EOFError,
        KeyError,
        RuntimeError,
        zipfile.BadZipFile,
        zlib.error,
        msgspec.DecodeError,
    ) as error:
        message = _("%(path)s is not a whole backup that this version can read (%(cause)s).")
        raise Refusal(message % {"path": path, "cause": error}) from None
    with archive:
        yield archive, manifest
