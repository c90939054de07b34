"""Takes a backup from one snapshot of the database, while it is in use."""

import hashlib
import os
import tempfile
import zipfile
from pathlib import Path

import msgspec
from django.db import connection, transaction
from django.db.backends.utils import CursorWrapper
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from django.utils.translation import gettext as _
from psycopg import sql

from apps.core.refusals import Refusal
from apps.operations.backups.archive import MANIFEST_NAME, Manifest, Table, member_name
from config.secret import SECRET_TABLE

# A backup signs nobody in, and restoring records the migrations afresh.
LEFT_OUT = {SECRET_TABLE, "django_session", "django_migrations", "core_cache", "core_ratecounter"}

_COLUMNS_BY_TABLE = """
SELECT relname, array_agg(attname::text ORDER BY attnum)
FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r'
    AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
GROUP BY relname ORDER BY relname
"""
_SEQUENCES = """
SELECT sequencename, last_value FROM pg_sequences
WHERE schemaname = current_schema() AND last_value IS NOT NULL AND sequencename <> 'django_migrations_id_seq'
"""


def write_backup(path: Path) -> Manifest:
    """The file appears only when it is whole, readable by its owner alone, and never replaces another."""
    if path.exists():
        raise Refusal(_("%(path)s exists already. Choose another name.") % {"path": path})
    if not MigrationRecorder(connection).has_table():
        raise Refusal(_("The database is empty. Check DATABASE_URL or KYUSUI_DATA_DIR."))
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".partial-") as folder:
            partial = Path(folder) / path.name
            partial.touch(0o600)
            with partial.open("wb") as file:
                with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                    manifest = _write_snapshot(archive)
                file.flush()
                os.fsync(file.fileno())
            partial.rename(path)
    except OSError as error:
        raise Refusal(
            _("Cannot write %(path)s: %(cause)s") % {"path": path, "cause": error.strerror}
        ) from None
    return manifest


def _write_snapshot(archive: zipfile.ZipFile) -> Manifest:
    with transaction.atomic(durable=True), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        cursor.execute("SET LOCAL DateStyle = ISO")
        made_at = timezone.now()
        cursor.execute(_COLUMNS_BY_TABLE)
        kept = [(name, columns) for name, columns in cursor.fetchall() if name not in LEFT_OUT]
        tables = [_write_table(archive, cursor, name, columns) for name, columns in kept]
        cursor.execute(_SEQUENCES)
        manifest = Manifest(
            format="kyusui-backup/1",
            made_at=made_at,
            tables=tables,
            last_value_by_sequence=dict(cursor.fetchall()),
            migrations=sorted(MigrationRecorder(connection).applied_migrations()),
        )
    archive.writestr(MANIFEST_NAME, msgspec.json.format(msgspec.json.encode(manifest)))
    return manifest


def _write_table(archive: zipfile.ZipFile, cursor: CursorWrapper, name: str, columns: list[str]) -> Table:
    statement = sql.SQL("COPY {} ({}) TO STDOUT").format(
        sql.Identifier(name), sql.SQL(",").join(map(sql.Identifier, columns))
    )
    digest = hashlib.sha256()
    with archive.open(member_name(name), "w", force_zip64=True) as member, cursor.copy(statement) as copy:
        for row in copy:
            digest.update(row)
            member.write(row)
    return Table(name, columns, cursor.rowcount, digest.hexdigest())
