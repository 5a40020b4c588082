import pytest


@pytest.fixture
def scratch_folder(tmp_path, monkeypatch):
    """Commands write here, and draw nothing: figures would take most of the time."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("crosscheck.evolution.results._FIGURES", {})
    for drawing in ("crosscheck.report.page.picture", "crosscheck.display.figures.canvas.picture"):
        monkeypatch.setattr(drawing, lambda *_: b"")
