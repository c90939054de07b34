#!/usr/bin/env python3
"""Kyusui's command line. Installed from a package, it is `kyusui`."""

import os
import sys
from pathlib import Path

if __name__ == "__main__":
    # `make run` installs into .venv; use it without asking anyone to activate it.
    venv_python = Path(__file__).resolve().parent / ".venv" / "bin" / "python"
    if sys.prefix == sys.base_prefix and venv_python.exists():
        os.execv(venv_python, [str(venv_python), *sys.argv])

    from config.cli import main

    main()
