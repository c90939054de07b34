"""Drives the design editor as a Japanese user would: by keys, in the trade's words."""

from playwright.sync_api import expect

from apps.hydraulics import DESIGN_FORMAT
from apps.networks.models import Draft

# From, to, size, length, rise, fittings, fixtures. The faucets come with the fixtures at the pipes' ends.
TWO_STOREY_HOUSE = [
    ("A", "C", 20, 13, 1.5, "分水栓、止水栓=0.29、逆止弁=1.9、メーター、エルボ×6、チーズ(直)", "洗濯流し"),
    ("C", "D", 20, 3, "", "チーズ(直)", "台所流し"),
    ("D", "G", 20, 6, "", "チーズ(直)×3", "浴槽、手洗器"),
    ("C", "L", 13, 4.5, 1.5, "チーズ(分)×2、エルボ", "○洗面器"),
    ("G", "O", 13, 3, 1.5, "エルボ×2", "○大便器(洗浄水槽)"),
    ("D", "J", 20, 9.5, 2.5, "チーズ(分)、エルボ×2", "洗面器"),
    ("J", "S", 13, 1, 1, "チーズ(分)", "○大便器(洗浄水槽)"),
]


def empty_the_draft(project):
    Draft.objects.filter(project=project).update(document={"format": DESIGN_FORMAT, "sections": []})


def saved_document(project):
    return Draft.objects.get(project=project).document


class Editor:
    """A page that shows, or is about to show, the editor."""

    def __init__(self, page):
        self.page = page
        page.locator("#editor[data-ready]").wait_for()

    def tab(self, name):
        self.page.locator("[role=tab]", has_text=name).click()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def cell(self, row, key, table="区間"):
        """`row` counts from 0, and `key` is the design format's."""
        return self.page.locator(
            f'[role=grid][aria-label="{table}"] [aria-rowindex="{row + 2}"] [data-key="{key}"]'
        )

    def enter(self, row, key, text, table="区間"):
        self.cell(row, key, table).click()
        self.page.keyboard.insert_text(str(text))
        self.page.keyboard.press("Enter")

    def type_rows(self, rows):
        """From the active cell on: Tab between cells, Enter after each row. An empty text skips its cell."""
        keyboard = self.page.keyboard
        for row in rows:
            for column, text in enumerate(row, start=1):
                if text != "":
                    keyboard.insert_text(str(text))
                keyboard.press("Tab" if column < len(row) else "Enter")

    def paste(self, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")

    def figure(self, key="required_head_m"):
        return self.page.locator(f"[data-figure={key}]")

    def wait_until_saved(self):
        expect(self.page.locator("#editor:not([data-pending]) #save-state")).to_have_attribute(
            "data-state", "saved"
        )


def open_editor(open_page, user, project, query="", **options):
    return Editor(open_page(user, f"/projects/{project.id}/design/{query}", **options))


def type_two_storey_house(page):
    """Into an empty design. Under `equivalent-length` at its 0.15 MPa it needs 12.38 m."""
    editor = Editor(page)
    editor.cell(0, "from").click()
    editor.type_rows(TWO_STOREY_HOUSE)
    editor.wait_until_saved()
    return editor
