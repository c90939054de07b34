from playwright.sync_api import expect

from tests.support.editor import saved_document


def every_kind_of_edit(editor):
    page = editor.page

    def command(name, row=2):
        editor.cell(row, "to").click()
        editor.button(name).click()

    def type_slowly():
        editor.cell(1, "length_m").click()
        page.keyboard.type("1")
        # The first digit is calculated before the second comes, yet both are one step.
        expect(editor.cell(1, "figure:loss_m")).to_have_text("0.13")
        page.keyboard.type("2\n")

    def apply_sizes():
        editor.button("口径を提案").click()
        editor.button("この口径に変更").click()

    def suggest_in_use():
        editor.button("同時使用を自動で選ぶ").first.click()
        expect(page.locator("#message")).to_contain_text("同時使用にしました")

    def paste():
        editor.cell(3, "length_m").click()
        editor.paste("5\t1\n6\t2")

    def in_tab(name, edit):
        editor.tab(name)
        edit()

    return [
        type_slowly,
        apply_sizes,
        lambda: editor.enter(0, "to", "X"),
        lambda: editor.enter(2, "fixtures", "シャワー"),
        lambda: editor.enter(0, "count", 3, "器具類"),
        paste,
        lambda: editor.button("下へコピー").first.click(),
        lambda: in_tab("給水用具", lambda: editor.cell(0, "in_use", "給水用具").click()),
        suggest_in_use,
        lambda: in_tab("区間", lambda: command("区間を分割")),
        lambda: command("枝を複製"),
        lambda: command("分岐を追加"),
        lambda: command("行を挿入"),
        lambda: command("行を削除"),
        lambda: command("枝ごと削除"),
        lambda: page.get_by_label("設計水圧").press_sequentially("0.2\n"),
        lambda: in_tab("受水槽", editor.button("受水槽を追加").click),
        editor.button("この受水槽を削除").click,
        lambda: in_tab("条件", page.get_by_label("有害な薬品を取り扱う").check),
    ]


def test_each_kind_of_edit_is_one_step_of_undo_and_redo(editor, project):
    def saved():
        editor.wait_until_saved()
        return saved_document(project)

    states = [saved()]
    for edit in every_kind_of_edit(editor):
        edit()
        assert saved() != states[-1], len(states)
        states.append(saved())
    for state in reversed(states[:-1]):
        editor.page.keyboard.press("Control+z")
        assert saved() == state
    expect(editor.button("元に戻す")).to_be_disabled()
    for _state in states[1:]:
        editor.page.keyboard.press("Control+y")
    assert saved() == states[-1]


def test_escape_takes_back_what_was_calculated_while_typing(editor):
    editor.cell(0, "length_m").click()
    editor.page.keyboard.type("50")
    expect(editor.page.locator("#verdict")).to_have_text("不適")
    editor.page.keyboard.press("Escape")
    expect(editor.figure()).to_have_text("12.38")
    expect(editor.button("元に戻す")).to_be_disabled()
