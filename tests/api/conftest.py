from tests.routes.fixtures import world as world
