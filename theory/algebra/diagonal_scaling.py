"""Positive diagonal matrices D that give D A + A^T D a useful form."""

from collections.abc import Iterator
from itertools import combinations

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from theory.algebra.matrices import Vector, diagonal, dot, symmetrised
from theory.algebra.quadratic_forms import Sign, definiteness

_NEWTON_STEPS = 200


def weighted_form(matrix: fmpq_mat, weights: Vector) -> fmpq_mat:
    """-(D A + A^T D)."""
    return -symmetrised(diagonal(weights) * matrix)


def simple_weights(matrix: fmpq_mat) -> Iterator[list[fmpq]]:
    """Equal weights; then, if there are any, those that make every pair of mutual effects equal in size."""
    size = matrix.nrows()
    yield [fmpq(1)] * size
    linked = [(i, j) for i, j in combinations(range(size), 2) if matrix[i, j] and matrix[j, i]]
    weights, group = [fmpq(1)] * size, list(range(size))
    for i, j in linked:
        factor = weights[i] * abs(matrix[i, j] / matrix[j, i]) / weights[j]
        if group[i] == group[j] and factor != 1:
            return
        weights = [weight * factor if group[k] == group[j] else weight for k, weight in enumerate(weights)]
        group = [group[i] if label == group[j] else label for label in group]
    # Each linked group is scaled by its own least weight, so that the order of the species does not matter.
    least = {label: min(w for w, g in zip(weights, group, strict=True) if g == label) for label in set(group)}
    if any(weight != 1 for weight in weights):
        yield [weight / least[label] for weight, label in zip(weights, group, strict=True)]


def stabilising_weights(matrix: fmpq_mat) -> list[fmpq] | None:
    """Weights that make D A + A^T D negative definite: searched for approximately, then checked exactly."""
    size = matrix.nrows()
    if any(matrix[i, i] >= 0 for i in range(size)):
        return None
    if any(matrix[i, j] * matrix[j, i] >= matrix[i, i] * matrix[j, j] for i, j in combinations(range(size), 2)):
        return None
    units = [-1 / matrix[i, i] for i in range(size)]  # the search then sees -1 all along the diagonal
    with ctx.workprec(128):
        found = _barrier_search(arb_mat(matrix * diagonal(units)).mid())
        if found is None:
            return None
        for digits in (1, 3, 6, 12, 24):
            weights = [_rounded(weight / arb(unit), digits) for weight, unit in zip(found, units, strict=True)]
            if min(weights) > 0 and definiteness(weighted_form(matrix, weights)) is Sign.POSITIVE:
                return weights
    return None


def _rounded(number: arb, digits: int) -> fmpq:
    power = fmpq(10) ** (digits - int(float(number.log() / arb(10).log())))
    return (number * power).mid().floor().unique_fmpz() / power


def _barrier_search(matrix: arb_mat) -> list[arb] | None:
    """Minimises the largest eigenvalue t of D A + A^T D at a fixed trace of D, until t is clearly negative."""
    size = matrix.nrows()
    weights = [arb(1)] * size
    bound = (2 * sum(map(abs, matrix.entries()), arb())).mid()
    urgency = 1 / bound
    for _ in range(_NEWTON_STEPS):
        try:
            step, decrement = _newton_step(matrix, weights, bound, urgency)
        except ZeroDivisionError:
            return None
        *weights, bound = [(x + dx / (1 + decrement)).mid() for x, dx in zip([*weights, bound], step, strict=True)]
        if decrement < 0.5:
            if bound < 0:
                return weights
            if bound > 4 * size / urgency:  # by the duality gap, the minimum is positive
                return None
            urgency = (4 * urgency).mid()
    return None


def _newton_step(matrix: arb_mat, weights: list[arb], bound: arb, urgency: arb) -> tuple[list[arb], arb]:
    """For the function urgency t - log det(t I - D A - A^T D) - sum(log d), in the unknowns (d, t)."""
    every = range(len(weights))
    identity = arb_mat([[int(i == j) for j in every] for i in every])
    scaled = arb_mat([[weights[i] * matrix[i, j] for j in every] for i in every])
    x = (identity * bound - scaled - scaled.transpose()).solve(identity, algorithm="approx")
    y = matrix * x
    z, yx = y * matrix.transpose(), y * x
    gradient = [2 * y[i, i] - 1 / weights[i] for i in every] + [urgency - x.trace()]
    mixed = [-2 * yx[i, i] for i in every]
    hessian = [
        [2 * (y[i, j] * y[j, i] + x[i, j] * z[i, j]) + identity[i, j] / weights[i] ** 2 for j in every] + [mixed[i], 1]
        for i in every
    ]
    hessian += [
        [*mixed, (x * x).trace(), 0],
        [1] * len(weights) + [0, 0],
    ]  # the last row keeps the trace of D
    step = arb_mat(hessian).solve(arb_mat([[-g] for g in gradient] + [[0]]), algorithm="approx").entries()[:-1]
    return step, abs(dot(gradient, step).mid()).sqrt().mid()
