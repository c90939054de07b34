"""Nothing is lost: offline, in an outage, after an expired sign-in, a reload, a lost reply or a conflict."""

import json

from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from apps.networks.drafts import save_draft
from tests.support.browser import serious_accessibility_faults
from tests.support.cast import PASSWORD
from tests.support.editor import Editor, open_editor, saved_document

SAVE = "**/design/save/"


def lengths(project):
    return [section["length_m"] for section in saved_document(project)["sections"][:3]]


def trouble(editor):
    return editor.page.locator("#trouble")


def reload(editor):
    editor.page.once("dialog", lambda leave: leave.accept())
    editor.page.reload()
    return Editor(editor.page)


class Line:
    """The connection that saves go over: "up", "down", or "one-way", which loses the replies."""

    def __init__(self, page, state):
        self.state = state
        page.route(SAVE, self.carry)

    def carry(self, route):
        if self.state == "up":
            return route.continue_()
        if self.state == "one-way":
            route.fetch()
        return route.abort()


def colleague_saves(cast, project, changes):
    project.draft.refresh_from_db()
    document = project.draft.document
    for row, length_m in changes.items():
        document["sections"][row]["length_m"] = length_m
    save_draft(actor=cast.staff, project=project, document=document, base_revision=project.draft.revision)


def test_edits_made_offline_are_marked_stale_and_saved_on_reconnecting(editor, project):
    editor.page.context.set_offline(True)
    editor.enter(0, "length_m", 14)
    editor.enter(1, "length_m", 4)
    expect(trouble(editor)).to_contain_text("編集はこのブラウザーに保管されています。")
    expect(editor.page.get_by_text("編集前の結果")).to_be_visible()
    assert serious_accessibility_faults(editor.page) == []
    assert lengths(project) == [13, 3, 6]

    editor.page.context.set_offline(False)
    editor.wait_until_saved()
    assert lengths(project) == [14, 4, 6]
    # A metre more at 178 ‰ and one at 108 ‰.
    expect(editor.figure()).to_have_text("12.66")
    expect(editor.page.get_by_text("編集前の結果")).to_be_hidden()
    expect(trouble(editor)).to_be_hidden()


def test_edits_outlive_a_database_outage_and_a_reload(editor, project):
    page = editor.page
    outage = json.dumps({"errors": [{"where": "", "message": "データベースに接続できません。"}]})
    page.route(SAVE, lambda route: route.fulfill(status=503, content_type="application/json", body=outage))
    editor.enter(0, "length_m", "13.5くらい")
    expect(trouble(editor)).to_contain_text("データベースに接続できません。")

    editor = reload(editor)
    expect(editor.cell(0, "length_m")).to_have_text("13.5くらい")
    page.unroute(SAVE)
    editor.wait_until_saved()
    assert lengths(project) == ["13.5くらい", 3, 6]

    editor.enter(0, "length_m", 15)
    editor.wait_until_saved()
    expect(reload(editor).cell(0, "length_m")).to_have_text("15")
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_unsaved_edits_come_back_only_to_their_own_user(editor, open_page, cast, project):
    page, own_cookies = editor.page, editor.page.context.cookies()
    Line(page, "down")
    editor.enter(0, "length_m", 14)
    expect(trouble(editor)).to_be_visible()
    page.context.add_cookies(open_page(cast.staff, "/healthz").context.cookies())
    expect(reload(editor).cell(0, "length_m")).to_have_text("13")
    page.context.add_cookies(own_cookies)
    expect(reload(editor).cell(0, "length_m")).to_have_text("14")


def test_saving_resumes_after_signing_in_again(editor, cast, project):
    Session.objects.all().delete()
    editor.enter(0, "length_m", 14)
    with editor.page.context.expect_page() as opened:
        editor.page.get_by_role("link", name="新しいタブでログイン").click()
    sign_in = opened.value
    sign_in.locator("[name=login]").fill(cast.chief.email)
    sign_in.locator("[name=password]").fill(PASSWORD)
    sign_in.keyboard.press("Enter")
    sign_in.wait_for_url("**/projects/**")
    editor.page.evaluate("dispatchEvent(new Event('focus'))")
    editor.wait_until_saved()
    assert lengths(project) == [14, 3, 6]


def test_a_late_reply_is_marked_stale_and_gives_way_to_the_newer_one(editor):
    held = []
    editor.page.route(SAVE, lambda route: held.append(route))
    editor.enter(0, "length_m", 50)
    editor.enter(0, "length_m", 14)
    expect(editor.page.get_by_text("編集前の結果")).to_be_visible()
    with editor.page.expect_request(SAVE):
        (late,) = held
        late.continue_()
    expect(editor.page.locator("#verdict")).to_have_text("不適")
    expect(editor.page.get_by_text("編集前の結果")).to_be_visible()
    expect(editor.cell(0, "length_m")).to_have_text("14")
    held[1].continue_()
    editor.wait_until_saved()
    expect(editor.figure()).to_have_text("12.55")


def test_a_save_whose_reply_was_lost_is_no_conflict_with_oneself(editor, project):
    page = editor.page
    line = Line(page, "one-way")
    editor.enter(0, "length_m", 14)
    expect(trouble(editor)).to_be_visible()
    assert lengths(project) == [14, 3, 6]
    # Back to the design that was last acknowledged, which the server no longer has.
    line.state = "down"
    page.keyboard.press("Control+z")
    line.state = "up"
    editor.wait_until_saved()
    assert lengths(project) == [13, 3, 6]

    line.state = "one-way"
    editor.enter(1, "length_m", 4)
    expect(trouble(editor)).to_be_visible()
    line.state = "down"
    editor.enter(2, "length_m", 7)
    editor = reload(editor)
    line.state = "up"
    editor.wait_until_saved()
    assert lengths(project) == [13, 4, 7]
    expect(page.get_by_role("dialog")).to_have_count(0)


def test_a_conflict_shows_what_differs_and_loses_neither_side(editor, cast, project):
    page = editor.page
    colleague_saves(cast, project, {0: 20, 2: 9})
    editor.cell(0, "length_m").click()
    editor.paste("14\n4")
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("見本 次郎")
    assert [text.split("\t") for text in dialog.locator("tbody tr").all_inner_texts()] == [
        ["区間 A–C › 延長", "両方", "14", "20"],
        ["区間 C–D › 延長", "あなた", "4", "3"],
        ["区間 D–G › 延長", "相手", "6", "9"],
    ]
    assert serious_accessibility_faults(page) == []

    page.keyboard.press("Escape")
    editor = reload(editor)
    assert lengths(project) == [20, 3, 9]
    dialog.get_by_label("20", exact=True).check()
    editor.button("選んだ値で統合").click()
    for expected in ([20, 4, 9], [20, 3, 9], [14, 4, 6]):
        editor.wait_until_saved()
        assert lengths(project) == expected
        page.keyboard.press("Control+z")


def test_a_second_tab_neither_overwrites_the_first_nor_takes_its_unsaved_edits(editor, project):
    line = Line(editor.page, "down")
    editor.enter(0, "length_m", 14)
    expect(trouble(editor)).to_be_visible()
    second_page = editor.page.context.new_page()
    second_page.goto(editor.page.url)
    second = Editor(second_page)
    second.enter(1, "length_m", 4)
    second.wait_until_saved()
    assert lengths(project) == [13, 4, 6]
    line.state = "up"
    editor.button("選んだ値で統合").click()
    editor.wait_until_saved()
    assert lengths(project) == [14, 4, 6]


def test_the_sheet_is_reached_only_after_what_was_being_typed_is_saved(open_page, cast, project):
    editor = open_editor(open_page, cast.chief, project)
    page = editor.page
    sheet_tab = page.get_by_role("link", name="計算書", exact=True)
    line = Line(page, "down")
    editor.enter(0, "length_m", 20)
    sheet_tab.click()
    editor.button("この画面に残る").click()
    line.state = "up"

    editor.cell(0, "length_m").click()
    page.keyboard.type("14")
    sheet_tab.click()
    page.wait_for_url("**/sheet/")
    expect(page.get_by_text("12.55").first).to_be_visible()
