"""Starts the system's Chromium, for tests, benchmarks and screenshots."""

import os
import shutil

from playwright.sync_api import Browser, Playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")


def launch_chromium(playwright: Playwright) -> Browser:
    """Uses KYUSUI_CHROMIUM or the one on PATH, and failing those Playwright's own."""
    found = os.environ.get("KYUSUI_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    return playwright.chromium.launch(executable_path=found, args=["--disable-gpu", "--disable-quic"])
