"""Factors rational expressions with flint, where sympy would take minutes for a dozen symbols."""

from collections.abc import Iterator
from functools import reduce

import sympy
from flint import fmpz_mpoly, fmpz_mpoly_ctx

_Ratio = tuple[fmpz_mpoly, fmpz_mpoly]


def factored(expression: sympy.Expr) -> sympy.Expr:
    return sympy.Mul(*(factor**power for factor, power in factors(expression)))


def factors(expression: sympy.Expr) -> list[tuple[sympy.Expr, int]]:
    """Irreducible, with their powers. Whatever is not a sum, a product or a whole power counts as a variable."""
    variables = sorted(set(_variables(expression)), key=sympy.default_sort_key)
    ring = fmpz_mpoly_ctx.get(("x", len(variables)), "lex")
    generators = dict(zip(variables, ring.gens(), strict=True))

    def ratio(part: sympy.Expr) -> _Ratio:
        if part.is_Rational:
            return ring.constant(part.p), ring.constant(part.q)
        if part in generators:
            return generators[part], ring.constant(1)
        if part.is_Pow:
            top, bottom = ratio(part.base)[:: 1 if part.exp > 0 else -1]
            return top ** abs(int(part.exp)), bottom ** abs(int(part.exp))
        return reduce(_sum if part.is_Add else _product, map(ratio, part.args))

    (top, above), (bottom, below) = (polynomial.factor() for polynomial in ratio(expression))
    powers = [(factor, int(power)) for factor, power in above] + [(factor, -int(power)) for factor, power in below]
    constant = sympy.Rational(int(top), int(bottom))
    return [(constant, 1), *((_to_sympy(factor, variables), power) for factor, power in powers)]


def determinant_of(matrix: sympy.Matrix) -> sympy.Expr:
    return factored(matrix.det(method="laplace")) if matrix.rows else sympy.S.One


def _variables(expression: sympy.Expr) -> Iterator[sympy.Expr]:
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer):
        for argument in expression.args:
            yield from _variables(argument)
    elif not expression.is_Rational:
        yield expression


def _sum(left: _Ratio, right: _Ratio) -> _Ratio:
    return _lowest(left[0] * right[1] + right[0] * left[1], left[1] * right[1])


def _product(left: _Ratio, right: _Ratio) -> _Ratio:
    return _lowest(left[0] * right[0], left[1] * right[1])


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
