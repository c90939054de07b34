"""Where the product's own files and an installation's data are."""

import os
from pathlib import Path

CODE_DIR = Path(__file__).resolve().parent.parent
# A wheel carries templates, static files and fixtures inside this package.
_BUNDLED_DIR = CODE_DIR / "config" / "bundled"
IS_CHECKOUT = not _BUNDLED_DIR.is_dir()
_RESOURCE_DIR = CODE_DIR if IS_CHECKOUT else _BUNDLED_DIR

TEMPLATES_DIR = _RESOURCE_DIR / "templates"
STATIC_DIR = _RESOURCE_DIR / "static"
FIXTURES_DIR = _RESOURCE_DIR / "fixtures"


def data_dir() -> Path:
    """The folder of the embedded database."""
    if chosen := os.environ.get("KYUSUI_DATA_DIR"):
        return Path(chosen).expanduser().resolve()
    return CODE_DIR / ".data" if IS_CHECKOUT else Path.home() / ".local" / "share" / "kyusui"
