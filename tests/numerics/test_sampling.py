import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import stats

from numerics import random_frequencies, random_matrices, random_vectors


def test_a_realization_depends_on_the_seed_and_its_index_alone():
    whole = random_matrices(stats.norm(), 3, 10, seed=7)
    assert_array_equal(random_matrices(stats.norm(), 3, 4, seed=7, first=5), whole[5:9])
    assert not np.isin(random_matrices(stats.norm(), 3, 10, seed=8), whole).any()
    assert not np.isin(random_matrices(stats.norm(), 3, 10, seed=(7, 0)), whole).any()


def test_draws_follow_their_laws():
    assert stats.kstest(random_vectors(stats.expon(), 5, 4000).ravel(), stats.expon().cdf).pvalue > 1e-3
    assert stats.kstest(random_frequencies(4, 20_000)[:, 2], stats.beta(1, 3).cdf).pvalue > 1e-3


@pytest.mark.parametrize(
    ("law", "count", "seed", "message"),
    [
        ("normal", 1, 0, "scipy distribution"),
        (stats.norm(0, -1), 1, 0, "parameters"),
        (stats.norm(), -1, 0, "count"),
        (stats.norm(), 1, -1, "seed"),
    ],
)
def test_bad_arguments_name_their_cause(law, count, seed, message):
    with pytest.raises(ValueError, match=message):
        random_matrices(law, 2, count, seed=seed)
