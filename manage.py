#!/usr/bin/env python
"""Kyusui's command line. Installed from a package, it is `kyusui`."""

from config.cli import main

if __name__ == "__main__":
    main()
