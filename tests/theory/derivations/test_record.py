import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import Abs, Eq, Matrix, Max, Piecewise, Rational, exp, log, sqrt

from theory import Derivation, Stability, Step

M = sympy.Symbol("M", integer=True, positive=True)
a, b = sympy.symbols("a b", positive=True)
x = sympy.Symbol("x", real=True)
k = sympy.Symbol("k", integer=True)
A = sympy.MatrixSymbol("A", M, M)
THIRD, EXACT = Rational(1, 3), Rational(2, 27) + 20 * log(2) / 81


@pytest.mark.parametrize(
    ("arguments", "kind", "holds"),
    [
        ({}, "connecting", None),
        ({"cites": "Rolle's theorem"}, "cited", None),
        ({"holds": True, "cites": "Rolle's theorem"}, "checked", True),
        ({"holds": False, "cites": "Rolle's theorem"}, "failed", False),
        ({"holds": x.is_positive, "cites": "Rolle's theorem"}, "undecided", False),
    ],
)
def test_a_step_says_what_it_rests_on(arguments, kind, holds):
    step = pickle.loads(pickle.dumps(Step("", **arguments)))
    assert (step.kind, step.holds) == (kind, holds)
    assert Derivation("", (Step("", holds=True), step)).closed is (holds is not False)


def ruling(arguments, derived, stated):
    derivation = Derivation("", (), ((arguments, derived),))
    return derivation.establishes(stated), derivation.contradicts(stated)


SAME = [
    ((), THIRD, lambda: 1 / 3),
    ((), THIRD, lambda: 1 - 2 / 3),
    ((), THIRD, lambda: np.float32(1 / 3)),
    ((), THIRD, lambda: Fraction(1, 3)),
    ((), 1 / 3, lambda: THIRD),
    ((), Rational(1, 10), lambda: Decimal("0.1")),
    ((), 3, lambda: np.int64(3)),
    ((), 0, lambda: 0.0),
    ((), 2, lambda: (sqrt(3) - 1) * (sqrt(3) + 1)),
    ((), log(2), lambda: math.log(2)),
    ((), EXACT, lambda: 2 / 27 + 20 * math.log(2) / 81),
    ((), sympy.oo, lambda: math.inf),
    ((), True, lambda: np.True_),
    ((), True, lambda: 1),
    ((), Stability.STABLE, lambda: "stable"),
    ((), (THIRD, 2), lambda: np.array([1 / 3, 2])),
    ((), Matrix([THIRD, 2]), lambda: [1 / 3, 2]),
    ((), {0, 1}, lambda: frozenset((1, 0))),
    ((M,), 2 ** (1 - M), lambda m: 2.0 ** (1 - m)),
    ((M,), 2 ** (1 - M), lambda m: 2 * 0.5**m),
    ((M,), M * (M + 1) / 2, lambda m: sympy.Sum(k, (k, 1, m))),
    ((M,), M * (M - 1) / 2, lambda m: sympy.binomial(m, 2)),
    ((a,), sqrt(a) * log(2) / 3, lambda a: a**0.5 * math.log(2) / 3),
    ((a,), exp(a), lambda a: math.e**a),
    ((a, b), {"gap": a**2 - b**2}, lambda a, b: {"gap": (a - b) * (a + b)}),
    ((a, b), Matrix([[a, 0], [1, a * b + a]]), lambda a, b: [[a, 0], [1.0, a * (b + 1)]]),
    ((a, b), a + b < 2, lambda a, b: 1 - a / 2 > b / 2),
    ((a, b), a / b < 1, lambda a, b: ~(a**2 >= b**2)),
    ((a, b), Max(0, 1 - a / b), lambda a, b: Piecewise(((b - a) / b, b > a), (0, True))),
    ((x,), x**2 < 1, lambda x: (x > -1) & (x < 1)),
    ((x,), x**2 < 1, lambda x: Abs(x) < 1),
    ((x,), x > THIRD, lambda x: x > 1 / 3),
    ((M,), M > 1, lambda m: m >= 2),
    ((A,), A * (A + A.T), lambda m: m**2 + m * m.T),
]
DIFFERENT = [
    ((), EXACT, lambda: Rational(1, 4)),
    ((), EXACT, lambda: 0.2456),
    ((), THIRD, lambda: 0.5),
    ((), THIRD, lambda: THIRD + Rational(1, 10**40)),
    ((), Rational(3, 2), lambda: 1.0),
    ((), log(2) / 3, lambda: Fraction(math.log(2) / 3)),
    ((M,), 2**2**M, sympy.factorial),
    ((), False, lambda: True),
    ((), Stability.UNSTABLE, lambda: "stable"),
    ((), (0, 1), lambda: (0, 1, 2)),
    ((), (1, 2), lambda: (math.nan, 3)),
    ((), {"mean": 0, "variance": THIRD}, lambda: {"variance": 0}),
    ((M,), 2 ** (1 - M), lambda m: 2.0**-m),
    ((M,), 1 / M, lambda m: 2 ** (1 - m)),
    ((x,), x, lambda x: sqrt(x**2)),
    ((a, b), a + b < 2, lambda a, b: a * b < 1),
    ((a, b), a + b < Rational(2, 77), lambda a, b: a + b <= Rational(2, 77)),
    ((a, b), Matrix([[0, a], [b, 0]]), lambda a, b: Matrix([[0, b], [a, 0]])),
]
IN_DOUBT = [
    ((), EXACT, lambda: 0.24522),
    ((), EXACT, lambda: 0.25),
    ((), EXACT, lambda: EXACT.evalf(3)),
    ((), -2 * THIRD, lambda: -0.66),
    ((), 2 * THIRD, lambda: 0.67),
    ((), 602214076 * 10**15, lambda: 6.02e23),
    ((), 0, lambda: 0.1 + 0.2 - 0.3),
    ((), 0, lambda: 1e8 * (0.1 + 0.2) - 3e7),
    ((), THIRD, lambda: float(np.float32(1 / 3))),
    ((), Rational(1, 10**20), lambda: 0.0),
    ((), THIRD, lambda: math.nan),
    ((), THIRD, lambda: np.float32("nan")),
    ((), math.nan, lambda: math.nan),
    ((), 10**400, lambda: math.inf),
    ((), THIRD, lambda: None),
    ((), THIRD, lambda: "1/3"),
    ((), THIRD, lambda: [THIRD]),
    ((), Stability.UNDETERMINED, lambda: "stable"),
    ((), {0: 1, 1: 0}, lambda: {0: 1}),
    ((), Matrix([1, 2]), lambda: Matrix([[1, 2]])),
    ((M,), EXACT * M, lambda m: 0.24522 * m),
    ((M,), 1 / M, lambda m: 1 / sympy.Symbol("M")),
    ((M,), 1 / M, lambda m: 7 if m == 3 else 1 / m),
    ((M,), (1 + (-1) ** M) / 2, lambda m: 1 if m % 2 == 0 else 0),
    ((x,), (x / 3 - 1) ** 2, lambda x: (0.33 * x - 1) ** 2),
    ((x,), x > THIRD, lambda x: x > 0.333),
    ((x,), x >= 0, lambda x: 1 / x > 0),
    ((x,), log(x**2), lambda x: 2 * log(x)),
    ((x,), Eq(x, 0), lambda x: x),
    ((A,), A, lambda m: m.T),
]


@pytest.mark.parametrize("case", SAME)
def test_an_equal_value_in_another_form_is_established(case):
    assert ruling(*case) == (True, False)


@pytest.mark.parametrize("case", DIFFERENT)
def test_a_certain_difference_contradicts(case):
    assert ruling(*case) == (False, True)


@pytest.mark.parametrize("case", IN_DOUBT)
def test_doubt_does_neither(case):
    assert ruling(*case) == (False, False)


def test_every_case_must_agree_and_one_may_contradict():
    squares = Derivation("", (), (((2,), 4), ((3,), 9)))
    assert (squares.establishes(lambda n: 2 * n), squares.contradicts(lambda n: 2 * n)) == (False, True)
    assert (Derivation("", ()).establishes(int), Derivation("", ()).contradicts(int)) == (False, False)


@pytest.mark.parametrize("stated", [math.log, np.log, lambda m: 1 if m > 2 else 0, lambda: 1])
def test_a_function_that_cannot_take_the_symbols_is_told_so(stated):
    with pytest.raises(ValueError, match="sympy's functions"):
        ruling((M,), log(M), stated)
