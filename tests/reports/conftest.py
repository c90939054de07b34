import pytest


@pytest.fixture
def without_pango(tmp_path, monkeypatch):
    """In processes started from now on, importing WeasyPrint fails as it does without Pango."""
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libpango-1.0-0')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
