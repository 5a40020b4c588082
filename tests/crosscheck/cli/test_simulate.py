import json
from pathlib import Path

import numpy as np
import pytest

import numerics
from crosscheck.display.figures.time_series import outline
from tests.crosscheck.commands import assert_refused, rows


def test_simulate_writes_a_table_and_a_plot(crosscheck):
    assert crosscheck("simulate", "game.csv", "--start", "1/10,0.9", "--points", 3)[0] == 0
    header, first, _, last = rows("simulation/trajectory.csv")
    assert header == ["time", "hawk", "dove"]
    assert [float(cell) for cell in first + last] == pytest.approx([0, 0.1, 0.9, 100, 2 / 3, 1 / 3], abs=1e-6)
    assert Path("simulation/trajectory.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.filterwarnings("always::RuntimeWarning")
def test_a_run_that_blows_up_keeps_what_it_has_and_says_so(crosscheck):
    status, _, err = crosscheck("simulate", "game.csv", "--growth", 1)
    assert (status, json.loads(Path("simulation/trajectory.json").read_text())["status"]) == (1, "diverged")
    assert "Warning: Not every system" in err
    assert "nan" not in Path("simulation/trajectory.csv").read_text()


def test_output_never_replaces_an_input(crosscheck):
    Path("game.csv").rename("trajectory.csv")
    status, _, err = crosscheck("simulate", "trajectory.csv", "--out", ".")
    assert (status, rows("trajectory.csv")[0]) == (2, ["", "hawk", "dove"])
    assert "also an input" in err


def test_a_failed_write_leaves_the_old_output_whole(crosscheck, monkeypatch):
    crosscheck("simulate", "game.csv")
    before = {path: path.read_bytes() for path in Path("simulation").iterdir()}

    def full_disk(_):
        raise OSError("No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    assert crosscheck("simulate", "game.csv", "--until", 5)[0] == 2
    assert {path: path.read_bytes() for path in Path("simulation").iterdir()} == before


def test_figures_of_another_run_are_named_and_kept(crosscheck):
    Path("simulation").mkdir()
    Path("simulation/old.png").touch()
    assert "not from this run: old.png" in crosscheck("simulate", "game.csv")[2]
    assert Path("simulation/old.png").exists()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("simulate game.csv --start 1,1", "divide it by its sum"),
        ("simulate game.csv --start a,b", "--start"),
        ("simulate game.csv --until nan", "positive time"),
        ("simulate game.csv --start 1e-400,1", "rounded to zero"),
        ("simulate game.csv --points 16000000", "the limit for 2 species is 10,000,000"),
    ],
)
def test_bad_input_exits_with_2_and_names_its_cause(crosscheck, command, message):
    assert_refused(crosscheck(*command.split()), message)


def test_a_table_written_in_pieces_is_the_same(crosscheck, monkeypatch):
    crosscheck("simulate", "game.csv", "--points", 11, "--out", "whole")
    monkeypatch.setattr("crosscheck.cli.simulate._CELLS_AT_ONCE", 6)
    crosscheck("simulate", "game.csv", "--points", 11, "--out", "pieces")
    assert rows("pieces/trajectory.csv") == rows("whole/trajectory.csv")


def test_the_outline_of_a_long_run_keeps_a_brief_peak_and_dip():
    logs = np.zeros((100_000, 2))
    logs[12_345], logs[90_000:] = [5, -7], np.nan
    drawn = outline(numerics.Run(np.arange(100_000.0), logs, "diverged", 9e4, 1))
    assert len(drawn.times) < 10_000
    assert (drawn.log_states[:, 0].max(), drawn.log_states[:, 1].min()) == (5, -7)
    assert drawn.times[drawn.log_states[:, 0].argmax()] == pytest.approx(12_345, abs=50)
