"""Runs a management command, with the database and signing key that it needs."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from config.catalogs import compile_stale_catalogs
from config.paths import CODE_DIR, IS_CHECKOUT, data_dir

# `serve` starts and watches the database by itself.
WITHOUT_DATABASE = {"calc", "size", "sheet", "epanet", "serve", "spectacular", "help", "version"}


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if IS_CHECKOUT:
        compile_stale_catalogs(CODE_DIR)
    from django.core.management import execute_from_command_line

    with ExitStack() as stack:
        if _needs_database(sys.argv[1:]):
            stack.enter_context(_database())
        execute_from_command_line(sys.argv)


def _needs_database(arguments: list[str]) -> bool:
    if not arguments or {"-h", "--help", "--version"} & set(arguments):
        return False
    return arguments[0] not in WITHOUT_DATABASE


@contextmanager
def _database() -> Iterator[None]:
    from config.database import EmbeddedPostgres
    from config.secret import stored_secret_key

    with ExitStack() as stack:
        if not os.environ.get("DATABASE_URL"):
            postgres = EmbeddedPostgres(data_dir() / "postgres")
            if not postgres.is_running():
                stack.callback(postgres.stop)
            os.environ["DATABASE_URL"] = postgres.start()
        if not os.environ.get("KYUSUI_SECRET_KEY"):
            os.environ["KYUSUI_SECRET_KEY"] = stored_secret_key(os.environ["DATABASE_URL"])
        yield
