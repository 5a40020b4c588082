import json
import re
from pathlib import Path

import pytest

from crosscheck.display.pages import mathml
from tests.crosscheck.commands import assert_refused

CLAIMS = '''
from crosscheck import claim, proportion

@claim("my.coin")
def coin(trial):
    """A <b>fair</b> coin costs $1 or $^2."""
    yield proportion("[red] $^$", [True, False] * trial.samples(5000), predicted={predicted}, margin=0.05)
'''


def test_a_formula_cannot_carry_markup():
    assert "<script" not in mathml(r"\text{<script>x</script>} \href{javascript:x}{y}")
    assert "href" not in mathml(r"\href{javascript:x}{y}")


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


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("report nothing", "no claim's id starts with"),
        ("report --quick --full", "exclude each other"),
        ("report --claims game.csv", "SyntaxError"),
    ],
)
def test_bad_input_exits_with_2_and_names_its_cause(crosscheck, command, message):
    assert_refused(crosscheck(*command.split()), message)


def test_a_neighbour_of_the_claims_that_a_witness_hides_is_named(crosscheck):
    Path("mine.py").write_text(CLAIMS.format(predicted=0.5))
    Path("theory.py").touch()
    assert "cannot import theory.py" in crosscheck("list", "--claims", "mine.py")[2]
