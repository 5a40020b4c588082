"""A lower limit for the mean of non-negative values, by betting against each smaller one.

If the mean is m, staking a share f of one's wealth on each x/m is a fair game, and by Ville's inequality that wealth
ever reaches 1/error with probability at most `error`. So the limit holds for every law and at every sample size at
once. See Waudby-Smith and Ramdas, "Estimating means of bounded random variables by betting". The wealth is split among
fixed shares, so that the order of the values does not matter.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

_STAKES = 0.99 * 2 ** -(np.arange(30) / 2)
_SPLIT = 1 / np.arange(1, len(_STAKES) + 1)
"""The large stakes get most, because they serve the small samples."""
_LOG_SHARES = np.log(_SPLIT / _SPLIT.sum())
_MOST_POINTS = 2048


class Histogram(NamedTuple):
    points: NDArray[np.float64]
    counts: NDArray[np.float64]

    @classmethod
    def of(cls, values: NDArray[np.float64]) -> "Histogram":
        """Many values are shared between their neighbours on a grid. That keeps the mean, and only lowers wealth."""
        points, counts = np.unique(values, return_counts=True)
        if len(points) <= _MOST_POINTS:
            return cls(points, counts.astype(float))
        by_rank = points[np.linspace(0, len(points) - 1, _MOST_POINTS // 2).astype(int)]
        grid = np.union1d(by_rank, np.linspace(points[0], points[-1], _MOST_POINTS // 2))
        below = np.searchsorted(grid[:-1], points, side="right") - 1
        upward = counts * (points - grid[below]) / np.diff(grid)[below]
        return cls(grid, np.bincount(np.r_[below, below + 1], np.r_[counts - upward, upward]).astype(float))


def least_mean(points: NDArray[np.float64], counts: NDArray[np.float64], error: float) -> float:
    def surplus(log_mean: float) -> float:
        wealth = np.log1p(np.outer(_STAKES, points / math.exp(log_mean) - 1)) @ counts
        return float(np.logaddexp.reduce(wealth + _LOG_SHARES)) + math.log(error)

    seen = float(points @ counts / max(counts.sum(), 1))
    if seen < 1e-290 or surplus(math.log(seen) - 30) < 0:
        return 0.0
    return math.exp(optimize.brentq(surplus, math.log(seen) - 30, math.log(seen), xtol=1e-14))
