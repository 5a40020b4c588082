import numpy as np
import pytest
import sympy
from scipy import stats

import crosscheck
from crosscheck import (
    Foil,
    always,
    binned_shares,
    claim,
    counterexample,
    distribution,
    mean,
    ordering,
    proof,
    proportion,
)
from crosscheck.claims.judge import CLAIMS_IN_BUDGET, REPORT_ERROR
from crosscheck.claims.measurement import measure
from tests.crosscheck.claims.evidence import CLOSED, HALF, OPEN, coin, result
from theory import Derivation, Step

CLAIM_ERROR = REPORT_ERROR / CLAIMS_IN_BUDGET


@pytest.mark.parametrize(
    ("evidence", "expected"),
    [
        ([coin(0.5)], "confirmed"),
        ([proof(CLOSED), coin(0.5)], "proved"),
        ([proof(CLOSED, lambda n: n * n), coin(0.5)], "proved"),
        ([proof(CLOSED, lambda n: 2 * n), coin(0.5)], "inconclusive"),
        ([proof(OPEN), coin(0.5)], "inconclusive"),
        ([proof(CLOSED)], "inconclusive"),
        ([], "inconclusive"),
        ([proof(CLOSED), coin(0.5), coin(0.4)], "refuted"),
        ([coin(0.477)], "refuted"),
        ([coin(0.477, reported=True)], "confirmed"),
        ([coin(0.45, reported=True)], "inconclusive"),
        ([coin(0.4, reported=True)], "not-reproduced"),
        ([coin(0.5, HALF[:10])], "inconclusive"),
        ([counterexample(CLOSED)], "refuted"),
        ([counterexample(OPEN)], "inconclusive"),
        ([counterexample(CLOSED, lambda n: n * n)], "inconclusive"),
        ([counterexample(OPEN), coin(0.5)], "inconclusive"),
        ([counterexample(CLOSED, lambda n: 9.0), coin(0.5)], "inconclusive"),
        ([counterexample(CLOSED, lambda n: 2 * n), coin(0.5)], "refuted"),
        ([proof(Derivation("every N", (Step("prose"),), (((), 1),)), lambda: 1), coin(0.5)], "inconclusive"),
        ([proportion("", HALF, predicted=0.5, margin=0.5)], "inconclusive"),
        ([ordering("", -1, HALF)], "inconclusive"),
        ([always("", [True] * 999)], "confirmed"),
        ([always("", [True] * 999 + [False])], "refuted"),
        ([always("", [True] * 900 + [np.nan] * 100)], "inconclusive"),
        ([ordering("", 0.4, HALF)], "confirmed"),
        ([ordering("", HALF, 0.4)], "refuted"),
        ([ordering("", 0.001, [True] * 10)], "inconclusive"),
        ([ordering("", HALF * 1.0, HALF + 1.0)], "confirmed"),
        ([mean("", np.ones(10_000), predicted=1, margin=0.1)], "inconclusive"),
        ([mean("", np.ones(10_000), predicted=1, margin=0.1, bounds=(0, 10))], "confirmed"),
        ([mean("", [*HALF, np.nan], predicted=0.5, margin=0.1)], "inconclusive"),
        ([mean("", [*HALF, np.nan], predicted=0.5, margin=0.1, bounds=(0, 1))], "confirmed"),
        ([distribution("", HALF, predicted=stats.bernoulli(0.5), margin=0.05)], "confirmed"),
        ([distribution("", HALF, predicted=stats.uniform(), margin=0.05)], "refuted"),
    ],
)
def test_the_rules(evidence, expected):
    assert result(*evidence).verdict == expected


@pytest.mark.parametrize(("samples", "chance"), [(40, 0.5), (1000, 0.01), (1000, 0.3)])
def test_a_true_proportion_is_refuted_within_the_budget_and_a_false_one_is_never_confirmed(samples, chance):
    """Summed exactly over every possible count, which no number of seeds could match at this rate."""

    def rate(predicted, outcome):
        comparisons = (coin(predicted, np.arange(samples) < count) for count in range(samples + 1))
        counts = [count for count, c in enumerate(comparisons) if measure(c, CLAIM_ERROR).verdict == outcome]
        return stats.binom(samples, chance).pmf(counts).sum()

    assert 0 < rate(chance, "refuted") <= CLAIM_ERROR
    assert rate(chance + 0.1, "confirmed") < 1e-9


def test_a_correction_is_checked_too_and_has_no_say_in_the_verdict():
    right, wrong = (result(coin(0.4), crosscheck.instead(coin(value)), expected="refuted") for value in (0.5, 0.9))
    assert (right.as_expected, right.correction) == (True, "Not so.")
    assert (wrong.as_expected, wrong.correction) == (False, "")
    assert result(coin(0.5), crosscheck.instead(coin(0.9))).verdict == "confirmed"


def test_the_band_of_a_rare_share_starts_at_zero():
    survived = np.zeros((200, 5))
    survived[0, 0] = 1
    series = crosscheck.Series.of_shares("", np.full((200, 5), 0.1), survived, [0, 1])
    ((low, high),) = series.intervals
    assert (*series.x, *series.y, low) == pytest.approx((0.5, 0.001, 0))
    assert 0.001 < high < 0.01


def pooled(draws, shift):
    """Species of one realization share their luck, as they do in an ecosystem."""
    luck = draws.uniform(size=(300, 1))
    (shares,) = binned_shares(draws.uniform(size=(300, 10)), draws.uniform(size=(300, 10)) < luck, [0, 0.3])
    return mean("", shares, predicted=0.5 + shift * 0.12, margin=0.12)


SAMPLERS = {
    "normal mean": lambda draws, shift: mean("", draws.normal(size=200), predicted=shift * 0.4, margin=0.4),
    "skewed mean": lambda draws, shift: mean(
        "", draws.exponential(size=1000) ** 1.5, predicted=1.32934 + shift, margin=1
    ),
    "distribution": lambda draws, shift: distribution(
        "", draws.uniform(size=500), predicted=stats.uniform(shift * 0.15), margin=0.15
    ),
    "pooled share": pooled,
}


@pytest.mark.parametrize("name", SAMPLERS)
def test_over_many_seeds_the_judge_keeps_its_rate(name):
    """At an error of 1 in 100, so that a thousand seeds can see a miss."""
    true = [measure(SAMPLERS[name](np.random.default_rng(seed), 0), 0.01).verdict for seed in range(1000)]
    false = [
        measure(SAMPLERS[name](np.random.default_rng(seed), (-1) ** seed * 2), 0.01).verdict for seed in range(1000)
    ]
    assert true.count("refuted") <= stats.binom(1000, 0.01).ppf(0.999)
    assert true.count("confirmed") > 500
    assert "confirmed" not in false


def test_plain_assertions_pass_and_fail_with_the_numbers():
    values = np.random.default_rng(0).normal(size=20_000)
    crosscheck.assert_probability(values > 0, 0.5, margin=0.03)
    crosscheck.assert_mean(values, 0, margin=0.05)
    crosscheck.assert_distribution(values, stats.norm(), margin=0.03)
    crosscheck.assert_ordering(values, values + 1, values + 2)
    for failing in (
        lambda: crosscheck.assert_probability(values[:10] > 0, 0.5, margin=0.03),
        lambda: crosscheck.assert_mean(values, 0.1, margin=0.05),
        lambda: crosscheck.assert_distribution(values, stats.laplace(), margin=0.03),
        lambda: crosscheck.assert_ordering(values, values + 2, values + 1),
    ):
        with pytest.raises(AssertionError, match=r"predicted .* measured .* interval"):
            failing()


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: coin(0.5, np.ones((5, 5))), "one value for each realization"),
        (lambda: coin(0.5, [2]), "true or false"),
        (lambda: mean("", [1], predicted=1, margin=0), "positive margin"),
        (lambda: claim("two words"), "the id"),
        (lambda: claim("a", expected="inconclusive"), "expected"),
        (lambda: claim("a")(lambda trial: None), "docstring"),
        (lambda: claim("a", foil=Foil("wrong", missing=1))(pooled), "does not fit"),
        (lambda: result(True), "yield evidence"),
        (lambda: crosscheck.Series("", [1, 2], [1, 2], intervals=[(0, 2)]), "one pair"),
        (lambda: crosscheck.Series("", [1], [1], "dotted"), "style is"),
    ],
)
def test_misuse_names_its_cause(misuse, message):
    with pytest.raises(ValueError, match=message):
        misuse()


UNKNOWN = sympy.Symbol("x")


@pytest.mark.parametrize(
    "holds", [2 * UNKNOWN, 1, [False], (n > 5 for n in (1, 2)), lambda: False, sympy.Eq(UNKNOWN, 1), np.ones(2, bool)]
)
def test_a_step_takes_only_a_truth_value(holds):
    with pytest.raises(ValueError, match="give True or False"):
        Step("a step", holds=holds)


@pytest.mark.parametrize(
    ("holds", "closed"), [(UNKNOWN.is_positive, False), (sympy.false, False), (sympy.true, True), (np.True_, True)]
)
def test_an_unknown_leaves_an_argument_open(holds, closed):
    steps = Step("checked", holds=True), Step("prose"), Step("in doubt", holds=holds)
    assert Derivation("every N", steps).closed is closed


def test_masked_values_are_missing():
    values = np.ma.masked_greater(np.random.default_rng(0).random(50_000), 0.5)
    assert result(mean("", values, predicted=0.5, margin=0.05)).verdict == "inconclusive"
    assert result(coin(0.5, np.ma.array(HALF, mask=HALF))).verdict == "inconclusive"


def test_streams_of_draws_are_independent():
    first, second = (crosscheck.Trial().draw(stats.norm(), 1, 20_000, stream=k).ravel() for k in (0, 1))
    crosscheck.assert_probability(first < second, 1 / 2, margin=0.05)
