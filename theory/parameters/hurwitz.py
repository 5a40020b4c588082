"""Linear stability within a face, as inequalities in the parameters."""

from itertools import combinations

import sympy

from theory.parameters.factoring import determinant_of, factors
from theory.parameters.signs import all_positive, is_never_negative

_MOST_OPERATIONS_TO_FACTOR = 250
"""In a characteristic polynomial. Past this its Hurwitz conditions expand to pages, and are left as they are."""


def and_linearly_stable(positives: list[sympy.Expr], chart: sympy.Matrix, values: list[sympy.Expr]) -> sympy.Basic:
    """The Jacobian is diag(values) chart, up to a positive factor."""
    order = chart.rows
    coefficients = [
        sympy.Add(
            *(
                determinant_of(-chart.extract(rows, rows)) * sympy.prod(values[i] for i in rows)
                for rows in map(list, combinations(range(order), size))
            )
        )
        for size in range(order + 1)
    ]
    if sympy.count_ops(coefficients) > _MOST_OPERATIONS_TO_FACTOR:
        unexpanded = (sympy.Gt(value, 0, evaluate=False) for value in _hurwitz(coefficients))
        return sympy.And(all_positive(positives), *unexpanded)
    s = sympy.Dummy("s")
    polynomial = sympy.Add(*(c * s ** (order - k) for k, c in enumerate(coefficients)))
    parts = [sympy.Poly(factor, s).all_coeffs() for factor, _ in factors(polynomial) if factor.has(s)]
    return all_positive(positives + [value for c in parts for value in _needed([a / c[0] for a in c])])


def _needed(monic: list[sympy.Expr]) -> list[sympy.Expr]:
    """A quadratic whose roots are never real and distinct is decided by their sum alone."""
    if len(monic) == 3 and is_never_negative(4 * monic[2] - monic[1] ** 2):
        return [monic[1]]
    return _hurwitz(monic)


def _hurwitz(monic: list[sympy.Expr]) -> list[sympy.Expr]:
    """What must be positive for all roots to decay, by Lienard and Chipart, up to degree 4."""
    match monic:
        case [_, a, b, c]:
            return [a, c, a * b - c]
        case [_, a, b, c, d]:
            return [a, c, d, c * (a * b - c) - a**2 * d]
    return monic[1:]
