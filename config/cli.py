"""Runs a management command, with the database and signing key that it needs."""

import io
import os
import signal
import sys

from config.catalogs import compile_stale_catalogs
from config.paths import CODE_DIR, IS_CHECKOUT

# `serve` opens and watches the database by itself.
WITHOUT_DATABASE = {"calc", "size", "sheet", "epanet", "serve", "spectacular", "check", "help", "version"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    # Unwind on SIGTERM as on Ctrl-C, so that an embedded database is stopped.
    signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    _write_utf8()
    if IS_CHECKOUT:
        compile_stale_catalogs(CODE_DIR)
    from django.core.management import execute_from_command_line

    from config.database import DatabaseUnavailable, open_database

    try:
        if _needs_database(sys.argv[1:]):
            with open_database():
                execute_from_command_line(sys.argv)
        else:
            execute_from_command_line(sys.argv)
    except DatabaseUnavailable as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


def _write_utf8() -> None:
    """Under a locale such as C or EUC-JP, Python could not print every name."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _needs_database(arguments: list[str]) -> bool:
    if not arguments or {"-h", "--help", "--version"} & set(arguments):
        return False
    # The deployment check judges the signing key, which the database may hold.
    if "--deploy" in arguments:
        return not os.environ.get("KYUSUI_SECRET_KEY")
    return arguments[0] not in WITHOUT_DATABASE
