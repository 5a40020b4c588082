import base64
import csv
import json
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import numerics
from crosscheck.cli.app import main
from crosscheck.display.pages import mathml

AWKWARD = ["<b>", "$a^$", "[red]", "=1+1"]
CLAIMS = '''
from crosscheck import claim, proportion

@claim("my.coin")
def coin(trial):
    """A <b>fair</b> coin costs $1 or $^2."""
    yield proportion("[red] $^$", [True, False] * trial.samples(5000), predicted={predicted}, margin=0.05)
'''


@pytest.fixture
def crosscheck(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("game.csv").write_text(",hawk,dove\nhawk,-1,4\ndove,0,2\n")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return stop.value.code, *capsys.readouterr()

    return run


def rows(path):
    with Path(path).open(newline="") as file:
        return list(csv.reader(file))


def test_help_loads_nothing_heavy():
    script = (
        "from crosscheck.cli.app import app; import sys; app(['--help'], standalone_mode=False); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "typer" in loaded
    assert not {"numba", "sympy", "numpy", "scipy", "matplotlib"} & set(loaded)


def test_the_gut_model(crosscheck, real_data):
    command = "analyze", real_data / "gut-stein-matrix.csv", "--growth", real_data / "gut-stein-growth.csv"
    status, out, _ = crosscheck(*command, "--json")
    result = json.loads(out)
    stable = [record for record in result["equilibria"] if record["stability"] == "stable"]
    assert (status, len(result["equilibria"]), result["agreement"], result["complete"]) == (0, 553, True, True)
    assert [record["support"] for record in stable] == [[0, 2, 3], [3, 4, 5, 6, 7, 8, 10]]
    assert stable[0]["point"][:4] == pytest.approx([9.299, 0, 12.3085, 3.1627], abs=1e-4)
    _, out, _ = crosscheck(*command)
    assert "Barnesiella" in out
    assert len(out.splitlines()) < 60


def test_json_is_alone_on_standard_output(crosscheck):
    status, out, err = crosscheck("analyze", "game.csv", "--growth", "1", "--competitive", "--transpose", "--json")
    assert (status, json.loads(out)["matrix"], json.loads(out)["growth"]) == (0, [[1, 0], [-4, -2]], [1, 1])
    assert "Equation" in err


def test_a_disagreement_exits_with_1(crosscheck, monkeypatch):
    monkeypatch.setattr(numerics.Replicator, "equilibria", lambda self: [])
    status, out, _ = crosscheck("analyze", "game.csv")
    assert status == 1
    assert out.startswith("The two witnesses disagree")


def test_awkward_names_stay_text(crosscheck):
    lines = [",".join([name, *("-1" if name == other else "0" for other in AWKWARD)]) for name in AWKWARD]
    Path("names.csv").write_text("\n".join([",".join(["", *AWKWARD]), *lines]))
    _, out, _ = crosscheck("analyze", "names.csv", "--out", "page")
    page = Path("page/index.html").read_text()
    drawn = ElementTree.fromstring(base64.b64decode(re.findall(r'base64,([^"]+)', page)[-1]))
    assert all(name in out for name in AWKWARD)
    assert "<b>" not in page
    assert set(AWKWARD) <= {text.strip() for text in drawn.itertext()}
    assert crosscheck("simulate", "names.csv")[0] == 0
    assert rows("simulation/trajectory.csv")[0] == ["time", "<b>", "$a^$", "[red]", "'=1+1"]


def test_a_formula_cannot_carry_markup():
    assert "<script" not in mathml(r"\text{<script>x</script>} \href{javascript:x}{y}")
    assert "href" not in mathml(r"\href{javascript:x}{y}")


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


def test_the_report_is_one_page_and_its_data(crosscheck):
    status, out, _ = crosscheck("report", "replicator.two", "competition.symmetric", "--seed", 5, "--out", "out")
    page, data = Path("out/index.html").read_text(), json.loads(Path("out/results.json").read_text())
    assert (status, data["schema"], data["seed"]) == (0, 1, 5)
    assert [(c["verdict"], c["expected"]) for c in data["claims"]] == [("proved", "proved"), ("refuted", "refuted")]
    assert data["claims"][0]["measurements"][0].keys() >= {"name", "predicted", "estimate", "interval", "samples"}
    assert all(
        part in page for part in ("<math", "<img", "What holds instead", "report replicator.two-species --seed 5")
    )
    assert not re.search(r'(src|href)="(?!#|data:)', page)
    assert "1 proved, 1 refuted" in out


def test_list(crosscheck):
    assert crosscheck("list", "invader.sq")[1].startswith("invader.sqrt-law\tconfirmed\tThe mean number")


@pytest.mark.parametrize(
    ("predicted", "flags", "status", "verdict"),
    [(0.5, [], 0, "confirmed"), (0.6, [], 1, "refuted"), (0.5, ["--quick"], 0, "inconclusive")],
)
def test_a_users_claim_runs_in_the_report(crosscheck, predicted, flags, status, verdict):
    Path("mine.py").write_text(CLAIMS.format(predicted=predicted))
    assert crosscheck("report", "--claims", "mine.py", *flags)[0] == status
    assert [c["verdict"] for c in json.loads(Path("report/results.json").read_text())["claims"]] == [verdict]
    assert "&lt;b&gt;fair" in Path("report/index.html").read_text()


def test_a_users_claim_that_raises_is_named_and_the_others_are_kept(crosscheck):
    Path("mine.py").write_text(CLAIMS.format(predicted="1 / 0"))
    status, _, err = crosscheck("report", "my.", "replicator.two", "--claims", "mine.py")
    assert status == 2
    assert "mine.py, line 7: ZeroDivisionError" in err
    assert len(json.loads(Path("report/results.json").read_text())["claims"]) == 1


def test_a_users_claim_that_yields_no_evidence_spares_the_others(crosscheck):
    Path("mine.py").write_text(CLAIMS.format(predicted=0.5) + "    yield True\n")
    status, _, err = crosscheck("report", "my.", "replicator.two", "--claims", "mine.py")
    assert (status, "yield evidence" in err, Path("report/index.html").exists()) == (2, True, True)


def test_a_users_claim_runs_under_their_pytest(tmp_path):
    (tmp_path / "mine.py").write_text(CLAIMS.format(predicted=0.6))
    command = [sys.executable, "-m", "pytest", "mine.py", "--crosscheck-seed", "7"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 1
    assert all(part in run.stdout for part in ("predicted 0.6", "measured 0.5", "interval [0.47", "seed 7"))


def test_ensemble_sweeps_one_parameter(crosscheck):
    status, _, _ = crosscheck("ensemble", "diagonal", "--species", 4, "--sweep", "centre=-1,1", "--samples", 200)
    header, *table = rows("ensemble/ensemble.csv")
    finals = [dict(zip(header, row, strict=True)) for row in table if row[2] == "final survivors"]
    assert (status, [(row["value"], row["estimate"]) for row in finals]) == (0, [("-1.0", "4.0"), ("1.0", "1.0")])
    assert all(float(row["low"]) < float(row["high"]) for row in finals)
    assert {"sweep.png", "survivors-by-time.png"} <= {path.name for path in Path("ensemble").iterdir()}


@pytest.mark.parametrize(
    "flags",
    [
        "full --law norm(0,2) --rk2-step 0.01",
        "banded --diagonals 3 --threshold 0.01",
        "diluted --p 0.3",
        "rewired --diagonals 3 --q 0.5",
        "competitive --symmetric --extinction-threshold 1e-6",
        "invader-driven --law expon",
        "zero-sum --law norm",
        "gaussian --mean -0.1 --correlation -0.5 --sweep deviation=0.1,0.2",
    ],
)
def test_every_ensemble_runs_from_flags(crosscheck, flags):
    status, out, _ = crosscheck("ensemble", *flags.split(), "--species", 6, "--samples", 20, "--until", 10)
    assert status == 0
    assert "survivors" in out


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("analyze missing.csv", "missing.csv"),
        ("analyze game.csv --out game.csv", "cannot make the folder"),
        ("simulate game.csv --start 1,1", "divide it by its sum"),
        ("simulate game.csv --start a,b", "--start"),
        ("simulate game.csv --until nan", "positive time"),
        ("report nothing", "no claim's id starts with"),
        ("report --quick --full", "exclude each other"),
        ("report --claims game.csv", "SyntaxError"),
        ("ensemble banded", "needs --diagonals"),
        ("ensemble banded --diagonals 2", "odd"),
        ("ensemble gaussian", "needs --deviation"),
        ("ensemble gaussian --deviation 1 --law norm", "no use for --law"),
        ("ensemble full --p 0.5", "no use for --p"),
        ("ensemble diluted --sweep p=0.5,2", "p is 2"),
        ("ensemble full --sweep colour=1", "--sweep names"),
        ("ensemble full --law __import__('os')", "name a distribution"),
        ("ensemble full --law lognorm", "plain numbers"),
        ("ensemble full --species 4 --sweep extinction-threshold=1e-6,0.5", "extinction_threshold is 0.5"),
        ("ensemble full --until 1e308", "1e300"),
        ("ensemble full --samples 99999999999999999999999999", "--samples"),
        ("simulate game.csv --start 1e-400,1", "rounded to zero"),
    ],
)
def test_bad_input_exits_with_2_and_names_its_cause(crosscheck, command, message):
    status, out, err = crosscheck(*command.split())
    assert (status, out) == (2, "")
    assert message in err
    assert list(Path().glob("*/*")) == []


def test_swings_beside_an_attracting_cycle_get_a_caution(crosscheck):
    Path("slow.csv").write_text("0,-1.00001,1\n1,0,-1.00001\n-1.00001,1,0\n")
    _, out, _ = crosscheck("analyze", "slow.csv", "--starts", 5)
    assert "Caution: a heteroclinic cycle attracts (proved)" in out


@pytest.mark.parametrize(
    ("statement", "cause"),
    [("yield Chart('', '', '', [Series('', [1, 2, 3], [1, 2])])", "of one length"), ("sys.exit(0)", "SystemExit")],
)
def test_a_broken_claim_costs_no_other(crosscheck, statement, cause):
    broken = f'import sys\nfrom crosscheck import *\n@claim("my.broken")\ndef broken(trial):\n "No."\n {statement}\n'
    Path("mine.py").write_text(broken + CLAIMS.format(predicted=0.5))
    status, _, error = crosscheck("report", "--claims", "mine.py")
    assert status == 2
    assert re.search(f"my.broken could not run.*{cause}", error)
    assert json.loads(Path("report/results.json").read_text())["claims"][0]["verdict"] == "confirmed"


@pytest.mark.filterwarnings("always::RuntimeWarning")
def test_a_figure_that_fails_costs_no_verdict(crosscheck):
    chart = "    yield Chart('', '', '', [Series('', [1, 2], [-1e308, 1e308])])\n"
    Path("mine.py").write_text("from crosscheck import Chart, Series" + CLAIMS.format(predicted=0.5) + chart)
    status, out, error = crosscheck("report", "--claims", "mine.py")
    assert (status, "1 confirmed" in out, "A figure could not be drawn" in error) == (0, True, True)


def test_figures_of_another_run_are_named_and_kept(crosscheck):
    Path("simulation").mkdir()
    Path("simulation/old.png").touch()
    assert "not from this run: old.png" in crosscheck("simulate", "game.csv")[2]
    assert Path("simulation/old.png").exists()
