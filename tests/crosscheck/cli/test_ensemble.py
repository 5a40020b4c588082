from pathlib import Path

import pytest

from tests.crosscheck.commands import assert_refused, rows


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
        ("ensemble full --law zipf(1.5)", "too heavy a tail"),
    ],
)
def test_bad_input_exits_with_2_and_names_its_cause(crosscheck, command, message):
    assert_refused(crosscheck(*command.split()), message)


@pytest.mark.usefixtures("scratch_folder")
def test_a_law_that_is_slow_to_draw_from_says_so_first(crosscheck):
    _, _, err = crosscheck("ensemble", "full", "--species", 2, "--samples", 1, "--law", "semicircular", "--until", 1)
    assert "may take hours" not in err
    _, _, err = crosscheck("ensemble", "full", "--species", 2, "--samples", 1, "--law", "argus(1)", "--until", 1)
    assert "may take hours" in err.splitlines()[0]
