import numpy as np
import pytest

from numerics import LotkaVolterra


def domain(interactions):
    return LotkaVolterra(1, interactions).feasibility_domain()


def test_two_species_have_the_angle_between_the_columns():
    low, high = domain([[-2, -1], [-1, -2]]).interval
    assert low < np.arccos(4 / 5) / (2 * np.pi) < high < 1.02 * low


def test_independent_species_have_one_orthant_however_small():
    assert domain(-np.diag(np.arange(1.0, 51))).value == pytest.approx(2.0**-50, rel=1e-6)


def test_equal_correlations_of_a_half_give_one_over_n_plus_one():
    low, high = domain(-np.linalg.inv(np.linalg.cholesky((np.eye(12) + 1) / 2))).interval
    assert low < 1 / 13 < high < 1.05 * low


def test_a_singular_matrix_is_refused():
    with pytest.raises(ValueError, match="singular"):
        domain(-np.ones((2, 2)))
