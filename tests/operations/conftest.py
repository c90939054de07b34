import socket

import pytest

from tools.installation import Installation


@pytest.fixture
def new_site(tmp_path):
    """`new_site(name, settings)` gives an installation that is stopped after the test."""
    sites = []

    def make(name="site", settings=None, **options):
        sites.append(Installation(tmp_path / name, settings, **options))
        return sites[-1]

    yield make
    for site in reversed(sites):
        site.stop()


@pytest.fixture
def unused_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]
