"""Real expressions: which are understood, where they are defined, and the exact sign of one without symbols."""

import math
from collections.abc import Iterator
from functools import lru_cache

import sympy
from sympy.core.evalf import PrecisionExhausted
from sympy.logic.boolalg import Boolean
from sympy.polys.polyerrors import BasePolynomialError

_OPERATIONS = (sympy.Add, sympy.Mul, sympy.Abs, sympy.Max, sympy.Min, sympy.log)
_UNUSABLE_ASSUMPTIONS = ("even", "odd", "prime", "composite", "irrational", "noninteger", "infinite")
_MOST_DEGREE = 64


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


def domain_of(expression: sympy.Expr) -> Iterator[Boolean]:
    """What must hold for it to be a real number. Each condition is defined where those before it hold."""
    for part in sympy.postorder_traversal(expression):
        if part.is_number or not isinstance(part, sympy.Pow | sympy.log):
            continue
        if not (part.is_Pow and part.exp.is_Integer):
            yield part.args[0] >= 0 if part.is_Pow and part.exp > 0 else part.args[0] > 0
        elif part.exp < 0:
            yield sympy.Ne(part.base, 0)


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
