"""Lemke's algorithm for the linear complementarity problem: x >= 0, w = q + M x >= 0 and x.w = 0."""

import numpy as np

from numerics.arguments import Flags, Floats
from numerics.compiling import compiled

_PIVOTS_PER_SQUARE = 20
"""A random problem takes from n to n^2 pivots. The limit ends a cycle, which a tie can cause."""
_LEAST_PIVOT = 1e-12


@compiled
def complementary_supports(offsets: Floats, matrices: Floats) -> Flags:
    """For each problem of a stack, where x is positive. This is a proposal, and the caller must verify it."""
    supports = np.zeros(offsets.shape, np.bool_)
    for k in range(len(offsets)):
        _follow_path(offsets[k], matrices[k], supports[k])
    return supports


@compiled
def _follow_path(offset: Floats, matrix: Floats, support: Flags) -> None:
    """Variable i is w_i, n + i is x_i, and 2n is the artificial one, which starts large and must fall to zero."""
    size = len(offset)
    table = np.empty((size, size + 2))  # row i gives basic[i] from the variables `free` and a constant
    basic, free = np.arange(size), np.arange(size, 2 * size + 1)
    row = 0
    for i in range(size):
        for j in range(size):
            table[i, j] = matrix[i, j]
        table[i, size], table[i, size + 1] = 2 + np.cos(i), offset[i]  # unequal, or equal offsets would all tie
        if offset[i] / table[i, size] < offset[row] / table[row, size]:
            row = i
    if offset[row] >= 0:
        return
    column = size
    for _ in range(_PIVOTS_PER_SQUARE * size**2):
        _pivot(table, row, column)
        left, basic[row] = basic[row], free[column]
        free[column] = left
        if left == 2 * size:
            break
        column = int(np.argmax(free == (left + size) % (2 * size)))
        row = _blocking_row(table, column)
        if row < 0:
            break
    for variable in basic:
        if size <= variable < 2 * size:
            support[variable - size] = True


@compiled
def _blocking_row(table: Floats, column: int) -> int:
    """The basic variable that first falls to zero as this free one grows, or -1."""
    first, least = -1, np.inf
    for row in range(len(table)):
        if table[row, column] < -_LEAST_PIVOT and table[row, -1] < least * -table[row, column]:
            first, least = row, table[row, -1] / -table[row, column]
    return first


@compiled
def _pivot(table: Floats, row: int, column: int) -> None:
    """Exchanges a basic variable for a free one."""
    solved = table[row] / -table[row, column]
    solved[column] = 1 / table[row, column]
    for i in range(len(table)):
        weight, table[i, column] = table[i, column], 0.0
        for j in range(len(solved)):
            table[i, j] += weight * solved[j]
    for j in range(len(solved)):
        table[row, j] = solved[j]
