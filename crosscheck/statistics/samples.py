"""Samples, reduced to what their confidence intervals need. NaN marks a realization that gave no answer."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from numerics.intervals import exact_interval

Interval = tuple[float, float]
ANYTHING = (-math.inf, math.inf)

LEAST_FOR_A_MEAN = 100
"""Below this, nothing can be assumed of the distribution of a mean so far out in its tails."""


class Sample(Protocol):
    @property
    def size(self) -> int: ...

    @property
    def estimate(self) -> float: ...

    def interval(self, error: float) -> Interval:
        """It misses the true value with at most this probability."""


@dataclass(frozen=True)
class Count:
    """Clopper and Pearson's exact interval. Undecided realizations count against each of its ends."""

    successes: int
    undecided: int
    size: int

    @classmethod
    def of(cls, outcomes: ArrayLike) -> "Count":
        values = one_per_realization(outcomes)
        if not np.isin(values[~np.isnan(values)], (0, 1)).all():
            raise ValueError("the outcomes of a proportion must be true or false; for other numbers, use a mean")
        return cls(int(np.nansum(values)), int(np.isnan(values).sum()), len(values))

    @property
    def estimate(self) -> float:
        return self.successes / (self.size - self.undecided) if self.size > self.undecided else math.nan

    def interval(self, error: float) -> Interval:
        least, most = self.successes, self.successes + self.undecided
        return exact_interval(least, self.size, error)[0], exact_interval(most, self.size, error)[1]


@dataclass(frozen=True)
class Average:
    """Student's interval, widened for skewness by the Cornish-Fisher term. It is asymptotic, not exact."""

    estimate: float
    deviation: float
    skewness: float
    missing: int
    size: int
    bounds: Interval

    @classmethod
    def of(cls, sample: ArrayLike, bounds: Interval = ANYTHING) -> "Average":
        values = one_per_realization(sample)
        known = values[~np.isnan(values)]
        if np.isinf(known).any() or ((known < bounds[0]) | (known > bounds[1])).any():
            raise ValueError(f"the values of a mean must be finite, and within its bounds {bounds}")
        if len(known) == 0 or np.ptp(known) == 0:
            return cls(float(known[0]) if len(known) else math.nan, 0, 0, len(values) - len(known), len(values), bounds)
        centre, deviation = float(known.mean()), float(known.std(ddof=1))
        skewness = float(np.mean(((known - centre) / deviation) ** 3))
        return cls(centre, deviation, skewness, len(values) - len(known), len(values), bounds)

    def interval(self, error: float) -> Interval:
        known = self.size - self.missing
        if known < LEAST_FOR_A_MEAN:
            return self.bounds
        quantile = -float(special.stdtrit(known - 1, error / 2))
        radius = self.deviation * (
            quantile / math.sqrt(known) + abs(self.skewness) * (2 * quantile**2 + 1) / (3 * known)
        )
        # What was not seen could lie anywhere within the bounds: missing values, or rare exceptions to a constant.
        unseen = self.missing / self.size if self.deviation else 1 - Count(known, 0, self.size).interval(error)[0]
        low, high = (
            end + unseen * (bound - end) if unseen else end
            for end, bound in zip((self.estimate - radius, self.estimate + radius), self.bounds, strict=True)
        )
        return max(low, self.bounds[0]), min(high, self.bounds[1])


def summarise(sample: ArrayLike, bounds: Interval = ANYTHING) -> Sample:
    """For a figure. Truth values get the exact interval."""
    return Count.of(sample) if np.asarray(sample).dtype == bool else Average.of(sample, bounds)


def floats(sample: ArrayLike) -> NDArray[np.float64]:
    """A masked value is a missing one."""
    if np.iscomplexobj(sample):
        raise ValueError("the values are complex; give their real parts, imaginary parts or sizes")
    if isinstance(sample, np.ma.MaskedArray):
        return np.ma.filled(sample.astype(float), np.nan)
    try:
        return np.asarray(sample, dtype=float)
    except TypeError as error:
        raise ValueError(f"the values are not plain numbers ({error}); give an array, with NaN where missing") from None


def one_per_realization(sample: ArrayLike) -> NDArray[np.float64]:
    values = floats(sample)
    if values.ndim != 1:
        raise ValueError(
            f"the sample has shape {values.shape}; give one value for each realization. The species of one "
            "realization are not independent, so reduce over them first"
        )
    return values
