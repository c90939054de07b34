"""Every message in the source has a Japanese translation, and only one."""

import re
from collections import defaultdict

import polib
import pytest

from config.paths import CODE_DIR
from tools.messages import catalog_path, django_apps, extract

CATALOGS = sorted(CODE_DIR.glob("apps/*/locale/ja/LC_MESSAGES/*.po"))
PLACEHOLDER = re.compile(r"%\(\w+\)|\{\w+\}")


def translation(entry):
    return entry.msgstr_plural.get(0, "") if entry.msgid_plural else entry.msgstr


@pytest.mark.parametrize("app", django_apps())
def test_the_catalog_has_exactly_the_messages_of_the_source(app):
    for domain, extracted in extract(app).items():
        catalog = polib.pofile(str(catalog_path(app, domain)))
        translated = {entry.msgid_with_context for entry in catalog if translation(entry)}
        assert translated == {entry.msgid_with_context for entry in extracted}


def test_apps_agree_on_a_translation_since_django_merges_their_catalogs():
    translations = defaultdict(set)
    for path in CATALOGS:
        for entry in polib.pofile(str(path)):
            translations[path.stem, entry.msgid_with_context].add(translation(entry))
    assert {message: found for message, found in translations.items() if len(found) > 1} == {}


def test_a_translation_uses_only_its_messages_placeholders():
    strays = [
        entry.msgid
        for path in CATALOGS
        for entry in polib.pofile(str(path))
        if set(PLACEHOLDER.findall(translation(entry)))
        - set(PLACEHOLDER.findall(entry.msgid + entry.msgid_plural))
    ]
    assert strays == []
