"""A rest point that no absent species can invade, for each system of a stack: proposed by pivoting, then verified."""

import numpy as np

from numerics.arguments import Flags, Floats
from numerics.equilibria.lemke import complementary_supports
from numerics.equilibria.screening import Faces, invasion_rates, solve
from numerics.system import System


def saturated_points(system: System) -> Floats:
    """(count, n). NaN where none was found, or where rounding leaves a sign in doubt."""
    proposed = _proposed_supports(system)
    sizes, points = proposed.sum(axis=1), np.full(proposed.shape, np.nan)
    for size in np.unique(sizes):
        group = np.flatnonzero(sizes == size)
        supports = np.nonzero(proposed[group])[1].reshape(len(group), size)
        points[group] = _verified(Faces(system.growth[group], system.matrix[group], supports, system.on_simplex))
    return points


def _proposed_supports(system: System) -> Flags:
    growth, matrix = system.growth, system.matrix
    if system.on_simplex:
        # A game whose payoffs are all negative has the saturated supports of the Lotka-Volterra system with r = 1.
        matrix = _of_size_one(matrix - matrix.max(axis=1, keepdims=True), (1, 2)) - 1
        growth = np.ones_like(growth)
    return complementary_supports(-_of_size_one(growth, (1,)), -_of_size_one(matrix, (1,)))


def _of_size_one(array: Floats, axes: tuple[int, ...]) -> Floats:
    sizes = np.abs(array).max(axis=axes, keepdims=True)
    return np.ascontiguousarray(array / np.where(sizes > 0, sizes, 1))


def _verified(faces: Faces) -> Floats:
    values, errors, feasible, _ = solve(faces, accuracy=1e-3)
    rates, margins = invasion_rates(faces, values, errors)
    points = np.zeros(faces.growth.shape)
    np.put_along_axis(points, faces.supports, values[:, : faces.supports.shape[1]], 1)
    return np.where((feasible & (rates < -margins).all(axis=1))[:, None], points, np.nan)
