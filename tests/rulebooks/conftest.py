import pytest

from apps.accounts.models import Role
from tests.rulebooks.pages import draft_of
from tests.support.cast import make_member


@pytest.fixture
def draft(cast):
    return draft_of(cast)


@pytest.fixture
def colleague(cast):
    return make_member(cast.utility, Role.ADMINISTRATOR, "second-administrator", "見本 同僚")
