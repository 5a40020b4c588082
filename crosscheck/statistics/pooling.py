"""Shares among the species of many realizations, with the realization still the unit of sampling."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from crosscheck.statistics.samples import floats

LEAST_REALIZATIONS = 30


def binned_shares(feature: ArrayLike, outcomes: ArrayLike, edges: ArrayLike) -> NDArray[np.float64]:
    """From two arrays (realizations, species): for each bin of the feature, one value for each realization.

    Their mean is the share of true outcomes among all species in the bin, and their spread is that ratio's,
    by the delta method. So they go into `mean`, `ordering` or `Series.of_means` like any other sample.
    A bin that fewer than 30 realizations reach is NaN.
    """
    values, successes, limits = map(floats, (feature, outcomes, edges))
    if values.ndim != 2 or values.shape != successes.shape:
        raise ValueError(
            f"the shapes are {values.shape} and {successes.shape}; give two arrays (realizations, species)"
        )
    if limits.ndim != 1 or len(limits) < 2 or not (limits[1:] > limits[:-1]).all():
        raise ValueError("edges must be two or more increasing numbers")
    shares = np.full((len(limits) - 1, len(values)), np.nan)
    for row, low, high in zip(shares, limits, limits[1:], strict=False):
        inside = (low <= values) & (values < high)
        totals, counts = inside.sum(axis=1), (successes * inside).sum(axis=1)
        known = ~np.isnan(counts)
        if np.count_nonzero(totals[known]) >= LEAST_REALIZATIONS:
            share = counts[known].sum() / totals[known].sum()
            row[:] = share + (counts - share * totals) / totals[known].mean()
    return shares
