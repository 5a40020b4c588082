"""Factors rational expressions with flint, where sympy would take minutes for a dozen symbols."""

from collections.abc import Iterator
from functools import reduce

import sympy
from flint import fmpz_mpoly, fmpz_mpoly_ctx
from sympy.matrices import dotprodsimp

from theory.limits import TooLargeError

_Ratio = tuple[fmpz_mpoly, fmpz_mpoly]

_MOST_SYMBOLS = 200
_MOST_DEGREE = 2_000
_MOST_TERMS = 20_000
"""A game of four species with a symbol in every place needs 6,246."""
_MOST_PAIRS = 10**7
"""Of terms, in one product."""
_MOST_NUMERATOR = 10**6
"""Of an exponent that is not whole. sympy takes a**(p/q) for a polynomial of degree p, and lists its coefficients."""


def factored(expression: sympy.Expr) -> sympy.Expr:
    return sympy.Mul(*(factor**power for factor, power in factors(expression)))


def factors(expression: sympy.Expr) -> list[tuple[sympy.Expr, int]]:
    """Irreducible, with their powers. Whatever is not a sum, a product or a whole power counts as a variable."""
    variables, ratio = _expanded(expression)
    (top, above), (bottom, below) = (polynomial.factor() for polynomial in ratio)
    powers = [(factor, int(power)) for factor, power in above] + [(factor, -int(power)) for factor, power in below]
    constant = sympy.Rational(int(top), int(bottom))
    return [(constant, 1), *((_to_sympy(factor, variables), power) for factor, power in powers)]


def determinant_of(matrix: sympy.Matrix) -> sympy.Expr:
    with dotprodsimp(False):  # or sympy expands it, with no limit
        determinant = matrix.det(method="laplace")
    if all(variable.is_Symbol for variable in _variables(determinant)):
        return factored(determinant)
    _expanded(determinant)
    return factored(matrix.det(method="laplace"))  # sympy knows that sqrt(2)**2 is 2


def _expanded(expression: sympy.Expr) -> tuple[list[sympy.Expr], _Ratio]:
    """Its variables, and it as a ratio of polynomials in them. What would pass a limit is refused before the work."""
    variables = sorted(set(_variables(expression)), key=sympy.default_sort_key)
    _check(len(variables), _MOST_SYMBOLS, "count of symbols")
    for variable in variables:
        _check_within(variable)
    ring = fmpz_mpoly_ctx.get(("x", len(variables)), "lex")
    generators = dict(zip(variables, ring.gens(), strict=True))

    def ratio(part: sympy.Expr) -> _Ratio:
        if part.is_Rational:
            return ring.constant(part.p), ring.constant(part.q)
        if part in generators:
            return generators[part], ring.constant(1)
        if part.is_Pow:
            top, bottom = ratio(part.base)[:: 1 if part.exp > 0 else -1]
            return _power(top, abs(int(part.exp))), _power(bottom, abs(int(part.exp)))
        return reduce(_sum if part.is_Add else _product, map(ratio, part.args))

    return variables, ratio(expression)


def _check_within(variable: sympy.Expr) -> None:
    """sympy will expand what stands in a function or under a root, and the whole part of an exponent."""
    for argument in variable.args:
        if isinstance(argument, sympy.Expr):
            _expanded(argument)
    base, exponent = variable.as_base_exp()
    for term in sympy.Add.make_args(sympy.expand(exponent)):
        coefficient = term.as_coeff_Mul(rational=True)[0]
        _check(abs(coefficient.p), _MOST_NUMERATOR, "exponent's numerator")
        if (base.is_Add or base.is_Mul) and term.is_Rational:
            _expanded(base ** int(term))


def _check(size: int, most: int, measure: str) -> None:
    if size > most:
        raise TooLargeError(
            f"the entries lead to an expression whose {measure} passes the limit of {most:,}; give a part of them "
            "a symbol of its own, or substitute rational numbers with subs()"
        )


def _variables(expression: sympy.Expr) -> Iterator[sympy.Expr]:
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer):
        for argument in expression.args:
            yield from _variables(argument)
    elif not expression.is_Rational:
        yield expression


def _sum(left: _Ratio, right: _Ratio) -> _Ratio:
    return _lowest(_times(left[0], right[1]) + _times(right[0], left[1]), _times(left[1], right[1]))


def _product(left: _Ratio, right: _Ratio) -> _Ratio:
    return _lowest(_times(left[0], right[0]), _times(left[1], right[1]))


def _power(base: fmpz_mpoly, exponent: int) -> fmpz_mpoly:
    _check(exponent, _MOST_DEGREE, "degree")
    return reduce(_times, [base] * exponent)


def _times(left: fmpz_mpoly, right: fmpz_mpoly) -> fmpz_mpoly:
    _check(left.total_degree() + right.total_degree(), _MOST_DEGREE, "degree")
    _check(len(left) * len(right), _MOST_PAIRS, "count of products")
    product = left * right
    _check(len(product), _MOST_TERMS, "count of terms")
    return product


def _lowest(top: fmpz_mpoly, bottom: fmpz_mpoly) -> _Ratio:
    common = top.gcd(bottom)
    return top / common, bottom / common


def _to_sympy(polynomial: fmpz_mpoly, variables: list[sympy.Expr]) -> sympy.Expr:
    return sympy.Add(
        *(
            int(coefficient)
            * sympy.Mul(*(v ** int(power) for v, power in zip(variables, powers, strict=True) if power))
            for powers, coefficient in polynomial.terms()
        )
    )
