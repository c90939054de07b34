import pytest

from tests.support.editor import empty_the_draft, open_editor


@pytest.fixture
def editor(open_page, cast, project):
    """The two-storey house. Its rows are A–C, C–D, D–G, C–L, G–O, D–J and J–S."""
    return open_editor(open_page, cast.chief, project)


@pytest.fixture
def empty_editor(open_page, cast, project):
    empty_the_draft(project)
    return open_editor(open_page, cast.chief, project)
