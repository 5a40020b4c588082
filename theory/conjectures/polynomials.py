"""Expressions as ratios of integer polynomials, and matrices of polynomials, with a limit on the work."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import TypeAlias

import sympy
from flint import fmpz_mpoly, fmpz_mpoly_ctx

from theory.conjectures.expressions import is_small_power
from theory.limits import TooLargeError

Polynomial: TypeAlias = fmpz_mpoly
Ratio = tuple[Polynomial, Polynomial]

_MOST_WORK = 12_000_000
"""In all. A product of two terms costs one for every eight variables, which is also the memory that it may take."""
_MOST_WORK_AT_ONCE = 1_000_000
_WORK_PER_CALL = 20
_WORK_TO_FACTOR_A_TERM = 20
_MOST_TERMS_TO_FACTOR = 6000
_MOST_DEGREE = 256


class Ring:
    """Its variables are the symbols, and each part of an expression that is no sum, product or whole power."""

    def __init__(self, symbols: Sequence[sympy.Symbol], expressions: Iterable[sympy.Expr]) -> None:
        self.variables = list(dict.fromkeys([*symbols, *(v for e in expressions for v in _variables(e))]))
        context = fmpz_mpoly_ctx.get(("x", len(self.variables) + 1), "lex")
        self.generators = dict(zip(self.variables, context.gens(), strict=False))
        self.zero, self.one = context.constant(0), context.constant(1)
        self.spare = context.gens()[-1]
        """One more variable, for characteristic polynomials."""
        self._work = 0

    def times(self, *factors: Polynomial) -> Polynomial:
        product = factors[0] if factors else self.one
        for factor in factors[1:]:
            self._spend(len(product) * len(factor))
            if product.total_degree() + factor.total_degree() > _MOST_DEGREE:
                raise TooLargeError("the polynomials have too high a degree")
            product = product * factor
        return product

    def factors(self, polynomial: Polynomial) -> tuple[int, list[tuple[Polynomial, int]]]:
        """The sign of the constant, and the irreducible factors with their powers. A long polynomial is left whole."""
        self._spend(_WORK_TO_FACTOR_A_TERM * len(polynomial))
        content, parts = polynomial.factor() if len(polynomial) <= _MOST_TERMS_TO_FACTOR else (1, [(polynomial, 1)])
        return (content > 0) - (content < 0), [(factor, int(power)) for factor, power in parts]

    def dot(self, left: Iterable[Polynomial], right: Iterable[Polynomial]) -> Polynomial:
        return sum(map(self.times, left, right), self.zero)

    def ratio(self, expression: sympy.Expr) -> Ratio:
        """Right wherever the expression is defined."""
        if expression.is_Rational:
            return self.one * expression.p, self.one * expression.q
        if expression.is_Add or expression.is_Mul:
            return reduce(self._sum if expression.is_Add else self._product, map(self.ratio, expression.args))
        if not is_small_power(expression):
            return self.generators[expression], self.one
        power = expression.exp
        top, bottom = self.ratio(expression.base) if power.q == 1 else (self.generators[_root(expression)], self.one)
        if power < 0 and top != 0:  # 1/0 is defined nowhere, so any value serves
            top, bottom = bottom, top
        return self.times(*[top] * abs(power.p)), self.times(*[bottom] * abs(power.p))

    def difference(self, left: sympy.Expr, right: sympy.Expr) -> Ratio:
        top, bottom = self.ratio(right)
        return self._sum(self.ratio(left), (-top, bottom))

    def expression(self, polynomial: Polynomial) -> sympy.Expr:
        return sympy.Add(
            *(
                sympy.Mul(
                    int(coefficient), *(v ** int(power) for v, power in zip(self.variables, powers, strict=False))
                )
                for powers, coefficient in polynomial.terms()
            )
        )

    def cleared(self, expressions: Sequence[sympy.Expr]) -> list[Polynomial]:
        """All of them times one positive factor."""
        ratios = [self.ratio(expression) for expression in expressions]
        common = reduce(lambda a, b: self.times(a, b / a.gcd(b)), (bottom for _, bottom in ratios))
        content, parts = common.factor_squarefree()
        square = self.times(common * (1 if content > 0 else -1), *(part for part, power in parts if power % 2))
        return [self.times(top, square / bottom) for top, bottom in ratios]

    def _spend(self, terms: int) -> None:
        work = terms * (1 + len(self.variables) // 8) + _WORK_PER_CALL
        if work > _MOST_WORK_AT_ONCE or self._work > _MOST_WORK:
            raise TooLargeError("the polynomials have too many terms")
        self._work += work

    def _sum(self, left: Ratio, right: Ratio) -> Ratio:
        return _lowest(self.dot(left, right[::-1]), self.times(left[1], right[1]))

    def _product(self, left: Ratio, right: Ratio) -> Ratio:
        return _lowest(self.times(left[0], right[0]), self.times(left[1], right[1]))


class Matrix:
    """It remembers its minors, which the faces of one system share."""

    def __init__(self, ring: Ring, rows: Sequence[Sequence[Polynomial]]) -> None:
        self.ring, self.rows = ring, rows
        self._minors: dict[tuple[tuple[int, ...], tuple[int, ...]], Polynomial] = {((), ()): ring.one}

    def minor(self, rows: tuple[int, ...], columns: tuple[int, ...]) -> Polynomial:
        """The determinant with these rows and columns, in this order."""
        if (rows, columns) not in self._minors:
            last = self.rows[rows[-1]]
            places = [k for k, j in enumerate(columns) if last[j] != 0]
            self._minors[rows, columns] = self.ring.dot(
                (last[columns[k]] * (-1) ** (len(rows) - 1 + k) for k in places),
                (self.minor(rows[:-1], columns[:k] + columns[k + 1 :]) for k in places),
            )
        return self._minors[rows, columns]

    def cofactor(self, members: tuple[int, ...], i: int, j: int) -> Polynomial:
        """Of the entry (i, j) in the principal block of `members`."""
        sign = (-1) ** (members.index(i) + members.index(j))
        return self.minor(tuple(k for k in members if k != i), tuple(k for k in members if k != j)) * sign

    def leading_minors(self, members: tuple[int, ...]) -> list[Polynomial]:
        return [self.minor(members[:size], members[:size]) for size in range(1, len(members) + 1)]


def _variables(expression: sympy.Expr) -> Iterator[sympy.Expr]:
    is_arithmetic = expression.is_Add or expression.is_Mul or is_small_power(expression)
    if is_arithmetic or not expression.is_number or isinstance(expression, sympy.Abs | sympy.Max | sympy.Min):
        for argument in expression.args:
            yield from _variables(argument)
    if is_small_power(expression) and expression.exp.q > 1:
        yield _root(expression)
    elif not (is_arithmetic or expression.is_Rational):
        yield expression


def _root(power: sympy.Pow) -> sympy.Pow:
    return sympy.Pow(power.base, sympy.Rational(1, power.exp.q), evaluate=False)


def _lowest(top: Polynomial, bottom: Polynomial) -> Ratio:
    common = top.gcd(bottom)
    return top / common, bottom / common
