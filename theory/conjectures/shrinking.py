"""From a counterexample to one with small, simple numbers. Every trial is an exact analysis."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction

import sympy

from theory.conjectures.atoms import Permanent
from theory.conjectures.conjecture import Point
from theory.conjectures.expressions import admits
from theory.conjectures.instance import Instance

_MOST_WORK = 15_000
"""Trials, times the atoms and symbols of each."""
_COST_OF_IRRATIONALS = 30
_COST_OF_A_FACE = 3
"""Permanence needs them all."""


def height(value: sympy.Expr) -> float:
    """0 comes first, then 1, -1, 2, -2, 1/2, and so on."""
    return 8 * abs(value.p) + 10 * value.q + (value.p < 0) if value.is_Rational else float("inf")


SIMPLE = sorted({sympy.Rational(p, q) for p in range(-10, 11) for q in (1, 2, 3, 4, 5)}, key=lambda v: (height(v), v))


def shrunk(counterexamples: Iterable[Instance], is_acceptable: Callable[[Point], bool] = lambda _: True) -> Instance:
    """One start may end in a narrow place, and then the next is tried."""
    results = []
    for start in counterexamples:
        results.append(_shrunk(start, is_acceptable))
        if is_simple(results[-1].point.values()):
            break
    return min(results, key=lambda result: sum(map(height, result.point.values())))


def is_simple(values: Iterable[sympy.Expr]) -> bool:
    return all(height(value) <= height(SIMPLE[-1]) for value in values)


def _shrunk(best: Instance, is_acceptable: Callable[[Point], bool]) -> Instance:
    conjecture = best.conjecture
    faces = 2**conjecture.matrix.rows if Permanent() in conjecture.atoms else 0
    cost = len(conjecture.atoms) + len(conjecture.symbols) + 1 + _COST_OF_A_FACE * faces
    allowance = iter(range(_MOST_WORK // (cost if best.is_rational else cost * _COST_OF_IRRATIONALS)))

    def first_that_refutes(points: Iterable[Point]) -> Instance:
        trials = (Instance(conjecture, point) for point, _ in zip(points, allowance, strict=False))
        return next((trial for trial in trials if trial.refutes and is_acceptable(trial.point)), best)

    best, before = first_that_refutes(_rounded(best.point)), None
    while best is not before:
        before = best
        for symbol in sorted(best.point, key=lambda symbol: -height(before.point[symbol])):
            best = first_that_refutes(best.point | {symbol: value} for value in _simpler(symbol, best.point[symbol]))
    return best


def _rounded(point: Point) -> Iterator[Point]:
    """All at once, since rounding one number to the edge would leave the others no room."""
    for digits in range(1, 8):
        rounded = {
            symbol: sympy.Rational(str(value.evalf(digits + 3).evalf(digits))) for symbol, value in point.items()
        }
        yield {symbol: min(value, rounded[symbol], key=height) for symbol, value in point.items()}


def _simpler(symbol: sympy.Symbol, value: sympy.Expr) -> list[sympy.Expr]:
    near = Fraction(str(value.evalf(30)))
    approximations = [near.limit_denominator(2**bits) for bits in range(40)]
    others = map(sympy.Rational, [*approximations, int(near / 2), int(near) - 1, int(near) + 1, *_powers_of_ten(near)])
    options = {option for option in (*SIMPLE, *others) if height(option) < height(value) and admits(symbol, option)}
    return sorted(options, key=lambda option: (height(option), option))


def _powers_of_ten(near: Fraction) -> list[Fraction]:
    exponent = len(str(abs(near.numerator))) - len(str(near.denominator))
    return [sign * Fraction(10) ** (exponent + shift) for shift in (-1, 0, 1) for sign in (1, -1)]
