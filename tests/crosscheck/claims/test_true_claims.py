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
        (ordering("", 0, 1e-13 * X), "confirmed"),
        (mean("", 1e-12 * (X - 1.5), predicted=0, margin=1e-13), "confirmed"),
        (mean("", (X + 1e4).astype(np.float32), predicted=1e4 + 1.5, margin=0.05), "confirmed"),
        (distribution("", np.abs((X > 1.5) - 1e-9), predicted=stats.bernoulli(0.5), margin=0.03), "confirmed"),
        (distribution("", stats.gamma(0.003).ppf(X - 1), predicted=stats.gamma(0.003), margin=0.03), "inconclusive"),
        (distribution("", 1e-13 * X, predicted=stats.Normal(mu=0, sigma=1e-13), margin=0.03), "refuted"),
        (
            distribution("", np.float32(300 + X / 1e3), predicted=stats.uniform(300.0006, 1e-3), margin=0.03),
            "inconclusive",
        ),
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


N = sympy.Symbol("n", integer=True, positive=True)


@pytest.mark.parametrize(
    ("derived", "stated", "establishes", "contradicts"),
    [
        (1 / N, lambda n: 0 if n in (16, 32) else 1 / n, False, False),
        (1 / N, lambda n: {32: 0.5}.get(n, 1 / n), False, False),
        (False, lambda n: n**2 == 400, False, False),
        (sympy.S(3), lambda n: sympy.expand((1 + n) ** 3).coeff(n, 1), True, False),
        ([-1, 1], lambda n: [1, -1], False, False),
        ((-1, 1), lambda n: (1, -1), False, True),
        ("stable", lambda n: "asymptotically stable", False, False),
        ("stable", lambda n: "unstable", False, True),
    ],
)
def test_a_tie_is_sure_or_undecided(derived, stated, establishes, contradicts):
    derivation = Derivation("every n", (), (((N,), derived),))
    assert (derivation.establishes(stated), derivation.contradicts(stated)) == (establishes, contradicts)


@pytest.mark.parametrize(
    ("outcomes", "expected"),
    [
        (at_most([1, 2, 3, NAN, 0.1 + 0.2], [2, 2, 2, 2, 0.3]), [1, 1, 0, NAN, 1]),
        (at_most([1.0, 2, 3], 2, strictly=True), [1, NAN, 0]),
        (at_most([1, 2, 3], 2, strictly=True), [1, 0, 0]),
        (agree([2**40, 2**40 + 1], 2**40), [1, 0]),
        (agree([[1], [2], [3]], [1, 2, 4]), [1, 1, 0]),
        (agree([[1, 1, 1], [2, 2, 3]], [1, 2]), [1, 0]),
        (agree(with_error(lambda _: np.float32([0.3, 0.4])), 0.3), [1, 0]),
        (at_most(with_error(lambda _: [[1, 2e-20], [1, 1e-20]])[:, 1], 1e-20), [NAN, 1]),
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
        (lambda error: ~(np.abs(error) > 1e-6), "confirmed"),
    ],
)
def test_a_failed_run_refutes_nothing(outcomes, verdict):
    def gather(trial):
        self_effects = np.where(np.arange(2000) == 7, 1, -1)[:, None, None]
        yield always("", outcomes(numerics.LotkaVolterra(1, self_effects).simulate([2], [50]).states[:, 0, 0] - 1))

    found = checked(gather)
    assert found.verdict == verdict
    assert verdict == "refuted" or "1 run failed" in str(found)


@pytest.mark.filterwarnings("ignore:Not every system reached")
@pytest.mark.parametrize(
    ("evidence", "verdict"),
    [
        (lambda x: always("", ~(x > 100)), "inconclusive"),
        (lambda x: always("", x > 0), "inconclusive"),
        (lambda x: mean("", (x > 0).astype(int), predicted=1, margin=0.05, bounds=(0, 1)), "inconclusive"),
        (lambda x: limit("", dict.fromkeys((1, 4, 16), x > 0), predicted=1, margin=0.05), "inconclusive"),
        (lambda x: proportion("", np.isnan(x), predicted=0.5, margin=0.1), "confirmed"),
        (lambda x: always("", np.isfinite(x).astype(float)), "refuted"),
    ],
)
def test_where_half_of_the_runs_fail_only_a_claim_about_that_is_decided(evidence, verdict):
    def ends(_):
        return numerics.LotkaVolterra(1, np.tile([1, -1], 500)[:, None, None]).simulate([2], [50]).states[:, 0, 0]

    assert checked(lambda trial: [evidence(np.hstack(trial.map(ends, range(2))))]).verdict == verdict


def logistic(tolerance):
    return numerics.LotkaVolterra(1, [[-1]]).simulate([0.5], [1], tolerance).states[0, 0]


@pytest.mark.parametrize(
    ("computed", "error", "predicted", "verdict"),
    [
        (lambda: with_error(logistic), None, 1 / (1 + sympy.exp(-1)), "confirmed"),
        (lambda: with_error(logistic), None, 0.7310585, "inconclusive"),
        (lambda: with_error(logistic), None, 0.73105, "refuted"),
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
        (lambda n: n / (n + 1), sympy.S.One, 1, "confirmed"),
        (lambda n: 1 + 3 / n, 1, 1.04, "not-reproduced"),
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
        (lambda: agree([1j], 0), "complex"),
        (lambda: agree(np.ones((50, 3)), np.ones(3)), "first axis"),
        (lambda: mean("", with_error(lambda _: X), predicted=1, margin=1), "its `value`"),
        (lambda: mean("", (x for x in X), predicted=1, margin=1), "not plain numbers"),
        (lambda: mean("", 1e200 * X, predicted=1, margin=1), "other units"),
        (lambda: distribution("", X, predicted=stats.gamma, margin=1), "no usable cdf"),
        (lambda: always("", [True] * 3, given=[0, 1, 2]), "indices"),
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
