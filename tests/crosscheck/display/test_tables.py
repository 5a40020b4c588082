"""Results as a user meets them: at a prompt, in a notebook and in pandas."""

import subprocess
import sys
from functools import cache

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy import stats

import crosscheck
import numerics
import theory

GAME = [[-1, 4], [0, 2]]
AWKWARD = ["<b>$1$", "[red]\x1b[2J"]
EVOLUTION = numerics.Evolution(connectivity=0.5, symmetry=-1, pressure=4)


@crosscheck.claim("my.coin")
def coin(trial):
    """A <b>fair</b> coin.\x1b[2J"""
    for name in AWKWARD:
        yield crosscheck.proportion(name, [True, False] * 5000, predicted=0.5, margin=0.05)


@cache
def analysis():
    return crosscheck.analyze(theory.Replicator(GAME), species=AWKWARD, starts=10)


def frame(results, **keywords):
    return pd.DataFrame(crosscheck.table(results, **keywords))


RECORDS = {
    "<Equilibrium at (2/3, 1/3): stable, ESS>": lambda: theory.Replicator(GAME).equilibrium(),
    "<Equilibrium at (≈0.810000): stable>": lambda: theory.LotkaVolterra(1, [["-1.23456789"]]).equilibrium(),
    "continuum of dimension 1: neutral>": lambda: theory.Replicator([[0, 0], [0, 0]]).equilibrium(),
    "<Equilibrium at [0.666667, 0.333333]: stable>": lambda: numerics.Replicator(GAME).equilibrium(),
    "<InvaderEquilibrium at (2/3, 1/3): resistance 2/3>": lambda: theory.invader_selection([2, 1]),
    "<Certificate: holds": lambda: analysis().permanence,
    "<Attractor: equilibrium of species [0, 1], 10 of 10 starts>": lambda: analysis().attractors[0],
    "<Estimate 1: 95% interval 0.6915 to 1, 10 samples>": lambda: analysis().attractors[0].share,
    "<History of 60 speciations": lambda: EVOLUTION.run(60),
    "<Claim my.coin": lambda: coin,
    "<Result of my.coin: confirmed (sampled), 2 measurements>": lambda: crosscheck.check(coin),
    "<Measurement [red]": lambda: crosscheck.check(coin).measurements[1],
    "<Derivation of 2 steps, closed": lambda: theory.Derivation("n = 2", (theory.Step("a", holds=True),) * 2),
}


@pytest.mark.parametrize("expected", RECORDS)
def test_a_record_is_one_line_and_a_list_of_them_is_a_table(expected):
    record = RECORDS[expected]()
    assert expected in repr(record)
    assert repr(record).isprintable()
    assert len(frame([record, record])) == 2 * len(frame(record)) > 0


@pytest.mark.parametrize("side", [theory, numerics])
def test_equilibria_have_a_numeric_column_for_each_species(side):
    found = frame(side.Replicator(GAME).equilibria()).query("stability == 'stable'")
    assert found.support.tolist() == [(0, 1)]
    assert (found.x0.dtype, found.x0.item(), found.x1.item()) == (float, pytest.approx(2 / 3), pytest.approx(1 / 3))


def test_conditions_keep_their_symbols_and_their_continua():
    a = sympy.Symbol("a", positive=True)
    assert crosscheck.table(theory.LotkaVolterra(a, [[-1]]).conditions())["x0"] == [0, a]
    assert frame(theory.Replicator([[a, a], [a, a]]).conditions()).exists.iloc[-1] == "may hold a continuum"


def test_a_batch_keeps_each_systems_states_and_status():
    with pytest.warns(RuntimeWarning):
        run = numerics.LotkaVolterra(1, [-np.eye(2), np.eye(2)]).simulate([0.1, 0.2], [0, 1, 50])
    for k, rows in frame(run, species=["a", "b"]).groupby("system"):
        assert (rows.time.tolist(), set(rows.status)) == ([0, 1, 50], {["completed", "diverged"][k]})
        np.testing.assert_array_equal(rows[["a", "b"]], run.states[k])


def test_a_batch_of_selections():
    assert frame(numerics.invader_selection([[2, 1, 0.1], [1, 1, 1]])).survivors.tolist() == [2, 3]


def test_observations_have_a_row_for_each_realization():
    observables = {"start": lambda chunk: chunk.starts, "corner": lambda chunk: chunk.matrix[:, 0, 0]}
    data = numerics.Ensemble.full(2, stats.norm()).observe(observables, 5)
    assert list(frame(data)) == ["start[0]", "start[1]", "corner"]
    np.testing.assert_array_equal(frame(data), np.column_stack(list(data.values())))


def test_histories_keep_their_settings_apart_from_their_measures():
    grid = crosscheck.evolve(EVOLUTION, 60, runs=2, workers=1)
    rows = frame(grid).query("run == 1")
    assert (rows.speciation.tolist(), set(rows.initial_connectivity)) == ([50, 60], {0.5})
    np.testing.assert_array_equal(rows.connectivity, grid[EVOLUTION][1].census.connectivity)


def test_a_claim_without_measurements_keeps_its_row():
    @crosscheck.claim("my.empty")
    def empty(trial):
        """Nothing."""
        return []

    rows = frame([crosscheck.check(coin), crosscheck.check(empty)])
    assert rows.verdict.tolist() == ["confirmed", "confirmed", "inconclusive"]
    np.testing.assert_array_equal(rows.estimate, [0.5, 0.5, np.nan])


@pytest.mark.parametrize("make", [analysis, lambda: crosscheck.check(coin)], ids=["analysis", "result"])
@pytest.mark.parametrize("view", [lambda result: result, crosscheck.table], ids=["itself", "table"])
def test_users_text_stays_text(make, view, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    shown = view(make())
    assert "<b>$1$" in str(shown)
    assert r"[red]\x1b[2J" in str(shown)
    assert "\x1b" not in str(shown) + repr(shown)
    assert "&lt;b&gt;$1$" in shown._repr_html_()
    assert "<b>" not in shown._repr_html_()


def test_a_large_table_fits_the_terminal_and_says_what_it_hides(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    text = repr(crosscheck.table({"x": np.full((5000, 40), 1 / 3)}))
    assert max(map(len, text.splitlines())) <= 80
    assert len(text.splitlines()) < 20
    assert "5,000 rows. Not shown: 'x[7]'" in text
    assert repr(crosscheck.table([])) == "0 rows."


@pytest.mark.parametrize(
    ("results", "species", "message"),
    [
        (theory.Replicator(GAME), None, "no table of a Replicator"),
        ("results.json", None, "no table of a str"),
        ({"a": [1], "b": [1, 2]}, None, "one length"),
        (theory.Replicator(GAME).equilibria(), ["hawk"], "has 2 species"),
        (theory.Replicator(GAME).equilibria(), ["hawk", "ess"], "both a species and a column"),
    ],
)
def test_refusals(results, species, message):
    with pytest.raises(ValueError, match=message):
        crosscheck.table(results, species=species)


def test_pandas_is_not_needed():
    code = "import sys; sys.modules['pandas'] = None; import crosscheck; print(crosscheck.table({'a': [1]}))"
    subprocess.run([sys.executable, "-c", code], check=True)
