"""Laws of which scipy knows only the masses."""

import pytest
from numpy.testing import assert_array_equal
from scipy import stats

from numerics import random_vectors
from numerics.sampling import uniforms


@pytest.mark.parametrize(
    "law", [stats.zipf(2.5), stats.zipf(3, -2), stats.zipf(a=4, loc=0.1), stats.betabinom(7, 2, b=3), stats.logser(0.9)]
)
def test_they_give_scipys_quantiles(law):
    assert_array_equal(random_vectors(law, 5, 20), law.ppf(uniforms((5,), 20, 0)))


def test_a_tail_too_heavy_to_add_up_is_refused(monkeypatch):
    monkeypatch.setattr("numerics.sampling._TABLE_SIZES", (10, 1000))
    with pytest.raises(ValueError, match="beyond its first 1,000 values"):
        random_vectors(stats.zipf(1.5), 30, 30)


def test_bad_parameters_are_named():
    with pytest.raises(ValueError, match="check its parameters"):
        random_vectors(stats.zipf(0.5), 3, 3)
