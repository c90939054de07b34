import pytest
from django.core.cache import cache


@pytest.fixture(autouse=True)
def _forget_attempts(db):
    """Django does not empty the cache's table after a transactional test."""
    cache.clear()
