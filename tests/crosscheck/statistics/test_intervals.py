"""The ends of each kind of interval, where they can be worked out by hand."""

import math

import numpy as np
import pytest
from scipy import stats

from crosscheck.statistics.betting import least_mean
from crosscheck.statistics.limits import limit_of
from crosscheck.statistics.means import mean_of
from crosscheck.statistics.quantities import Quantity, difference, distance
from crosscheck.statistics.samples import Count


def quantity(estimate, reach, **fields):
    """Its interval reaches `reach / error` to either side, and so shows which error it was given."""
    return Quantity(estimate, lambda error: (estimate - reach / error, estimate + reach / error), 100, **fields)


def test_a_difference_gives_each_side_half_of_the_error():
    gap = difference(quantity(5, 0.1), quantity(2, 0.01))
    assert (gap.estimate, *gap.interval(0.2)) == pytest.approx((3, 1.9, 4.1))


def test_a_limit_shares_the_error_among_the_sizes_and_has_the_noise_of_the_largest():
    """The last two values are 2 ± 0.03. The gap halves between them, or does better."""
    limit = limit_of({size: quantity(2, 0.001, noise=size * 1e-12) for size in (1, 2, 4)}, order=1)
    assert (limit.estimate, *limit.interval(0.1)) == pytest.approx((2, 1.91, 2.09))
    assert limit.noise == 4e-12


def test_the_band_about_a_distribution_function_is_two_sided():
    gap = distance(np.arange(200) / 400, stats.uniform())
    radius = math.sqrt(math.log(2 / 0.01) / 400)
    assert gap.interval(0.01) == pytest.approx((0.5025 - radius, 0.5025 + radius))


def test_undecided_outcomes_count_against_both_ends():
    low, high = Count.of([1] * 10 + [0] * 25 + [math.nan] * 5).interval(0.05)
    assert (stats.binom(40, low).sf(9), stats.binom(40, high).cdf(15)) == pytest.approx((0.025, 0.025))


def test_each_end_of_a_betting_interval_takes_half_of_the_error():
    least = least_mean(np.array([0.0, 1.0]), np.array([50.0, 50.0]), 0.005)
    assert mean_of([0.0, 1.0] * 50, (0, 1)).interval(0.01) == pytest.approx((least, 1 - least))


def test_a_betting_interval_moves_with_its_bounds():
    values = np.random.default_rng(0).random(100)
    low, high = mean_of(values, (0, 1)).interval(0.01)
    assert mean_of(3 + 2 * values, (3, 5)).interval(0.01) == pytest.approx((3 + 2 * low, 3 + 2 * high))


def test_values_may_lie_on_their_bounds():
    assert mean_of([0.0] * 5, (0, math.inf)).estimate == 0
