"""Shows that two expressions differ at a point, in ball arithmetic, which no rounding can mislead."""

import math
import operator
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import reduce
from typing import Any

import sympy
from flint import arb, ctx, fmpq
from sympy.core.relational import Relational

from theory.derivations.agreement.values import is_condition

Balls = Mapping[sympy.Symbol, arb]

_BITS = 256
_TRUSTED_BITS = 22
"""Of a float, and of 1 if it is smaller. It may have passed through single precision, or through a cancellation."""
_NAMED = ("exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "erf", "gamma")
_OPERATIONS: dict[type, Callable[..., arb]] = {
    sympy.Add: lambda *terms: reduce(operator.add, terms),
    sympy.Mul: lambda *factors: reduce(operator.mul, factors),
    sympy.Pow: operator.pow,
    sympy.Abs: abs,
    type(sympy.pi): arb.pi,
    type(sympy.E): arb.const_e,
    **{getattr(sympy, name): getattr(arb, name) for name in _NAMED},
}


def differ(left: sympy.Basic, right: sympy.Basic, point: Mapping[sympy.Symbol, sympy.Expr]) -> bool:
    """Only real, finite values count."""
    if left == right or is_condition(left) != is_condition(right):
        return False
    with ctx.workprec(_BITS):
        try:
            first, second = (_evaluated(side, point) for side in (left, right))
        except (TypeError, ValueError, ArithmeticError):  # the point is outside a function's domain
            return False
        if is_condition(left):
            return {first, second} == {sympy.true, sympy.false}
        return bool(first.is_finite() and second.is_finite() and not first.overlaps(second))


def _evaluated(expression: sympy.Basic, point: Mapping[sympy.Symbol, sympy.Expr]) -> Any:
    names = {number: sympy.Dummy(real=True) for number in expression.atoms(sympy.Float)}
    balls = {name: _meanings(number) for number, name in names.items()}
    exact = expression.xreplace(names).subs(point).doit()
    if is_condition(expression):
        return exact.xreplace({relation: _truth(relation, balls) for relation in exact.atoms(Relational)})
    return _ball(exact, balls)


def _truth(relation: Relational, balls: Balls) -> sympy.Basic:
    gap = _ball(relation.lhs, balls) - _ball(relation.rhs, balls)
    return relation.func(1 if gap > 0 else -1, 0) if gap > 0 or gap < 0 else relation


def _ball(expression: sympy.Basic, balls: Balls) -> arb:
    if isinstance(expression, sympy.Rational):
        return arb(fmpq(expression.p, expression.q))
    if expression.func in _OPERATIONS:
        return _OPERATIONS[expression.func](*(_ball(part, balls) for part in expression.args))
    return balls.get(expression, arb.nan())


def _meanings(number: sympy.Float) -> arb:
    """Every number that the float may stand for: by error, or as a decimal that was rounded or cut short."""
    value, last_place = float(number), int(Decimal(str(number)).normalize().as_tuple().exponent)
    unit = math.copysign(10.0 ** (last_place if abs(value) >= 1e16 else min(last_place, -1)), value)
    doubt = max(abs(value), 1) * 2.0 ** -min(_TRUSTED_BITS, number._prec - 4)
    return arb(value - unit / 2, doubt).union(arb(value + unit, doubt)).union(arb(value - unit * (not value)))
