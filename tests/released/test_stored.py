"""What users stored opens whole. Commit 454218a wrote stored/finished and stored/interrupted from stored/inputs."""

import csv
import json
import shutil
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sympy
from pandas.testing import assert_frame_equal

import crosscheck
import numerics
from crosscheck.storage.checkpoints import FIRST_RELEASE
from numerics.tasks import versions
from tests.crosscheck.commands import command
from tests.crosscheck.conftest import scratch_folder  # noqa: F401

STORED = Path(__file__).with_name("stored")
FINISHED = STORED / "finished"
RELEASE = dict(zip(("replicator-crosscheck", "source"), FIRST_RELEASE.split("+"), strict=True))


@pytest.fixture
def interrupted(scratch_folder):  # noqa: F811
    shutil.copytree(STORED / "interrupted", ".", dirs_exist_ok=True)
    shutil.copy(STORED / "inputs/claims.py", ".")


def made_by_the_release(parts, *keys):
    assert all(part["versions"].items() >= RELEASE.items() for part in parts)
    return [tuple(part[key] for key in keys) for part in parts]


@pytest.mark.filterwarnings("ignore:.*only as floats")
@pytest.mark.parametrize("file", sorted(FINISHED.glob("*/*.json")), ids=lambda file: file.parent.name)
def test_a_record_opens_whole_from_its_file_and_its_folder(file):
    result = crosscheck.load(file)
    assert result.data == json.loads(file.read_text())
    assert set(result.tables) == {table.stem for table in file.parent.glob("*.csv")}
    assert crosscheck.table(result) == crosscheck.table(crosscheck.load(file.parent)) != {}


@pytest.mark.parametrize("file", sorted(FINISHED.glob("*/*.csv")), ids=lambda file: file.name)
def test_a_table_opens_with_every_cell_and_its_record(file):
    result = crosscheck.load(file)
    _, *written = csv.reader(file.read_text().splitlines())
    columns = [column for name, column in crosscheck.table(result).items() if name != "status"]
    assert [["" if cell is None else str(cell) for cell in row] for row in zip(*columns, strict=True)] == written
    assert result.data["schema"] == 1


@pytest.mark.parametrize("name", ["hares", "traits"])
def test_an_analysis_of_short_decimals_has_its_exact_model(name):
    with warnings.catch_warnings(action="error"):
        result = crosscheck.load(FINISHED / name)
    source = crosscheck.read_model(STORED / f"inputs/{name}.csv")
    assert (repr(result.model), result.species) == (repr(source.model), source.species)


def test_an_analysis_whose_floats_lost_its_model_says_so_and_keeps_its_findings():
    with pytest.warns(UserWarning, match=r"4 numbers in it, such as 0\.3333333333333333, may have been rounded"):
        result = crosscheck.load(FINISHED / "thirds")
    assert 1 in crosscheck.table(result)["dimension"]
    assert result.model.payoff[0, 0] != sympy.Rational(1, 3)


def test_a_trajectory_has_its_names_and_says_that_it_has_no_model():
    result = crosscheck.load(FINISHED / "simulate")
    assert list(crosscheck.table(result)) == ["status", "time", "hare", "=lynx"]
    with pytest.raises(ValueError, match="stored without its model"):
        _ = result.model


@pytest.mark.usefixtures("interrupted")
def test_an_ensemble_resumes(capsys):
    assert command("ensemble full --species 8 --sweep centre=0,1 --samples 1500 --until 10 --points 3") == 0
    resumed, whole = crosscheck.load("ensemble"), crosscheck.load(FINISHED / "ensemble")
    assert made_by_the_release(resumed.data["earlier_parts"], "value", "start", "stop") == [(0, 0, 1500), (1, 0, 744)]
    assert capsys.readouterr().err.count("work of other versions") == 1
    assert_frame_equal(*(pd.DataFrame(crosscheck.table(result)) for result in (resumed, whole)))


@pytest.mark.usefixtures("interrupted")
def test_an_evolution_resumes(capsys):
    with np.load("evolve/checkpoints/setting-0-run-0.npz") as stored:
        steps = stored["steps"].tolist()
    assert command("evolve --connectivity 0.5 --speciations 600 --runs 2") == 0
    assert "work of other versions" in capsys.readouterr().err
    parts = crosscheck.load("evolve").data["earlier_parts"]
    assert made_by_the_release(parts, "run", "start", "stop") == [(0, 0, len(steps))]
    ((history, _),) = crosscheck.evolve(numerics.Evolution(0.5, -1, 1), 600, runs=2, out="evolve").values()
    assert (history.speciations, history.steps[: len(steps)].tolist()) == (600, steps)


@pytest.mark.usefixtures("interrupted")
def test_a_report_resumes(capsys):
    """Its fingerprints cover the libraries, so with others the work is done again, and the command says so."""
    as_then = {"numpy": "2.4.6", "scipy": "1.17.1", "numba": "0.68.1", "Python": "3.11"}.items() <= versions().items()
    assert command("report --claims claims.py") == 0
    resumed, whole = crosscheck.load("report"), crosscheck.table(crosscheck.load(FINISHED / "report"))
    assert crosscheck.table(resumed)["estimate"] == [whole["estimate"][whole["claim"].index("my.half")]]
    assert made_by_the_release(resumed.data["earlier_parts"], "claim", "results") == [("my.half", 2)] * as_then
    assert ("rests in part on" if as_then else "Not used") in capsys.readouterr().err
