"""Compiles translations in Python, so that running and packaging need no gettext tools."""

import os
from pathlib import Path


def compile_stale_catalogs(code_dir: Path) -> None:
    for source in code_dir.glob("apps/*/locale/*/LC_MESSAGES/*.po"):
        compiled = source.with_suffix(".mo")
        if compiled.exists() and compiled.stat().st_mtime >= source.stat().st_mtime:
            continue
        import polib

        # Another process may be reading the catalog.
        partial = source.with_suffix(f".{os.getpid()}.mo")
        polib.pofile(str(source)).save_as_mofile(str(partial))
        partial.replace(compiled)
