from fractions import Fraction

import numpy as np
import pytest
import sympy

from numerics.conjectures import Problem, Range, hunt
from numerics.conjectures.balls import Ball, solved

POSITIVE = Range(frozenset({1}), whole=False)
X, Y, ONE = ("symbol", 0), ("symbol", 1), ("number", 1.0)


def problem(violation, ranges=(POSITIVE, POSITIVE)):
    return Problem(ranges, [[("number", -1.0), ONE]], ("and",), violation)


@pytest.mark.parametrize("size", [3, 6, 8])
def test_the_ball_of_an_ill_conditioned_system_holds_its_solution(size):
    matrix = 1 / (1.0 + np.add.outer(np.arange(size), np.arange(size)))
    found = solved(Ball.exact(matrix[None]), Ball.exact(np.ones((size, 1))))
    exact = sympy.Matrix(size, size, lambda i, j: sympy.Rational(matrix[i, j])).LUsolve(sympy.ones(size, 1))
    for centre, radius, value in zip(found.centre.flat, found.radius.flat, exact, strict=True):
        assert abs(Fraction(centre) - Fraction(value.p, value.q)) <= radius < abs(centre)


def test_a_singular_system_spoils_no_other_of_its_batch():
    found = solved(Ball.exact([np.ones((2, 2)), np.eye(2)]), Ball.exact(np.ones((2, 1))))
    assert found.margin(1.0)[:, :, 0].tolist() == [[0, 0], [1, 1]]


def test_rounding_is_no_violation():
    lost = ("add", ("add", X, ("number", 1e17)), ("number", -1e17))
    found = hunt(problem(("!=", lost, X)), seed=0)
    assert (len(found.violations), found.upheld, found.undecided) == (0, 0, found.samples)


def test_the_climb_finds_a_region_that_the_samples_miss():
    def near(symbol, value):
        return ("<", ("abs", ("add", symbol, ("number", -value))), ("number", 0.02))

    found = hunt(problem(("and", near(X, 7.3), near(Y, 0.37))), seed=0, effort=4)
    assert found.upheld == found.samples
    assert np.abs(found.violations[0] - [7.3, 0.37]).max() < 0.02


def test_the_points_keep_to_their_ranges():
    ranges = Range(frozenset({-1}), whole=True), Range(frozenset({0, 1}), whole=False)
    outside = ("or", (">", X, ("number", -0.99)), ("<", Y, ("number", 0.0)))
    found = hunt(problem(outside, ranges), seed=0)
    assert not len(found.violations)
    assert (found.witnesses[:, 0] % 1 == 0).all()
    assert (found.witnesses[:, 1] == 0).any()
