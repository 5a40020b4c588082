"""Real expressions: which are understood, where they are defined, and their exact values and signs."""

import math
from collections.abc import Mapping
from functools import lru_cache, partial, reduce

import sympy
from sympy.core.evalf import PrecisionExhausted
from sympy.logic.boolalg import Boolean
from sympy.polys.polyerrors import BasePolynomialError

from theory.limits import TooLargeError

_OPERATIONS = (sympy.Add, sympy.Mul, sympy.Abs, sympy.Max, sympy.Min, sympy.log)
_UNUSABLE_ASSUMPTIONS = ("even", "odd", "prime", "composite", "irrational", "noninteger", "infinite")
_MOST_DEGREE = 64
_MOST_EXPONENT = 10**400
"""The work to evaluate an exponential grows with the digits of its exponent."""


def check_expression(expression: sympy.Expr) -> None:
    """Every part must be real, even of a real number, since the prover gives each part a sign."""
    if expression.is_number and not (expression.is_real or expression.evalf().is_real):
        raise ValueError(f"{expression} is not a finite real number; write the entries and inequalities without it")
    if expression.is_Symbol:
        _check_symbol(expression)
    elif isinstance(expression, _OPERATIONS) or is_small_power(expression) or _is_plain_exponential(expression):
        for argument in expression.args:
            check_expression(argument)
    elif not expression.is_number:
        raise ValueError(
            f"{expression} is beyond decide(), which knows arithmetic, Abs, Max, Min, exp, log, and powers p/q "
            f"with p and q up to {_MOST_DEGREE}; put a symbol in its place"
        )


def is_small_power(expression: sympy.Expr) -> bool:
    power = expression.exp if expression.is_Pow else None
    return power is not None and power.is_Rational and max(abs(power.p), power.q) <= _MOST_DEGREE


def _is_plain_exponential(expression: sympy.Expr) -> bool:
    """With a logarithm in it, it is a power in disguise."""
    return isinstance(expression, sympy.exp) and not expression.has(sympy.log)


def _check_symbol(symbol: sympy.Symbol) -> None:
    unusable = [name for name in _UNUSABLE_ASSUMPTIONS if symbol.assumptions0.get(name) and not symbol.is_zero]
    if unusable or symbol.is_real is False or not possible_signs(symbol):
        raise ValueError(
            f"the symbol {symbol} is {unusable[0] if unusable else 'not real'}; decide() takes real symbols, "
            "with assumptions on their sign or on being an integer"
        )


def possible_signs(expression: sympy.Expr) -> frozenset[int]:
    """Of an expression that is taken to be real, by sympy's assumptions."""
    known = {-1: expression.is_negative, 0: expression.is_zero, 1: expression.is_positive}
    return frozenset(sign for sign, answer in known.items() if answer is not False)


@lru_cache(maxsize=4096)
def domain_of(*expressions: sympy.Expr) -> tuple[Boolean, ...]:
    """What must hold for them to be real numbers. Each condition is defined where those before it hold."""
    parts = (part for expression in expressions for part in sympy.postorder_traversal(expression))
    return tuple(condition for condition in dict.fromkeys(map(_requirement, parts)) if condition is not sympy.true)


def _requirement(part: sympy.Expr) -> Boolean:
    if not isinstance(part, sympy.Pow | sympy.log) or part.is_number:
        return sympy.true
    if part.is_Pow and part.exp.is_Integer:
        return sympy.Ne(part.base, 0) if part.exp < 0 else sympy.true
    return part.args[0] >= 0 if part.is_Pow and part.exp > 0 else part.args[0] > 0


def value_at(point: Mapping[sympy.Symbol, sympy.Expr], expression: sympy.Expr) -> sympy.Expr:
    """For a point where it is defined."""
    if expression.is_number or expression.is_Symbol:
        return point.get(expression, expression)
    arguments = [value_at(point, argument) for argument in expression.args]
    if isinstance(expression, sympy.Max | sympy.Min):
        return reduce(partial(_extreme, 1 if expression.func is sympy.Max else -1), arguments)
    if isinstance(expression, sympy.exp) and abs(arguments[0].evalf()) > _MOST_EXPONENT:
        raise TooLargeError(f"{expression} has too large an exponent to evaluate; put a symbol in its place")
    return expression.func(*arguments)


def _extreme(direction: int, left: sympy.Expr, right: sympy.Expr) -> sympy.Expr:
    """sympy's own Max and Min refuse irrational numbers that tie."""
    if (sign := sign_of(left - right)) is None:
        return (left + right + direction * sympy.Abs(left - right, evaluate=False)) / 2
    return left if sign == direction else right


@lru_cache(maxsize=4096)
def admits(symbol: sympy.Symbol, value: sympy.Expr) -> bool:
    return all(getattr(value, f"is_{name}") == fact for name, fact in symbol.assumptions0.items())


def sign_of(number: sympy.Expr) -> int | None:
    """None if it is indistinguishable from zero, and is not an algebraic number of modest degree."""
    if number.is_Rational:
        return (number.p > 0) - (number.p < 0)
    try:
        rough, fine = (number.evalf(digits, strict=True, maxn=400) for digits in (20, 60))
        if fine.is_Float and rough.is_Float and abs(rough - fine) < abs(fine) / 10**15:
            return 1 if fine > 0 else -1
    except PrecisionExhausted:
        pass
    return 0 if _vanishes(number) else None


def _vanishes(number: sympy.Expr) -> bool:
    if (expanded := sympy.expand(number)) == 0:
        return True
    degrees = [power.exp.q for power in expanded.atoms(sympy.Pow) if power.exp.is_Rational]
    if math.prod(degrees + [root.poly.degree() for root in expanded.atoms(sympy.CRootOf)]) > _MOST_DEGREE:
        return False
    try:
        return bool(sympy.minimal_polynomial(expanded).is_Symbol)
    except (BasePolynomialError, NotImplementedError):
        return False
