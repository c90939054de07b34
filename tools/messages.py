"""Updates the Japanese catalogs: `python -m tools.messages [APP...]`. Needs GNU gettext.

An app's catalog covers apps/APP, templates/APP and static/APP. Django's makemessages would
put all templates and scripts into one catalog, so it runs here on a copy of those three folders.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import polib

from config.paths import CODE_DIR

DOMAINS = ("django", "djangojs")
# Templates whose place a library or Django fixes.
OTHER_TEMPLATES = {"core": ["*.html", "django"], "accounts": ["account", "allauth", "mfa"]}
HEADER = {
    "Language": "ja",
    "MIME-Version": "1.0",
    "Content-Type": "text/plain; charset=UTF-8",
    "Content-Transfer-Encoding": "8bit",
    "Plural-Forms": "nplurals=1; plural=0;",
}


def django_apps() -> list[str]:
    names = (path.parent.name for path in CODE_DIR.glob("apps/*/__init__.py"))
    return sorted(name for name in names if name != "hydraulics")


def catalog_path(app: str, domain: str) -> Path:
    return CODE_DIR / "apps" / app / "locale" / "ja" / "LC_MESSAGES" / f"{domain}.po"


def extract(app: str) -> dict[str, polib.POFile]:
    """The app's messages as its source has them now, by domain."""
    patterns = [f"apps/{app}", f"templates/{app}", f"static/{app}"]
    patterns += [f"templates/{name}" for name in OTHER_TEMPLATES.get(app, [])]
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        (copy / "locale").mkdir()
        for source in (path for pattern in patterns for path in CODE_DIR.glob(pattern)):
            target = copy / "_".join(source.relative_to(CODE_DIR).parts)
            if source.is_dir():
                shutil.copytree(source, target, ignore=shutil.ignore_patterns("locale", "__pycache__"))
            else:
                shutil.copy(source, target)
        for domain in DOMAINS:
            command = [sys.executable, "-m", "django", "makemessages", "-l", "ja", "-d", domain, "-v", "0"]
            subprocess.run([*command, "--no-location"], cwd=copy, check=True, env=_environment())
        return {path.stem: polib.pofile(str(path)) for path in copy.glob("locale/ja/LC_MESSAGES/*.po")}


def _environment() -> dict[str, str]:
    return {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}


def update(app: str) -> None:
    extracted = extract(app)
    for domain in DOMAINS:
        path = catalog_path(app, domain)
        if domain not in extracted:
            path.unlink(missing_ok=True)
            continue
        known = (
            {entry.msgid_with_context: entry for entry in polib.pofile(str(path))} if path.exists() else {}
        )
        catalog = polib.POFile(wrapwidth=0)
        catalog.metadata = HEADER
        for entry in sorted(extracted[domain], key=lambda entry: entry.msgid_with_context):
            if earlier := known.get(entry.msgid_with_context):
                entry.msgstr, entry.msgstr_plural = earlier.msgstr, earlier.msgstr_plural
            catalog.append(entry)
        path.parent.mkdir(parents=True, exist_ok=True)
        catalog.save(str(path))
        print(f"{path.relative_to(CODE_DIR)}: {len(catalog.untranslated_entries())} to translate")


if __name__ == "__main__":
    for name in sys.argv[1:] or django_apps():
        update(name)
