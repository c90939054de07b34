"""Compiles the optional splitter of design text: `python -m tools.splitter` does so in the checkout."""

import os
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

SOURCE = Path("apps/hydraulics/_splitter.c")
LIBRARY = SOURCE.with_suffix(".abi3.so")
NOT_COMPILED = (
    "The design splitter was not compiled, so large designs are read more slowly, with the same results."
)


def compile_splitter(code_dir: Path, target: Path) -> bool:
    """False, with a note, where there is no C compiler or no Python.h."""
    # Another process may have the library loaded.
    partial = target.with_suffix(f".{os.getpid()}.so")
    compiler = shlex.split(os.environ.get("CC") or "cc")
    options = [
        "-std=c11",
        "-O2",
        "-Wall",
        "-Wextra",
        "-shared",
        "-fPIC",
        f"-I{sysconfig.get_path('include')}",
    ]
    try:
        subprocess.run([*compiler, *options, code_dir / SOURCE, "-o", partial], check=True)
    except (OSError, subprocess.CalledProcessError):
        print(NOT_COMPILED, file=sys.stderr)
        return False
    partial.replace(target)
    return True


def compile_if_stale(code_dir: Path) -> None:
    library = code_dir / LIBRARY
    if not library.exists() or library.stat().st_mtime < (code_dir / SOURCE).stat().st_mtime:
        library.unlink(missing_ok=True)
        compile_splitter(code_dir, library)


if __name__ == "__main__":
    compile_if_stale(Path(__file__).parent.parent)
