"""Conditions on one parameter, against what happens at each of its values."""

import numpy as np
import pytest
import sympy

from theory.parameters.hurwitz import and_linearly_stable
from theory.parameters.signs import all_positive

g = sympy.Symbol("g", real=True)


@pytest.mark.parametrize("size", [2, 3, 4])
def test_a_loop_of_feedback_is_stable_where_its_eigenvalues_decay(size):
    loop = sympy.Matrix(size, size, lambda i, j: int(i == j + 1) - int(i == j))
    loop[0, -1], speeds = -g, list(range(1, size + 1))
    condition = and_linearly_stable([], loop, speeds)
    for gain in (sympy.Rational(k, 16) for k in range(-23, 192, 8)):  # none is on the axis
        jacobian = np.diag(speeds) @ np.array(loop.subs(g, gain), float)
        assert bool(condition.subs(g, gain)) == (np.linalg.eigvals(jacobian).real.max() < 0), gain


@pytest.mark.parametrize("power", [-2, -1, 1, 2, 3, 4])
def test_only_an_odd_power_changes_sign(power):
    condition = all_positive([(g - 1) ** power])
    assert [bool(condition.subs(g, value)) for value in (0, 1, 2)] == [power % 2 == 0, False, True]
