"""Positive solutions of homogeneous linear inequalities, by the dual simplex method."""

import math
from collections.abc import Sequence

from flint import fmpq, fmpq_mat, fmpz_mat

from theory.algebra.matrices import Vector, column

_UNIT = 2**128
"""The search rounds each row down to this resolution, which keeps its numbers short."""


def positive_weights(rows: Sequence[Vector], size: int) -> list[fmpq] | None:
    """Whole weights p > 0 with row . p > 0 for every row, checked exactly; None if none are found."""
    if any(max(row) <= 0 for row in rows):
        return None
    bounds = [[_UNIT * (i == j) for j in range(size)] for i in range(size)]
    weights = _least_solution(bounds + [_rounded_down(row) for row in rows])
    if weights is None:
        return None
    # No entry of a scaled row passes 1 and each inequality has a slack of 1, which this rounding cannot use up.
    whole = [int((weight * size).round()) for weight in weights]
    weights = [fmpq(weight // math.gcd(*whole)) for weight in whole]
    return weights if not rows or min((fmpq_mat(rows) * column(weights)).entries()) > 0 else None


def _rounded_down(row: Vector) -> list[int]:
    scale = _UNIT / max(map(abs, row))
    return [(entry * scale).floor() for entry in row]


def _least_solution(rows: list[list[int]]) -> list[fmpq] | None:
    """Minimises the sum of p under row . p >= the unit. The first rows are the bounds, and the first basis."""
    size, every = len(rows[0]), fmpz_mat(rows)
    basis, ones = rows[:size], column([1] * size)
    for _ in range(50 * size):  # a cap on cycling; giving up claims nothing
        inverse = fmpq_mat(basis).inv()
        weights = inverse * ones * _UNIT
        numerators, denominator = weights.numer_denom()
        values = (every * numerators).entries()
        worst = min(range(len(rows)), key=values.__getitem__)
        if values[worst] >= _UNIT * denominator:
            return weights.entries()
        prices, trade = (fmpq_mat([[1] * size, rows[worst]]) * inverse).tolist()
        leaving = [k for k in range(size) if trade[k] > 0]
        if not leaving:
            return None
        basis[min(leaving, key=lambda k: prices[k] / trade[k])] = rows[worst]
    return None
