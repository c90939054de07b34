from django.urls import reverse
from playwright.sync_api import expect

from apps.accounts.models import Organisation
from tests.accounts.support import link_mailed_to, totp
from tests.support.browser import serious_accessibility_faults
from tests.support.cast import PASSWORD


def reach(page, heading):
    expect(page.get_by_role("heading", name=heading).first).to_be_visible()
    assert serious_accessibility_faults(page) == []


def fill(page, **by_label):
    for label, text in by_label.items():
        page.get_by_label(label).fill(text)


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def choose_password(page):
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)


def test_a_new_contractor_registers_asks_waits_and_is_told(cast, open_page):
    page = open_page()
    press(page, "工事事業者の新規登録")
    reach(page, "工事事業者の新規登録")
    fill(page, 会社名="新規設備", 氏名="新規 一郎", メールアドレス="new@example.test")
    choose_password(page)
    press(page, "登録して確認メールを受け取る")
    reach(page, "メールをご確認ください")
    page.goto(link_mailed_to("new@example.test"))
    press(page, "はい、間違いありません")
    reach(page, "ご利用の準備")
    press(page, "水道局を選んで申請する")
    page.get_by_label("水道事業者").select_option(label="見本市水道局")
    fill(page, 指定番号="第３００号", 有効期限="2099-09-29")
    press(page, "申請する")
    expect(page.get_by_role("row", name="見本市水道局 第300号")).to_contain_text("確認待ち")
    reach(page, "新規設備")

    office = open_page(cast.administrator, reverse("notices:list"))
    reach(office, "お知らせ")
    press(office, "新規設備から指定の登録申請がありました")
    reach(office, "登録申請の確認")
    press(office, "この内容で登録する")
    expect(office.get_by_role("row", name="新規設備")).to_contain_text("登録済み")

    page.goto(link_mailed_to("new@example.test"))
    press(page, "案件の一覧へ")
    page.wait_for_url("**/projects/")


def test_an_invited_reviewer_sets_up_the_required_second_factor_in_english(cast, open_page):
    office = open_page(cast.administrator, reverse("accounts:members", args=[cast.utility.id]))
    reach(office, "メンバーを招待する")
    fill(office, メールアドレス="new@example.test")
    press(office, "招待メールを送る")
    expect(office.get_by_role("heading", name="招待中")).to_be_visible()
    Organisation.objects.filter(id=cast.utility.id).update(requires_two_factor=True)

    page = open_page(None, link_mailed_to("new@example.test"))
    press(page, "English")
    reach(page, "Invitation")
    page.get_by_label("Full name").fill("Sample Reviewer")
    choose_password(page)
    press(page, "Accept and join")
    press(page, "Set up two-factor sign-in")
    reach(page, "Set up two-factor sign-in")
    page.get_by_role("textbox", name="Code").fill(totp(page.locator(".secret").inner_text()))
    press(page, "Turn on two-factor sign-in")
    reach(page, "Recovery codes")
    recovery_code = page.locator(".secret code").first.inner_text()

    press(page, "Sign out")
    fill(page, **{"E-mail address": "new@example.test", "Password": PASSWORD})
    page.keyboard.press("Enter")
    page.get_by_role("textbox", name="Code").fill(recovery_code)
    page.keyboard.press("Enter")
    page.wait_for_url("**/reviews/")
