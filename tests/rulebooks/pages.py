"""Uses the rule book's forms as a browser does: what is sent is what the page held, with some changes."""

from html.parser import HTMLParser

from django.urls import reverse

from apps.rulebooks.drafts import start_draft
from apps.rulebooks.models import RulebookDraft
from tests.support.cast import client_of


class _PostedForm(HTMLParser):
    """The controls of the last form in <main> that is posted."""

    def __init__(self, html):
        super().__init__()
        self.values, self.names, self.control, self.is_posted = {}, {}, None, False
        self.feed(html[html.index("<main") :])

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "form":
            self.is_posted = given.get("method") == "post"
        elif tag == "option" and self.is_posted and ("selected" in given or self.control not in self.values):
            self.values[self.control] = given["value"]
        elif self.is_posted and (name := given.get("name")):
            self.names.setdefault(given.get("aria-label"), []).append(name)
            self.control = name
            if tag == "textarea":
                self.values[name] = None
            elif (
                tag == "input"
                and given["type"] != "file"
                and (given["type"] != "checkbox" or "checked" in given)
            ):
                self.values[name] = given.get("value", "on" if "checked" in given else "")

    def handle_data(self, data):
        if self.values.get(self.control, "") is None:
            self.values[self.control] = data.removeprefix("\n").replace("\n", "\r\n")


class FormPage:
    def __init__(self, user, path):
        self.client, self.path = client_of(user), path
        self._read(self.client.get(path))

    def _read(self, response):
        assert response.status_code == 200
        self.response, self.text = response, response.text
        form = _PostedForm(self.text)
        self.values, self.names = form.values, form.names
        return self

    def name_of(self, label, nth=0):
        """A control by its accessible name, or by its own."""
        return self.names[label][nth] if label in self.names else label

    def send(self, changes=()):
        typed = {self.name_of(label): value for label, value in dict(changes).items()}
        return self._read(self.client.post(self.path, self.values | typed, follow=True))

    @property
    def was_accepted(self):
        return bool(self.response.redirect_chain)


def draft_of(cast):
    return start_draft(actor=cast.administrator, utility=cast.utility, document=cast.edition.document)


def draft_url(cast, route="draft", *arguments):
    return reverse(f"rulebooks:{route}", args=[cast.utility.id, *arguments])


def part_page(cast, part_key, query="", user=None):
    return FormPage(user or cast.administrator, draft_url(cast, "draft-part", part_key) + query)


def saved(cast):
    return RulebookDraft.objects.get(utility=cast.utility).document


def rows(cast, table, **cells):
    return [row for row in saved(cast)["tables"][table] if cells.items() <= row.items()]
