"""The equilibrium without the iteration, where it is provably the one that the dynamics reach.

Let J + Jᵀ be negative definite, as it is for antisymmetric couplings with positive pressures. Then there is one
uninvadable rest point p, and Σ pᵢ ln xᵢ rises along every other interior orbit, at a rate of at least
−(x − p)·J(x − p). So the flow ends at p. The damped iteration, if it converges, ends at an uninvadable rest point,
which is p again. Up to its scale, p solves the complementarity problem y ≥ 0, 1 + Jy ≤ 0, y·(1 + Jy) = 0.
"""

import numpy as np

from numerics.arguments import Flags, Floats
from numerics.compiling import compiled
from numerics.evolution.community import Community, dense_matrix, ranked
from numerics.evolution.relaxation import TRACE

_MOST_SPECIES = 2000
"""The matrices here are dense."""
_BLOCK_PIVOTS, _MOST_PIVOTS = 8, 200
_LEAST_PIVOT = 1e-8
"""Couplings are of the order of 1, so anything smaller could be a rounded zero."""


@compiled
def jump_to_equilibrium(community: Community) -> bool:
    """Changes nothing, and returns false, unless the matrix is definite and the pivoting ends."""
    living = ranked(community)[0]
    if len(living) > _MOST_SPECIES:
        return False
    costs = -dense_matrix(community)
    if not _eliminate(costs + costs.T, np.ones(len(living))):
        return False
    y = _complementary_solution(costs)
    if not y.any():
        return False
    scale = community.concentrations.sum() / y.sum()
    for rank, slot in enumerate(living):
        community.concentrations[slot] = max(scale * y[rank], TRACE)
    return True


@compiled
def _complementary_solution(costs: Floats) -> Floats:
    """Principal pivoting: first on all wrong signs at once, which is fast, then by Murty's rule, which cannot cycle."""
    support = np.ones(len(costs), np.bool_)
    for pivot in range(_MOST_PIVOTS):
        y = _rest_point(costs, support)
        wrong = [i for i in range(len(y)) if (y[i] < 0 if support[i] else _dot(costs[i], y) < 1)]
        if not wrong:
            return y
        for i in wrong if pivot < _BLOCK_PIVOTS else wrong[-1:]:
            support[i] = not support[i]
    return np.zeros(len(costs))


@compiled
def _rest_point(costs: Floats, support: Flags) -> Floats:
    members = np.flatnonzero(support)
    block, solution = np.empty((len(members), len(members))), np.ones(len(members))
    for row, i in enumerate(members):
        for column, j in enumerate(members):
            block[row, column] = costs[i, j]
    y = np.zeros(len(costs))
    if _eliminate(block, solution):
        for k in range(len(members) - 1, -1, -1):
            solution[k] = (solution[k] - _dot(block[k, k + 1 :], solution[k + 1 :])) / block[k, k]
            y[members[k]] = solution[k]
    return y


@compiled
def _eliminate(matrix: Floats, right: Floats) -> bool:
    """Gauss's elimination in place, while the pivots are positive: for a symmetric matrix, a test of definiteness.

    A definite matrix needs no exchange of rows. LAPACK is avoided because its rounding depends on its threads.
    """
    for k in range(len(matrix)):
        if not matrix[k, k] > _LEAST_PIVOT:
            return False
        source = matrix[k, k + 1 :]
        for i in range(k + 1, len(matrix)):
            if matrix[i, k] != 0:
                factor, target = matrix[i, k] / matrix[k, k], matrix[i, k + 1 :]
                for j in range(len(source)):
                    target[j] -= factor * source[j]
                right[i] -= factor * right[k]
    return True


@compiled
def _dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total
