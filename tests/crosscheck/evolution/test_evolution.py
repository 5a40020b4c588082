import csv
import json

import numpy as np
import pytest
from scipy import stats

import crosscheck
from crosscheck.cli.app import main
from crosscheck.evolution import histories, results
from crosscheck.evolution.statistics import Tally
from crosscheck.papers.evolution.likelihood import evidence_against_power_law
from crosscheck.storage import checkpoints as store
from numerics import Evolution

MODEL = Evolution(0.2, -0.5, 2)


@pytest.fixture
def no_figures(monkeypatch):
    monkeypatch.setattr(results, "_FIGURES", {})


def tables(folder):
    return {name: (folder / name).read_bytes() for name in results.FILES}


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def overwritten(data):
    first_numbers = data.index(b"\n", data.index(b"deaths.npy") + 100) + 1
    return data[:first_numbers] + b"?" * 8 + data[first_numbers + 8 :]


def command(*words):
    with pytest.raises(SystemExit) as stopped:
        main(["evolve", *map(str, words)])
    return stopped.value.code


def test_a_grid_holds_each_models_own_runs_whatever_the_workers():
    other, reports = Evolution(1, 1, 1), []
    grid = crosscheck.evolve(
        [MODEL, other], 200, runs={MODEL: 3, other: 1}, seed=4, workers=3, progress=lambda *done: reports.append(done)
    )
    assert [len(histories) for histories in grid.values()] == [3, 1]
    np.testing.assert_array_equal(grid[MODEL][2].census, MODEL.run(200, seed=4, realization=2).census)
    assert reports[-1] == (800, 800)


@pytest.mark.usefixtures("no_figures")
def test_an_interrupted_command_resumes_to_the_same_files(tmp_path, monkeypatch, capsys):
    words, stages, advance = ["--speciations", 700, "--runs", 2, "--workers", 1, "--out"], [], histories.advance

    def interrupted_once(history, until):
        stages.append((history.realization, history.speciations))
        if len(stages) == 3:
            raise KeyboardInterrupt
        return advance(history, until)

    assert command(*words, tmp_path / "whole") == 0
    monkeypatch.setattr(histories, "advance", interrupted_once)
    monkeypatch.setattr(store, "_SECONDS_BETWEEN_SAVES", -1)
    assert command(*words, tmp_path / "parts") == 130
    assert "The same command resumes" in capsys.readouterr().err
    assert not (tmp_path / "parts" / "runs.csv").exists()
    assert command(*words, tmp_path / "parts") == 0
    assert stages.count((0, 0)) == 1
    assert tables(tmp_path / "parts") == tables(tmp_path / "whole")


@pytest.mark.usefixtures("no_figures")
def test_a_finished_run_can_be_extended(tmp_path):
    crosscheck.evolve(MODEL, 123, out=tmp_path)
    (extended,) = crosscheck.evolve(MODEL, 300, out=tmp_path)[MODEL]
    np.testing.assert_array_equal(extended.census, MODEL.run(300).census)


@pytest.mark.usefixtures("no_figures")
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"seed": 1}, "seed 0, not 1"),
        ({"models": Evolution(0.2, -0.5, 2, tolerance=1e-3)}, "tolerance 0.0001, not 0.001"),
        ({"speciations": 50}, "speciations 100, not 50"),
    ],
)
def test_a_checkpoint_from_other_settings_is_refused_by_name(tmp_path, change, message):
    settings = {"models": MODEL, "speciations": 100, "out": tmp_path}
    crosscheck.evolve(**settings)
    with pytest.raises(ValueError, match=message):
        crosscheck.evolve(**settings | change)


@pytest.mark.usefixtures("no_figures")
def test_a_checkpoint_of_a_newer_schema_is_refused_and_kept(tmp_path, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(store, "_SCHEMA", 2)
        crosscheck.evolve(MODEL, 100, out=tmp_path)
    with pytest.raises(ValueError, match="schema 2, not 1, so a newer release"):
        crosscheck.evolve(MODEL, 100, out=tmp_path)
    assert len(list(tmp_path.glob("checkpoints/*.npz"))) == 1


@pytest.mark.usefixtures("no_figures")
def test_a_history_names_each_release_that_extended_it(tmp_path, monkeypatch):
    def extend(source, speciations):
        monkeypatch.setattr("crosscheck.storage.provenance._installed", lambda: {"source": source})
        crosscheck.evolve(MODEL, speciations, out=tmp_path)
        parts = crosscheck.load(tmp_path).data["earlier_parts"]
        return [(part["start"], part["stop"], part["versions"]["source"]) for part in parts]

    assert extend("a", 50) == extend("a", 60) == []
    with pytest.warns(UserWarning, match="source a, not b"):
        assert extend("b", 60) == extend("b", 80) == [(0, 60, "a")]
    assert extend("b", 90) == [(0, 60, "a")]
    with pytest.warns(UserWarning, match="source b, not c"):
        assert extend("c", 100) == [(0, 60, "a"), (60, 90, "b")]


@pytest.mark.usefixtures("no_figures")
@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda data: data[: len(data) // 2], overwritten],
    ids=["empty", "truncated", "overwritten"],
)
def test_a_damaged_checkpoint_is_recomputed(tmp_path, damage):
    crosscheck.evolve(MODEL, 100, out=tmp_path)
    before, (path,) = tables(tmp_path), (tmp_path / "checkpoints").iterdir()
    path.write_bytes(damaged := damage(path.read_bytes()))
    with pytest.warns(UserWarning, match="damaged"):
        crosscheck.evolve(MODEL, 100, out=tmp_path)
    assert tables(tmp_path) == before
    assert [file.read_bytes() for file in tmp_path.glob("*.damaged")] == [damaged]


def test_the_command_writes_tables_and_figures(tmp_path, capsys):
    assert command("--symmetry", "-1,0.5", "--speciations", 120, "--out", tmp_path) == 0
    history = Evolution(0.1, 0.5, 1).run(120)
    census = [row for row in rows(tmp_path / "census.csv") if row["initial_symmetry"] == "0.5"]
    assert [float(row["mean_fitness"]) for row in census] == history.census.mean_fitness.tolist()
    lifetimes = [row for row in rows(tmp_path / "lifetimes.csv") if row["setting"] == "1"]
    assert sum(int(row["censored"]) for row in lifetimes) == history.sizes[-1]
    assert sum(int(row["extinct"]) for row in lifetimes) == history.avalanches.sum()
    assert json.loads((tmp_path / "evolve.json").read_text())["schema"] == 1
    assert len(list(tmp_path.glob("*.png"))) == 9
    assert "Unsettled" in capsys.readouterr().out


@pytest.mark.usefixtures("no_figures")
def test_full_is_the_papers_grid(tmp_path):
    assert command("--full", "--speciations", 2, "--out", tmp_path) == 0
    runs = [row["initial_connectivity"] for row in rows(tmp_path / "runs.csv")]
    assert [runs.count(c) for c in ("1.0", "0.1", "0.01")] == [10, 10, 80]


@pytest.mark.usefixtures("no_figures")
@pytest.mark.filterwarnings("default::RuntimeWarning")
def test_unsettled_relaxations_are_reported(tmp_path, capsys):
    assert command("--tolerance", "1e-2,1e-12", "--max-steps", 2, "--speciations", 9, "--out", tmp_path) == 0
    assert [row["unsettled"] for row in rows(tmp_path / "runs.csv")] == ["0", "9"]
    assert "9 of 18 relaxations did not settle" in capsys.readouterr().err
    assert (tmp_path / "size-by-tolerance.png").exists()


@pytest.mark.parametrize("words", [("--symmetry", "2"), ("--pressure", "high"), ("--tolerance", "1e-4,0")])
def test_bad_input_is_refused_before_anything_is_written(tmp_path, capsys, words):
    assert command(*words, "--out", tmp_path / "out") == 2
    assert words[0][2:] in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_survival_allows_for_censoring():
    values, censored = np.array([0, 1, 1, 2, 3, 3, 5]), np.array([0, 0, 1, 0, 1, 0, 0], dtype=bool)
    tally = Tally.of(values, censored)
    expected = stats.ecdf(stats.CensoredData.right_censored(values, censored)).sf.evaluate(tally.values - 0.5)
    np.testing.assert_allclose(tally.share_reaching(), expected)


@pytest.mark.parametrize(
    ("law", "least", "is_power_law"),
    [
        (stats.zipf(1.3), 1, True),
        (stats.zipf(1.3), 100, True),
        (stats.zipf(3), 2, True),
        (stats.geom(0.002), 100, False),
        (stats.geom(0.6), 1, False),
    ],
)
def test_the_likelihoods_tell_a_power_law_from_an_exponential_despite_censoring(law, least, is_power_law):
    random = np.random.default_rng(0)
    for _ in range(5):
        values, ages = law.rvs(5000, random_state=random), random.integers(1, 3000, 5000)
        ratio = evidence_against_power_law(Tally.of(np.minimum(values, ages), values > ages), least)
        assert ratio < 0 if is_power_law else ratio > 0


def test_too_few_counts_favour_neither_law():
    assert np.isnan(evidence_against_power_law(Tally.of([1, 2, 3]), 1))
