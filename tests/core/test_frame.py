import pytest
from django.db import DatabaseError, connection, transaction

from apps.accounts.models import Organisation
from apps.rulebooks.models import Edition
from tests.support.browser import serious_accessibility_faults


def test_a_visitor_lands_on_the_sign_in_page_in_either_language(open_page):
    page = open_page()
    assert page.get_by_role("heading", name="ログイン").is_visible()
    assert serious_accessibility_faults(page) == []
    page.get_by_role("button", name="English").click()
    page.get_by_role("heading", name="Sign in").wait_for()


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE rulebooks_edition SET number = 2",
        "DELETE FROM rulebooks_edition",
        "TRUNCATE rulebooks_edition CASCADE",
    ],
)
def test_the_database_refuses_to_alter_a_frozen_row(db, statement):
    utility = Organisation.objects.create(kind="utility", name="見本市水道局")
    Edition.objects.create(utility=utility, number=1, effective_from="2020-04-01", document={})
    connection.check_constraints()
    with pytest.raises(DatabaseError, match="Cannot"), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(statement)
    assert Edition.objects.get().number == 1
