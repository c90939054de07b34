import io

from playwright.sync_api import expect
from pypdf import PdfReader

from apps.rulebooks.editions import edition_rules
from apps.rulebooks.models import Edition
from tests.support.browser import serious_accessibility_faults


def test_an_administrator_revises_the_book_without_touching_a_file(cast, open_page):
    page = open_page(cast.administrator, "/rulebooks/")
    faults = []

    def go(name, role="link"):
        faults.extend(serious_accessibility_faults(page))
        page.get_by_role(role, name=name).first.click()
        page.wait_for_load_state()

    def save():
        page.get_by_role("button", name="改訂案に保存").click()
        expect(page.get_by_text("改訂案に保存しました")).to_be_visible()

    go("改訂案を作る", "button")
    go("口径と単価")
    page.get_by_label("13 mm: 単価", exact=False).first.fill("３００")
    page.keyboard.press("Enter")
    page.keyboard.type("450")
    page.once("dialog", lambda leaving: leaving.dismiss())
    page.get_by_role("link", name="目次").click()
    save()

    go("目次")
    go("計算書の様式と名称")
    page.get_by_label("様式番号").fill("様式第7号")
    preview = page.get_by_role("link", name="計算書の見本を見る")
    expect(preview).to_be_hidden()
    save()
    pdf = page.request.get(preview.get_attribute("href")).body()
    assert "様式第7号" in "".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())

    go("未確認の値")
    page.get_by_label("増圧給水設備の値をすべてチェック").first.check()
    page.get_by_role("button", name="チェックした値を確認済みにする").click()
    expect(page.get_by_text("2件の値を確認済みにしました")).to_be_visible()
    go("計算例で試す")
    expect(page.get_by_role("cell", name="12.38")).to_have_count(2)
    go("変更点の確認と公開")
    expect(page.get_by_role("cell", name="様式第7号")).to_be_visible()
    go("公開する", "button")
    expect(page.get_by_text("第2版を公開しました")).to_be_visible()

    rules = edition_rules(Edition.objects.in_force(cast.utility.id).id)
    assert (rules.prices[13], rules.prices[20], rules.form.number) == (300, 450, "様式第7号")
    assert faults + serious_accessibility_faults(page) == []
