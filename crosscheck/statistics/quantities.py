"""Samples as evidence: each is reduced to an estimate, an interval, and all that the judge must know of those."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from crosscheck.statistics.rounding import rounding
from crosscheck.statistics.samples import ANYTHING, Count, Interval, one_per_realization


class Basis(StrEnum):
    """What an interval rests on. The surest comes first."""

    EXACT = "exact"
    COMPUTED = "computed"
    ASYMPTOTIC = "asymptotic"
    EXTRAPOLATED = "extrapolated"


@dataclass(frozen=True)
class Quantity:
    estimate: float
    interval: Callable[[float], Interval] = field(compare=False)
    """From an error: an interval that misses the true value with at most that probability, if its basis holds."""
    size: int
    undecided: int = 0
    bounds: Interval = ANYTHING
    basis: Basis = Basis.EXACT
    noise: float = 0.0
    """How far rounding may have moved the values."""
    obstacle: str = ""
    """Why there is no useful interval, and what to do; empty if there is one."""
    could_hide_nan: bool = False
    """It counts plain truth values, in which a comparison with NaN has become false."""
    is_sample: bool = True


def share_of(outcomes: ArrayLike) -> Quantity:
    count = Count.of(outcomes)
    is_plain = not count.undecided and np.asarray(outcomes).dtype.kind in "biu"
    return Quantity(count.estimate, count.interval, count.size, count.undecided, (0, 1), could_hide_nan=is_plain)


def one_number(computed: Any, error: float, unit: float) -> Quantity:
    """`unit` is the size of what the number may be a small difference of."""
    value = float(computed)
    if not math.isfinite(value + error):
        obstacle = "the computation gave no finite number; see why its run failed"
        return Quantity(value, lambda _: ANYTHING, 1, 1, basis=Basis.COMPUTED, is_sample=False, obstacle=obstacle)
    noise = rounding(computed) * max(abs(value), unit)
    return Quantity(
        value, lambda _: (value - error, value + error), 1, basis=Basis.COMPUTED, is_sample=False, noise=noise
    )


def difference(first: Quantity, second: Quantity) -> Quantity:
    """The two need not be independent: each takes half of the error."""

    def interval(error: float) -> Interval:
        (low, high), (least, most) = first.interval(error / 2), second.interval(error / 2)
        return low - most, high - least

    return Quantity(
        first.estimate - second.estimate,
        interval,
        min(first.size, second.size),
        max(first.undecided, second.undecided),
        basis=max(first.basis, second.basis, key=list(Basis).index),
        noise=first.noise + second.noise,
        obstacle=first.obstacle or second.obstacle,
        could_hide_nan=first.could_hide_nan or second.could_hide_nan,
    )


def distance(sample: ArrayLike, law: Any) -> Quantity:
    """The largest gap between two distribution functions, within the Dvoretzky-Kiefer-Wolfowitz band."""
    values = one_per_realization(sample)
    points, counts = np.unique(values[~np.isnan(values)], return_counts=True)
    size, known = len(values), int(counts.sum())
    after = np.cumsum(counts) / max(known, 1)
    before = after - counts / max(known, 1)
    # A value that rounding has moved off a jump of the law still belongs to it.
    blur = rounding(sample) * np.maximum(np.abs(np.nan_to_num(points, posinf=0, neginf=0)), hasattr(law, "pmf"))
    gap = float(np.maximum(after - law.cdf(points + blur), law.cdf(points - blur) - before).max(initial=0))
    if math.isnan(gap):
        raise ValueError("the predicted law gives NaN; check its parameters")

    def interval(error: float) -> Interval:
        radius = math.sqrt(math.log(2 / error) / (2 * size)) + 1 - known / size if known else 1
        return max(gap - radius, 0.0), min(gap + radius, 1.0)

    return Quantity(gap, interval, size, size - known, bounds=(0, 1))
