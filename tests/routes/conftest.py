import pytest

from tests.routes.fixtures import world as world
from tests.routes.visits import Visits


@pytest.fixture(scope="module")
def visits(world):
    return Visits(world)
