"""Nothing true is refuted: not by rounding, by a failed run, by the solver's error or by a hard law."""

import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy import stats

import numerics
from crosscheck import (
    agree,
    always,
    at_most,
    counterexample,
    distribution,
    limit,
    mean,
    number,
    ordering,
    proportion,
    with_error,
)
from tests.crosscheck.claims.evidence import checked, coin, result
from theory import Derivation, Step

RANDOM = np.random.default_rng(0)
X = RANDOM.random(50_000) + 1
THIRDS = np.where(X < 1.5, 1 / 3, np.nextafter(1 / 3, 1))
NAN = math.nan


@pytest.mark.parametrize(
    ("evidence", "verdict"),
    [
        (mean("", THIRDS, predicted=1 / 3, margin=0.01), "inconclusive"),
        (mean("", THIRDS, predicted=1 / 3, margin=0.01, bounds=(0, 1)), "confirmed"),
        (mean("", THIRDS.astype(np.float32), predicted=1 / 3, margin=1e-9, bounds=(0, 1 / 3)), "inconclusive"),
        (mean("", THIRDS - 1 / 3, predicted=0, margin=1e-20), "inconclusive"),
        (mean("", 1 / 3 + 1e-8 * X, predicted=1 / 3, margin=1e-3), "confirmed"),
        (mean("", 1 / 3 + 1e-5 * X, predicted=1 / 3, margin=1e-3), "refuted"),
        (mean("", 3 * THIRDS + 1e-15, predicted=1, margin=0.01, bounds=(0, 1)), "confirmed"),
        (ordering("", THIRDS, 1 / 3), "inconclusive"),
        (ordering("", Fraction(1, 3), THIRDS), "inconclusive"),
        (ordering("", 0, THIRDS - 1 / 3), "inconclusive"),
        (ordering("", 0, 1 / 3 - THIRDS), "inconclusive"),
        (ordering("", THIRDS + 1e-16, THIRDS), "inconclusive"),
        (ordering("", 1e-30 * X, 2e-30 * X), "confirmed"),
        (proportion("", X > 0, predicted=sum([0.1] * 3) / 0.3, margin=0.01), "confirmed"),
        (proportion("", X < 0, predicted=0.3 - 3 * 0.1, margin=0.01), "confirmed"),
        (distribution("", (X > 1.5) * (1 - 1e-16), predicted=stats.bernoulli(0.5), margin=0.03), "confirmed"),
        (always("", np.arange(10**7) > 0), "refuted"),
    ],
)
def test_rounding_decides_nothing(evidence, verdict):
    assert result(evidence).verdict == verdict


@pytest.mark.parametrize("stated", [lambda n: 1 / 3 * n * (n + 1), lambda n: (n**2 + n) / 3])
def test_the_derived_value_in_another_form_is_no_counterexample(stated):
    n = sympy.Symbol("n", positive=True)
    derivation = Derivation("every n", (Step("found", holds=True),), (((n,), n * (n + 1) / 3),))
    assert result(counterexample(derivation, stated), coin(0.5)).verdict == "inconclusive"


@pytest.mark.parametrize(
    ("outcomes", "expected"),
    [
        (at_most([1, 2, 3, NAN, 0.1 + 0.2], [2, 2, 2, 2, 0.3]), [1, 1, 0, NAN, 1]),
        (at_most([1, 2, 3], 2, strictly=True), [1, NAN, 0]),
        (at_most([[1, NAN], [3, NAN], [1, 1]], 2), [NAN, 0, 1]),
        (at_most([-math.inf, math.inf, math.inf], [-math.inf, 1, math.inf]), [1, 0, 1]),
        (at_most([1e-17, -1e-17, 1e-9], 0), [NAN, 1, 0]),
        (at_most(np.ma.array([1, 3], mask=[0, 1]), 2), [1, NAN]),
        (agree([0.1 + 0.2, 0.3 + 1e-9, 0.3 - 1e-9, NAN], 0.3), [1, 0, 0, NAN]),
        (agree(np.float32([0.3, 0.31]), 0.3), [1, 0]),
        (agree([0.95, 0.85, 1.15], 1, within=0.1), [1, 0, 0]),
        (agree(with_error(lambda tolerance: [1 + tolerance, 1 + 1e7 * tolerance, 1.001]), 1), [1, NAN, 0]),
    ],
)
def test_a_comparison_is_true_false_or_undecided(outcomes, expected):
    np.testing.assert_array_equal(outcomes, expected)


@pytest.mark.parametrize(("symmetry", "verdict"), [(1, "confirmed"), (0.99, "refuted")])
def test_fishers_theorem_needs_no_slack(symmetry, verdict):
    def gather(trial):
        entries = trial.draw(stats.norm(), 4, 1000)
        games = numerics.Replicator(entries + symmetry * entries.mT)

        def mean_fitness(tolerance):
            x = games.simulate([0.1, 0.2, 0.3, 0.4], np.linspace(0, 100, 51), tolerance).states
            return np.vecdot(x @ games.payoff, x)

        fitness = with_error(mean_fitness)
        assert (np.diff(fitness.value) < 0).any(), "a plain comparison would have passed too"
        yield always("it never falls", at_most(fitness[:, :-1], fitness[:, 1:]))

    assert checked(gather).verdict == verdict


@pytest.mark.filterwarnings("ignore:Not every system reached")
@pytest.mark.parametrize(
    ("outcomes", "verdict"),
    [
        (lambda error: np.abs(error) < 1e-6, "inconclusive"),
        (lambda error: agree(error, 0, within=1e-6), "confirmed"),
        (lambda error: np.abs(error) < 0, "refuted"),
    ],
)
def test_a_failed_run_refutes_nothing(outcomes, verdict):
    def gather(trial):
        self_effects = np.where(np.arange(2000) == 7, 1, -1)[:, None, None]
        yield always("", outcomes(numerics.LotkaVolterra(1, self_effects).simulate([2], [50]).states[:, 0, 0] - 1))

    found = checked(gather)
    assert found.verdict == verdict
    assert verdict == "refuted" or "1 run failed" in str(found)


def logistic(tolerance):
    return numerics.LotkaVolterra(1, [[-1]]).simulate([0.5], [1], tolerance).states[0, 0]


@pytest.mark.parametrize(
    ("computed", "error", "predicted", "verdict"),
    [
        (lambda: with_error(logistic), None, 1 / (1 + sympy.exp(-1)), "confirmed"),
        (lambda: with_error(logistic), None, 0.7310585, "refuted"),
        (lambda: 0.1 + 0.2, 0, 0.3, "confirmed"),
        (lambda: 0.3, 0.1, 0.35, "inconclusive"),
        (lambda: NAN, 0, 0.3, "inconclusive"),
    ],
)
def test_one_number_of_one_system(computed, error, predicted, verdict):
    assert result(number("", computed(), error=error, predicted=predicted, margin=1e-6)).verdict == verdict


@pytest.mark.parametrize(
    ("value", "order", "predicted", "verdict"),
    [
        (lambda n: 1 + 3 / n, 1, 1, "confirmed"),
        (lambda n: 1 + 3 / n, 0.5, 1, "confirmed"),
        (lambda n: 1 + 3 / n + X - 1.5, 1, 1, "confirmed"),
        (lambda n: 1 + 3 / n, 1, 1.01, "not-reproduced"),
        (lambda n: 1 + 9 / n**0.5, 0.5, 1, "inconclusive"),
        (lambda n: 1 + 1 / math.log(n), 1, 1, "inconclusive"),
        (lambda n: math.log(n) / 100, 1, 0.08, "inconclusive"),
        (lambda n: 1 + 3 / n + X[:20] / 1e9, 1, 1, "inconclusive"),
    ],
)
def test_a_limit(value, order, predicted, verdict):
    found = result(limit("", {n: value(n) for n in (100, 400, 1600)}, predicted=predicted, margin=0.03, order=order))
    assert found.verdict == verdict
    assert "N = 100, 400, 1600" in str(found)
    assert found.measurements[0].basis == "extrapolated"


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: number("", 0.3, predicted=0.3, margin=1), "with its `error`"),
        (lambda: number("", [1, 2], error=0, predicted=0.3, margin=1), "one number"),
        (lambda: limit("", {1: 1, 2: 1}, predicted=1, margin=1), "three or more sizes"),
        (lambda: at_most(1, 2), "for each realization"),
        (lambda: at_most(np.ones((900, 0)), 2), "for each realization"),
        (lambda: agree([1], 1, within=-1), "0 or more"),
        (lambda: with_error(lambda tolerance: np.ones(1 + (tolerance < 1e-9))), "only its accuracy"),
        (lambda: always("", [True], given=[True, True]), "one of each"),
        (lambda: ordering("", NAN, X), "finite number"),
        (lambda: mean("", X, predicted=1, margin=1, bounds=(2, 1)), "a pair"),
        (lambda: mean("", X, predicted=1, margin=1, bounds=(0, 1.9)), "within its bounds"),
    ],
)
def test_misuse_names_its_cause(misuse, message):
    with pytest.raises(ValueError, match=message):
        misuse()
