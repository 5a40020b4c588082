"""What a history comes to, once its beginning is left out."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from numerics import History
from numerics.evolution import Census

_TRANSIENT = 5000
"""The speciations that the paper leaves out of its distributions of size."""


class Tally(NamedTuple):
    """Whole numbers, counted. A censored one is only known to exceed its value."""

    values: NDArray[np.int64]
    exact: NDArray[np.int64]
    censored: NDArray[np.int64]

    @classmethod
    def of(cls, sample: ArrayLike, censored: ArrayLike = False) -> "Tally":
        values, which = np.unique(sample, return_inverse=True)
        cut = np.broadcast_to(censored, which.shape)
        return cls(values, *(np.bincount(which[part], minlength=len(values)) for part in (~cut, cut)))

    def at_least(self, least: int) -> "Tally":
        return Tally._make(column[self.values >= least] for column in self)

    def share_reaching(self) -> NDArray[np.float64]:
        """Kaplan and Meier's estimate of the probability of each value or more."""
        at_risk = np.cumsum((self.exact + self.censored)[::-1])[::-1]
        return np.cumprod(np.append(1, 1 - self.exact / at_risk))[:-1]


def lifetimes(histories: Sequence[History]) -> Tally:
    return Tally.of(np.concatenate([h.lifetimes for h in histories]), np.concatenate([h.censored for h in histories]))


def avalanches(histories: Sequence[History]) -> Tally:
    return Tally.of(np.concatenate([history.avalanches for history in histories]))


def late(values: NDArray[Any]) -> NDArray[Any]:
    """The last third."""
    return values[2 * len(values) // 3 :]


def late_means(history: History) -> Census:
    """Over the censuses at which a measure is defined."""
    columns = (late(column)[np.isfinite(late(column))] for column in history.census)
    return Census._make(column.mean() if len(column) else np.nan for column in columns)


def relative_sizes(history: History) -> NDArray[np.float64]:
    """As shares of their maximum, after the transient. A short history loses its first two thirds."""
    sizes = history.sizes[min(_TRANSIENT, 2 * history.speciations // 3) :]
    return sizes / sizes.max()
