"""Sums that merge give what the whole sample gives."""

from dataclasses import astuple

import numpy as np
import pytest
from numpy.testing import assert_allclose

from crosscheck.statistics.moments import averages, binned_share, binned_sums, merged, moments
from crosscheck.statistics.pooling import binned_shares
from crosscheck.statistics.samples import Average


def numbers(average):
    return astuple(average)[:5]


@pytest.mark.parametrize("split", [0, 1, 13])
def test_merged_moments_are_those_of_the_whole_sample(split):
    values = np.random.default_rng(0).lognormal(size=(50, 4))
    values[::7, 1], values[:, 2], values[:, 3] = np.nan, -3, np.nan
    sums = merged(moments(values[:split]), moments(values[split:]))
    assert_allclose(sums, moments(values))
    assert_allclose([numbers(found) for found in averages(sums, 50)], [numbers(Average.of(v)) for v in values.T])


def test_binned_sums_give_the_pooled_share_and_its_spread():
    random, edges = np.random.default_rng(0), np.array([0.1, 0.4, 0.9, 0.91])
    feature = random.random((80, 5))
    outcomes = (random.random((80, 5)) < feature) * 1.0
    outcomes[3] = np.nan
    *reached, rare = (binned_share(sums, 80) for sums in binned_sums(feature, outcomes, edges))
    *rows, rare_row = binned_shares(feature, outcomes, edges)
    assert_allclose([numbers(found) for found in reached], [numbers(Average.of(row)) for row in rows])
    assert reached[0].estimate == pytest.approx(np.nanmean(outcomes[(feature >= 0.1) & (feature < 0.4)]))
    assert rare is None
    assert np.isnan(rare_row).all()
