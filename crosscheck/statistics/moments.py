"""Samples reduced to a few sums, which merge. So a sample of any size takes the same memory."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from crosscheck.statistics.pooling import LEAST_REALIZATIONS
from crosscheck.statistics.samples import ANYTHING, Average, Interval
from numerics.arguments import Floats

_POWERS = np.arange(4)


def moments(values: Floats) -> Floats:
    """Of each column: how many values are finite, their sum, their central squares and cubes, the least, the most."""
    known = np.isfinite(values)
    count, total = known.sum(axis=0), values.sum(axis=0, where=known)
    offsets = np.where(known, values - total / np.maximum(count, 1), 0)
    least, most = values.min(axis=0, where=known, initial=np.inf), values.max(axis=0, where=known, initial=-np.inf)
    squares = offsets * offsets
    return np.array([count, total, squares.sum(axis=0), (squares * offsets).sum(axis=0), least, most])


def merged(first: Floats, second: Floats) -> Floats:
    """The moments of both samples together. Central sums do not cancel, as plain powers would."""
    (m, sum_m, squares_m, cubes_m), (n, sum_n, squares_n, cubes_n) = first[:4], second[:4]
    gap, both = sum_n / np.maximum(n, 1) - sum_m / np.maximum(m, 1), np.maximum(m + n, 1)
    squares = squares_m + squares_n + gap**2 * m * n / both
    cubes = cubes_m + cubes_n + gap**3 * m * n * (m - n) / both**2 + 3 * gap * (m * squares_n - n * squares_m) / both
    least, most = np.minimum(first[4], second[4]), np.maximum(first[5], second[5])
    return np.array([m + n, sum_m + sum_n, squares, cubes, least, most])


def averages(columns: Floats, size: int, bounds: Interval = ANYTHING) -> Iterator[Average]:
    """What `Average.of` gives for each column."""
    for count, total, squares, cubes, least, most in columns.T.tolist():
        if least < most:
            yield _average(total / count, squares, cubes, int(count), size, bounds)
        else:
            yield Average(least if count else math.nan, 0, 0, size - int(count), size, bounds)


def binned_sums(feature: Floats, outcomes: Floats, edges: Floats) -> Floats:
    """(bins, 4, 4): over the realizations with no NaN, the sum of (true outcomes)^i (species)^j in each bin.

    Entry (i, j) = (0, 0) counts those realizations. As (3, 3) is not needed, it counts those that reach the bin.
    """
    known = ~np.isnan(outcomes).any(axis=1)
    count, width = int(known.sum()), len(edges) + 1
    places = (np.searchsorted(edges, feature[known], side="right") + width * np.arange(count)[:, None]).ravel()
    successes, species = (
        np.bincount(places, weights, count * width).reshape(count, width)[:, 1:-1].astype(np.int64)
        for weights in (outcomes[known].ravel(), None)
    )
    needed = np.add.outer(_POWERS, _POWERS) <= 3
    sums = needed * np.einsum("kbi,kbj->bij", successes[..., None] ** _POWERS, species[..., None] ** _POWERS)
    sums[:, 3, 3] = np.count_nonzero(species, axis=0)
    return sums.astype(float)


def binned_share(sums: Floats, size: int) -> Average | None:
    """What `Average.of` gives for one row of `binned_shares`; None if too few realizations reach the bin."""
    if sums[3, 3] < LEAST_REALIZATIONS:
        return None
    exact = [[Fraction(value) for value in row] for row in sums.tolist()]  # the powers nearly cancel
    count, share = exact[0][0], exact[1][0] / exact[0][1]
    squares, cubes = (
        sum(math.comb(power, j) * (-share) ** j * exact[power - j][j] for j in range(power + 1))
        * (count / exact[0][1]) ** power
        for power in (2, 3)
    )
    return _average(float(share), float(squares), float(cubes), int(count), size, ANYTHING)


def _average(mean: float, squares: float, cubes: float, count: int, size: int, bounds: Interval) -> Average:
    deviation = math.sqrt(max(squares, 0) / (count - 1))
    return Average(mean, deviation, cubes / count / deviation**3 if deviation**3 else 0, size - count, size, bounds)
