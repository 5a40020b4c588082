"""Statements that differ from a derived value by very little, or in one part only."""

import pytest
import sympy
from sympy import Max, Piecewise, Rational, log

from theory import Derivation

a, b = sympy.symbols("a b", positive=True)
ODD = 20 * log(2) / 81


def derived(value):
    return Derivation("", (), (((a, b), value),))


@pytest.mark.parametrize(
    "stated", [lambda a, b: float(ODD) * a + (1 / 3 + 1e-9) * b, lambda a, b: (float(ODD) + 1e-9) * a + b / 3]
)
def test_one_coefficient_that_is_off_by_more_than_rounding_is_not_established(stated):
    assert not derived(ODD * a + b / 3).establishes(stated)


def test_a_case_that_is_off_on_a_thin_set_is_not_established():
    is_thin = (a > 100) & (a < 101)
    assert not derived(a).establishes(lambda a, b: Piecewise((a + 1, is_thin), (a, True)))


def test_a_case_may_need_simplifying():
    one = sympy.sin(a) ** 2 + sympy.cos(a) ** 2
    assert derived(Max(a, b)).establishes(lambda a, b: Piecewise((a * one, a >= b), (b, True)))


def test_a_condition_is_contradicted_from_either_side_of_a_rounded_threshold():
    assert derived(a > Rational(1, 3)).contradicts(lambda a, b: a > 2.5)
    assert derived(a > 4).contradicts(lambda a, b: a > 2.5)


def test_a_float_within_a_function_stands_for_the_derived_constant():
    assert derived(sympy.sin(sympy.sqrt(2) * a)).establishes(lambda a, b: sympy.sin(2**0.5 * a))
