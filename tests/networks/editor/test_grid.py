"""The table as a spreadsheet: keys, the IME, the clipboard, and the commands on the tree."""

from playwright.sync_api import expect

from apps.networks.models import Draft
from benchmarks.trees import chain
from config.paths import FIXTURES_DIR
from tests.support.cast import make_project
from tests.support.editor import open_editor, saved_document


def active_cell(editor):
    return editor.page.evaluate("document.activeElement.ariaLabel")


def house_as_copied():
    return (FIXTURES_DIR / "examples" / "house-two-storey.csv").read_text("utf-8").replace(",", "\t")


def test_a_composition_starts_in_a_cell_at_rest_and_its_enter_stays_there(editor, project):
    page = editor.page
    devtools = page.context.new_cdp_session(page)
    key = {"type": "rawKeyDown", "windowsVirtualKeyCode": 229}

    def compose(text):
        devtools.send("Input.dispatchKeyEvent", {**key, "key": "Process"})
        devtools.send(
            "Input.imeSetComposition", {"text": text, "selectionStart": len(text), "selectionEnd": len(text)}
        )

    def confirm(text):
        devtools.send("Input.dispatchKeyEvent", {**key, "key": "Enter", "windowsVirtualKeyCode": 13})
        devtools.send("Input.insertText", {"text": text})
        # Safari sends the key after the composition has ended.
        devtools.send("Input.dispatchKeyEvent", {**key, "key": "Enter"})

    editor.cell(1, "fixtures").click()
    for text in ("ｓ", "せ", "せんめん"):
        compose(text)
    expect(page.locator(".cell-input.editing")).to_have_value("せんめん")
    confirm("洗面")
    assert active_cell(editor) == "区間 2行目 給水用具 下流の節点に置く"
    expect(page.locator(".cell-input.editing")).to_have_value("洗面")
    page.keyboard.press("Enter")
    expect(editor.cell(1, "fixtures")).to_have_text("洗面器")

    for row, column, typed in (
        (0, "diameter_mm", "φ２５"),
        (1, "length_m", "４。５ｍ"),
        (2, "rise_m", "ー０．５"),
    ):
        editor.cell(row, column).click()
        compose(typed)
        confirm(typed)
        page.keyboard.press("Enter")
    editor.wait_until_saved()
    first, second, third = saved_document(project)["sections"][:3]
    assert (first["diameter_mm"], second["length_m"], third["rise_m"]) == (25, 4.5, -0.5)


def test_a_table_is_pasted_with_its_headings_or_without(empty_editor):
    editor = empty_editor
    _headings, rows = house_as_copied().split("\n", 1)
    reordered = "\n".join("\t".join(line.split("\t")[::-1]) for line in house_as_copied().splitlines())
    for text in (house_as_copied(), rows, f"水理計算書\n\n{reordered}"):
        editor.cell(0, "from").click()
        editor.paste(text.replace("\n", "\r\n"))
        expect(editor.page.locator("#editor:not([data-pending]) [data-figure=required_head_m]")).to_have_text(
            "12.38"
        )
        expect(editor.cell(6, "fixtures")).to_have_text("○大便器(洗浄水槽)=12L/min")
        if text.startswith("水理計算書"):
            expect(editor.page.get_by_role("dialog")).to_contain_text("表題")
            editor.page.keyboard.press("Escape")
        editor.page.keyboard.press("Control+z")
        expect(editor.page.locator("#verdict")).to_have_text("区間が未入力")

    editor.paste("上流\t下流\t口径\t延長\nA\tB\t二十\t3")
    expect(editor.page.get_by_role("dialog")).to_contain_text("二十")


def test_ranges_are_copied_pasted_filled_and_cleared(editor, project):
    page, press = editor.page, editor.page.keyboard.press

    def column(key):
        editor.wait_until_saved()
        return [section.get(key) for section in saved_document(project)["sections"]]

    editor.cell(0, "diameter_mm").click()
    editor.paste("２５\t10m\r\n30\t11\r\n")
    assert (column("diameter_mm")[:3], column("length_m")[:3]) == ([25, 30, 20], [10, 11, 6])

    press("Control+c")
    assert page.evaluate("navigator.clipboard.readText()").splitlines() == ["25\t10", "30\t11"]

    editor.cell(1, "length_m").click()
    for keys in ("Shift+ArrowDown", "Shift+ArrowDown", "Control+d"):
        press(keys)
    assert column("length_m") == [10, 11, 11, 11, 3, 9.5, 1]

    editor.cell(3, "rise_m").drag_to(editor.cell(5, "rise_m"))
    page.keyboard.type("0.5")
    press("Control+Enter")
    assert column("rise_m") == [1.5, None, None, 0.5, 0.5, 0.5, 1]
    press("Delete")
    assert column("rise_m") == [1.5, None, None, None, None, None, 1]

    editor.cell(7, "from").click()
    editor.paste("G\tX\t13\t2\t1\tエルボ\t散水栓\nG\tY\t13\t2")
    assert column("fittings")[7:] == [[{"kind": "elbow_90"}, {"kind": "faucet"}], None]
    assert saved_document(project)["fixtures"][-1] == {"node": "X", "kind": "garden_tap"}


def test_fittings_are_picked_from_the_books_list_with_their_values(editor, project):
    page, press = editor.page, editor.page.keyboard.press
    editor.cell(1, "fittings").click()
    page.locator(".cell-arrow:visible").click()
    elbow = page.get_by_role("option", name="90°エルボ")
    expect(elbow).to_contain_text("0.75 m")
    elbow.click()
    elbow.click()
    page.keyboard.type("gate")
    for key in ("ArrowDown", "Enter", "Enter"):
        press(key)
    editor.wait_until_saved()
    picked = [{"kind": "tee_run"}, {"kind": "elbow_90", "count": 2}, {"kind": "gate_valve"}]
    assert saved_document(project)["sections"][1]["fittings"] == picked
    assert active_cell(editor) == "区間 3行目 器具類"


def test_a_click_on_another_section_leaves_a_half_typed_fitting_with_its_own(editor, project):
    editor.cell(0, "count", "器具類").click()
    editor.page.keyboard.type("2")
    editor.cell(1, "length_m").click()
    editor.wait_until_saved()
    first, second = saved_document(project)["sections"][:2]
    assert (first["fittings"][0], second["fittings"]) == ({"kind": "tap", "count": 2}, [{"kind": "tee_run"}])


def test_the_commands_on_the_tree(editor, project):
    def pipes():
        editor.wait_until_saved()
        return " ".join(
            f"{section['from']}-{section['to']}" for section in saved_document(project)["sections"]
        )

    editor.enter(1, "to", "台所")
    assert pipes() == "A-C C-台所 台所-G C-L G-O 台所-J J-S"
    assert {"node": "台所", "kind": "kitchen_sink", "flow_lpm": 12} in saved_document(project)["fixtures"]

    editor.cell(6, "to").click()
    editor.button("区間を分割").click()
    assert pipes() == "A-C C-台所 台所-G C-L G-O 台所-J J-T T-S"
    assert saved_document(project)["sections"][7]["fittings"] == [{"kind": "faucet"}]

    editor.cell(5, "to").click()
    editor.button("枝を複製").click()
    assert pipes() == "A-C C-台所 台所-G C-L G-O 台所-J J-T T-S 台所-K K-U U-V"
    expect(editor.figure("design_flow_lpm")).to_have_text("44")

    editor.cell(9, "to").click()
    for keys in ("Control+-", "Shift+Space", "Control+-"):
        editor.page.keyboard.press(keys)
    assert pipes().endswith("台所-K K-V")
    editor.cell(8, "to").click()
    editor.button("枝ごと削除").click()
    assert pipes().endswith("J-T T-S")
    expect(editor.figure("design_flow_lpm")).to_have_text("32")

    editor.cell(0, "from").click()
    editor.button("節点名を変更").click()
    editor.page.get_by_label("新しい名前").fill("C")
    editor.page.keyboard.press("Enter")
    expect(editor.page.get_by_role("dialog")).to_contain_text("節点 C はすでにあります。")
    editor.page.get_by_label("新しい名前").fill("本管")
    editor.page.keyboard.press("Enter")
    assert pipes().startswith("本管-C ")


def test_twenty_thousand_sections_open_with_only_the_rows_in_view_drawn(open_page, cast):
    project = make_project(cast, "booster-ten-storeys")
    Draft.objects.filter(project=project).update(document=chain(20_000))
    editor = open_editor(open_page, cast.chief, project)
    editor.page.keyboard.press("Control+ArrowDown")
    expect(editor.cell(19_999, "to")).to_have_text("N20000")
    expect(editor.cell(19_999, "figure:flow_lpm")).to_have_text("20.0")
    assert editor.page.locator("[role=row]").count() < 60
