import json
import math
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import crosscheck
import theory
from crosscheck import ModelFile, load, table
from crosscheck.storage.files import as_json
from crosscheck.storage.models import exact_model
from crosscheck.storage.provenance import provenance, versions
from tests.crosscheck.commands import command

pytestmark = pytest.mark.usefixtures("scratch_folder")

THIRDS = [["1/3", "0", "1"], ["0", "1/3", "1"], ["1/6", "1/6", "1"]]
MEASUREMENT = {"name": "m", "estimate": None, "interval": [None, 2], "verdict": "inconclusive"}


def stored(name, data):
    Path(name).write_text(json.dumps(data))
    return name


@pytest.fixture
def trajectory():
    Path("game.csv").write_text(",=hawk,dove\n=hawk,-1/3,4\ndove,0,2\n")
    assert command("simulate game.csv --growth 1/7 --start 0.5,0 --points 3 --until 1 --log --seed 3") == 0
    return Path("simulation")


def test_an_analysis_keeps_its_continuum_its_rows_and_its_floats():
    analysis = crosscheck.analyze(theory.Replicator(THIRDS), starts=3, seed=2)
    Path("any name").write_text(as_json(analysis.as_dict()), encoding="utf-16")  # as PowerShell redirects
    result = load("any name")
    assert result.model.equilibria() == list(analysis.equilibria)
    assert table(result).items() >= table(analysis).items()
    assert (result.data["matrix"][0], result.data["starts"], result.data["seed"]) == ([1 / 3, 0, 1], 3, 2)
    assert result.data["versions"] == versions()


numbers = st.fractions() | st.integers(-5000, 5000).map(lambda power: Fraction(10) ** power)
pairs = st.tuples(numbers, numbers)


@given(st.tuples(pairs, pairs), st.none() | pairs)
def test_any_model_comes_back_exactly(matrix, growth):
    source = ModelFile(("a", "b"), matrix, growth)
    back = exact_model(json.loads(as_json(provenance("analyze", {}, model=source)))["exact_model"])
    assert back.__getstate__() == source.model.__getstate__()


def test_a_trajectory_can_be_made_again_from_its_record(trajectory):
    result = load(trajectory)
    assert repr(result.model) == "theory.LotkaVolterra([1/7, 1/7], [[-1/3, 4], [0, 2]])"
    assert result.data.items() >= {"start": [0.5, 0], "until": 1, "points": 3, "seed": 3, "max_steps": 10**6}.items()
    rows = table(load(trajectory / "trajectory.csv"))
    assert list(rows) == ["status", "time", "=hawk", "dove", "scale"]
    assert (rows["=hawk"][0], rows["dove"][0], rows["scale"][0]) == (pytest.approx(math.log10(0.5)), -math.inf, "log10")


def test_a_table_is_paired_only_with_its_own_record(trajectory):
    Path("simulation/older.csv").write_text("time,0\n0,1\n")
    assert (load("simulation/older.csv").data, table(load("simulation/older.csv"))["x0"]) == ({}, [1])
    (trajectory / "trajectory.json").rename("simulation/moved.json")
    with pytest.raises(ValueError, match=r"its table is missing; put moved\.csv beside it"):
        table(load("simulation/moved.json"))
    (trajectory / "trajectory.csv").rename("simulation/moved.csv")
    assert table(load("simulation/moved.json")) == table(load("simulation/moved.csv"))


def test_a_report_has_the_rows_of_its_results():
    assert command("report replicator.two") == 0
    live, rows = table(crosscheck.check("replicator.two-species")), table(load("report"))
    assert {name: rows[name] for name in live} == live


def test_unknown_keys_reach_the_rows():
    claims = [
        {"id": "a", "verdict": "proved", "reason": "outer", "measurements": [MEASUREMENT | {"reason": [1, 2]}]},
        {"id": "b", "verdict": "proved", "grounds": "decided", "measurements": []},
    ]
    result = load(stored("results.json", {"schema": 1, "claims": claims, "novel": 7}))
    rows = table(result)
    assert (rows["reason"], rows["measurement_reason"]) == (["outer", None], [(1, 2), None])
    assert (rows["grounds"], rows["low"], result.data["novel"]) == ([None, "decided"], [-math.inf, None], 7)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.json", '{"schema": 2, "claims": []}', "schema 2, and this release reads up to 1; upgrade"),
        ("a.json", '{"schema": 1, "command": "dance"}', "no command 'dance'; upgrade"),
        ("a.json", '{"schema": 1}', "no command writes such a file"),
        ("a.json", "[[0, 1], [1, 0]]", "states no schema"),
        ("a.json", '{"schema": 1, "cla', "not JSON"),
        ("a.json", "[" * 100_000, "not JSON"),
        ("a.json", '{"schema": 1, "claims": [7]}', "not as its command wrote it"),
        ("a.csv", "0,1\n1,0\n", "no command writes such a table"),
        ("a.csv", "", "no command writes such a table"),
        ("a.csv", "time,a\n0,1\n2", "line 3 of a.csv has 1 of 2 cells"),
        ("index.html", "<html>", "the folder that a command wrote"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_no_result_is_refused_with_its_cause(name, content, message):
    Path(name).write_text(content)
    with pytest.raises(ValueError, match=message):
        table(load(name))


def test_a_folder_must_hold_one_finished_result():
    def refusal(path="."):
        with pytest.raises(ValueError, match=r".") as caught:
            load(path)
        return str(caught.value)

    assert "cannot read nowhere" in refusal("nowhere")
    assert "holds no result" in refusal()
    Path("checkpoints").mkdir()
    assert "unfinished" in refusal()
    stored("analysis.json", {}), stored("results.json", {})
    assert "several results" in refusal()


def test_a_damaged_folder_says_what_it_lacks(tmp_path):
    folder = shutil.copytree(Path(__file__).parents[2] / "released/stored/finished/evolve", tmp_path / "moved")
    census = folder / "census.csv"
    census.write_bytes(census.read_bytes()[:-3])
    with pytest.warns(UserWarning, match="census.csv ends within a line"):
        crosscheck.load(folder)
    census.unlink()
    with pytest.raises(ValueError, match=r"put census\.csv beside it"):
        crosscheck.table(crosscheck.load(folder))
    assert len(crosscheck.table(crosscheck.load(folder / "runs.csv"))["setting"]) == 2
    (folder / "evolve.json").unlink()
    with pytest.raises(ValueError, match=r"give the file.*'runs\.csv'"):
        crosscheck.load(folder)
