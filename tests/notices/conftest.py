from types import SimpleNamespace

import pytest

from apps.accounts.models import User


@pytest.fixture
def queued_mail(settings):
    """The product's mail backend, which Django replaces in tests."""
    settings.EMAIL_BACKEND = "apps.notices.backend.QueuedEmailBackend"


@pytest.fixture
def people(db):
    return SimpleNamespace(
        chief=User.objects.create_user("chief@example.test", name="見本 太郎"),
        staff=User.objects.create_user("staff@example.test", name="見本 次郎"),
    )
