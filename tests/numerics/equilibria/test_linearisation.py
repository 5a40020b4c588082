import numpy as np
import pytest

from numerics import LotkaVolterra


@pytest.mark.parametrize(("point", "label"), [([1, 1, 1], "unstable"), ([1, 1, 10], "stable")])
def test_stability_depends_on_the_abundances_and_not_on_the_matrix_alone(point, label):
    """By Routh and Hurwitz, this loop is stable where (x + y + z)(xy + yz + zx) > 11 xyz."""
    loop = np.array([[-1, 0, -10], [1, -1, 0], [0, 1, -1]])
    assert LotkaVolterra(-loop @ point, loop).equilibrium().stability == label


def test_a_very_slow_species_among_ten_is_seen_to_be_stable():
    assert LotkaVolterra([1] * 9 + [1e-20], -np.eye(10)).equilibrium().stability == "stable"
