"""Writes "all of these are positive" as short inequalities, with nothing lost and nothing added."""

from collections.abc import Iterable
from itertools import permutations
from typing import NamedTuple

import sympy

from theory.parameters.factoring import factors


class _Product(NamedTuple):
    """The sign of a rational function: a constant, factors that change sign, and factors that only vanish."""

    sign: int
    odd: frozenset[sympy.Expr] = frozenset()
    even: frozenset[sympy.Expr] = frozenset()

    def shortened_by(self, positive: "_Product") -> "_Product | None":
        """Multiplying by what is positive anyway keeps the condition, and may cancel factors."""
        odd = self.odd ^ positive.odd
        return _Product(self.sign * positive.sign, odd, self.even) if len(odd) < len(self.odd) else None


def all_positive(expressions: Iterable[sympy.Expr]) -> sympy.Basic:
    products = [_product_of(expression) for expression in expressions]
    while _shorten_one(products):
        pass
    non_zero = {factor for product in products for factor in product.odd}
    return sympy.And(
        *(_signed(product) for product in products),
        *(sympy.Ne(factor, 0) for product in products for factor in product.even - non_zero),
    )


def is_never_negative(expression: sympy.Expr) -> bool:
    product = _product_of(expression)
    return product.sign >= 0 and not product.odd


def _shorten_one(products: list[_Product]) -> bool:
    for k, other in permutations(range(len(products)), 2):
        if shorter := products[k].shortened_by(products[other]):
            products[k] = shorter
            return True
    return False


def _product_of(expression: sympy.Expr) -> _Product:
    sign = 1
    odd: set[sympy.Expr] = set()
    even: set[sympy.Expr] = set()
    for base, power in factors(expression):
        if base.is_zero:
            return _Product(0)
        if base.is_positive or base.is_negative:
            sign *= -1 if base.is_negative and power % 2 else 1
        else:
            (odd if power % 2 and not _is_sum_of_squares(base) else even).add(base)
    return _Product(sign, frozenset(odd), frozenset(even))


def _is_sum_of_squares(factor: sympy.Expr) -> bool:
    """For quadratics, by the matrix of their homogeneous form."""
    polynomial = factor.as_poly()
    if polynomial is None or polynomial.total_degree() != 2 or not all(g.is_Symbol for g in polynomial.gens):
        return False
    form = polynomial.homogenize(sympy.Dummy())
    return bool(sympy.hessian(form.as_expr(), form.gens).is_positive_semidefinite)


def _signed(product: _Product) -> sympy.Basic:
    value = sympy.Mul(*product.odd)
    if len(product.odd) <= 1 or not product.sign:
        return _balanced(product.sign * value)
    return value > 0 if product.sign > 0 else value < 0


def _balanced(positive: sympy.Expr) -> sympy.Basic:
    """2 - a - b > 0 reads better as a + b < 2."""
    terms = sympy.Add.make_args(sympy.expand(positive))
    smaller = -sympy.Add(*(term for term in terms if term.could_extract_minus_sign()))
    larger = sympy.expand(positive + smaller)
    return larger > smaller if smaller.is_number else smaller < larger
