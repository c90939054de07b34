"""A contractor's first day: from the list to the editor, and a spreadsheet in and out."""

from playwright.sync_api import expect

from tests.networks.files.tables import HOUSE, RULES, opened
from tests.projects.test_attachments import pdf
from tests.support.browser import serious_accessibility_faults


def choose_file(page, name, content):
    page.set_input_files(
        "[name=file]", {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    )


def test_a_name_and_one_click_open_a_house_that_passes(cast, open_page):
    page = open_page(cast.staff, "/")
    assert serious_accessibility_faults(page) == []
    page.get_by_role("link", name="新しい案件").click()
    expect(page.get_by_label("各階の戸数", exact=True)).to_be_hidden()
    assert serious_accessibility_faults(page) == []
    page.get_by_label("工事名").fill("見本邸 新築工事")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_have_text("適合")

    page.get_by_role("link", name="概要").click()
    page.get_by_role("link", name="調査結果を記入").click()
    road = page.get_by_role("group", name="道路の状況")
    road.get_by_label("確認済み").check()
    road.get_by_role("textbox").fill("市道、幅員 6 m")
    assert serious_accessibility_faults(page) == []
    page.get_by_role("button", name="保存").click()
    expect(page.get_by_text("12 項目中 1 項目を記入済み")).to_be_visible()
    choose_file(page, "案内図.pdf", pdf())
    page.get_by_role("button", name="添付する", exact=True).click()
    expect(page.get_by_role("link", name="案内図.pdf")).to_be_visible()
    assert serious_accessibility_faults(page) == []


def test_a_table_is_previewed_imported_and_exported_again(cast, open_page):
    page = open_page(cast.staff, "/projects/new/")
    page.get_by_label("工事名").fill("見本邸")
    page.get_by_label("ファイルから読み込む").check()
    choose_file(page, "見本.csv", HOUSE.replace("9.5", "約9").encode("cp932"))
    page.get_by_role("button", name="内容を確認する").click()
    expect(page.get_by_role("alert")).to_contain_text("7行目 D列「延長(m)」")
    choose_file(page, "見本.csv", HOUSE.encode("cp932"))
    page.get_by_role("button", name="内容を確認する").click()
    expect(page.get_by_text("12.38 m")).to_be_visible()
    assert serious_accessibility_faults(page) == []
    page.get_by_role("button", name="作成して設計を始める").click()

    page.get_by_role("link", name="入出力・材料").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Excel", exact=True).click()
    assert download.value.suggested_filename == "見本邸.xlsx"
    assert opened(download.value.path().read_bytes()).check(RULES).required_head_m == 12.38
    assert serious_accessibility_faults(page) == []
