import math

import numpy as np
import pytest
from scipy import stats

from crosscheck.statistics import betting
from crosscheck.statistics.means import mean_of


def holds(sample, truth, error):
    low, high = sample.interval(error)
    return low <= truth <= high


@pytest.mark.parametrize(("size", "chance"), [(30, 0.5), (100, 0.01), (100, 0.2)])
def test_a_betting_interval_keeps_its_rate_where_most_values_are_tiny_noise(size, chance):
    """Summed exactly over the count of exceptions."""
    noise = 1e-9 * np.random.default_rng(0).random(size)
    samples = (mean_of(np.where(np.arange(size) < k, 1, noise), (0, 1)) for k in range(size + 1))
    missed = [k for k, sample in enumerate(samples) if not holds(sample, chance, 1e-5)]
    assert 0 < stats.binom(size, chance).pmf(missed).sum() <= 1e-5


def test_it_keeps_its_rate_when_samples_are_added_after_every_look():
    """The exact chance that a run of 30 coins ever leaves its interval."""
    alive = np.ones(1)
    for size in range(1, 31):
        alive = np.convolve(alive, [0.5, 0.5])
        alive *= [holds(mean_of((np.arange(size) < k) * 1.0, (0, 1)), 0.5, 0.1) for k in range(size + 1)]
    assert 0.01 < 1 - alive.sum() <= 0.1


def test_it_is_nearly_as_tight_as_students_and_minds_no_order():
    values = np.random.default_rng(0).uniform(3, 5, 10_000)
    exact, asymptotic = mean_of(values, (3, 5)), mean_of(values)
    assert (exact.basis, asymptotic.basis) == ("exact", "asymptotic")
    assert 1 < np.ptp(exact.interval(1e-5)) / np.ptp(asymptotic.interval(1e-5)) < 1.35
    assert exact.interval(1e-5) == mean_of(np.sort(values), (3, 5)).interval(1e-5)


def test_its_grid_only_widens_it(monkeypatch):
    values = np.random.default_rng(0).beta(0.3, 2, 3000)
    low, high = mean_of(values, (0, 1)).interval(1e-5)
    monkeypatch.setattr(betting, "_MOST_POINTS", 10**6)
    least, most = mean_of(values, (0, 1)).interval(1e-5)
    assert low <= least < low + 1e-6
    assert high - 1e-6 < most <= high


def test_missing_values_count_against_both_ends():
    low, high = mean_of([0.5] * 9000 + [math.nan] * 1000, (0, 1)).interval(1e-5)
    assert 0.43 < low < 0.45 < 0.55 < high < 0.57
    assert mean_of([math.nan] * 50, (2, 3)).interval(1e-5) == mean_of([], (2, 3)).interval(1e-5) == (2, 3)


def test_a_heavy_tail_is_declined_and_a_light_one_is_not():
    random = np.random.default_rng(0)
    heavy = [mean_of(random.lognormal(0, 3, 100)) for _ in range(2000)]
    assert all(holds(sample, math.exp(4.5), 1e-5) for sample in heavy)
    assert "carry their variance" in heavy[0].obstacle
    assert not any(mean_of(random.normal(size=200)).obstacle for _ in range(200))
