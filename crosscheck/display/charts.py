"""Figures as data. A claim yields them, and the report draws them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from crosscheck.statistics.pooling import binned_shares
from crosscheck.statistics.samples import ANYTHING, Interval, summarise

FIGURE_ERROR = 0.05
Style = Literal["line", "dashed", "points", "joined", "cloud"]


@dataclass(frozen=True, eq=False)
class Series:
    label: str
    """Series with one label share a colour and an entry in the legend, as a measurement and its prediction may."""
    x: ArrayLike
    y: ArrayLike
    style: Style = "line"
    intervals: Sequence[Interval] | None = None

    def __post_init__(self) -> None:
        if np.ndim(self.x) != 1 or np.shape(self.x) != np.shape(self.y):
            raise ValueError(f"x has shape {np.shape(self.x)} and y {np.shape(self.y)}; give two lists of one length")
        if self.intervals is not None and np.size(self.intervals) != 2 * np.size(self.y):
            raise ValueError("intervals do not match y; give one pair (low, high) for each value")
        if self.style not in get_args(Style):
            raise ValueError(f"style is {self.style!r}; give one of {', '.join(get_args(Style))}")

    @classmethod
    def of_means(
        cls,
        label: str,
        x: ArrayLike,
        samples: Iterable[ArrayLike],
        style: Literal["line", "points", "joined"] = "points",
        bounds: Interval = ANYTHING,
    ) -> "Series":
        """The mean of one sample at each x, with its 95% interval."""
        summaries = [summarise(sample, bounds) for sample in samples]
        return cls(label, x, [s.estimate for s in summaries], style, [s.interval(FIGURE_ERROR) for s in summaries])

    @classmethod
    def of_shares(
        cls,
        label: str,
        feature: ArrayLike,
        outcomes: ArrayLike,
        edges: ArrayLike,
        style: Literal["line", "points", "joined"] = "points",
    ) -> "Series":
        """`binned_shares` at the middle of each bin, with a 95% interval within 0 and 1 where there is one."""
        shares, limits = binned_shares(feature, outcomes, edges), np.asarray(edges, dtype=float)
        series = cls.of_means(label, (limits[1:] + limits[:-1]) / 2, shares, style)
        clipped = [ends if ends == ANYTHING else (max(ends[0], 0), min(ends[1], 1)) for ends in series.intervals or ()]
        return replace(series, intervals=clipped)


@dataclass(frozen=True, eq=False)
class Chart:
    caption: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    log_x: bool = False
    log_y: bool = False
