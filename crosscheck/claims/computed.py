"""Comparisons of computed numbers. Each gives 1, 0 or NaN for a realization, and so never takes an error for a fact."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from crosscheck.statistics.rounding import rounding
from crosscheck.statistics.samples import floats
from numerics.arguments import Floats

_ROUGH, _FINE = 1e-8, 1e-10
_RESOLUTION = 1e-6
"""Values count as equal within their error only if it is below this share of them. Otherwise they are undecided."""


@dataclass(frozen=True, eq=False)
class Computed:
    """Values, each with its error and the size that this error is measured against. Index it as an array."""

    value: Floats
    error: Floats
    scale: Floats

    def __getitem__(self, index: Any) -> "Computed":
        return Computed(self.value[index], self.error[index], self.scale[index])


def with_error(compute: Callable[[float], ArrayLike]) -> Computed:
    """Calls `compute(tolerance)` at two of the solver's tolerances, and takes the change for the finer result's error.

    The first axis counts the realizations. All the values of one get its largest change, since one may vanish by luck.
    """
    rough, fine = floats(compute(_ROUGH)), floats(compute(_FINE))
    if rough.shape != fine.shape:
        raise ValueError(f"compute gave the shapes {rough.shape} and {fine.shape}; only its accuracy may differ")
    others = tuple(range(1, fine.ndim))
    with np.errstate(invalid="ignore"):
        change = np.where(rough == fine, 0, np.abs(rough - fine)).max(axis=others, keepdims=True, initial=0)
    scale = _sizes(fine).max(axis=others, keepdims=True, initial=0)
    return Computed(*np.broadcast_arrays(fine, change + _FINE * scale, scale))


def at_most(smaller: ArrayLike | Computed, larger: ArrayLike | Computed, *, strictly: bool = False) -> Floats:
    """For each realization (the first axis): 1 if no value of `smaller` exceeds its mate, and 0 if one surely does.

    NaN marks a failed run, or an error too large to tell. Plain arrays carry only rounding; see `with_error`.
    Values that are equal within a small error count as equal; with `strictly`, they are undecided.
    """
    return _holds(smaller, larger, lambda gap: gap, strictly)


def agree(left: ArrayLike | Computed, right: ArrayLike | Computed, *, within: float = 0.0) -> Floats:
    """The same for equality. `within` is a distance that the statement itself allows."""
    if not 0 <= within < np.inf:
        raise ValueError(f"within is {within!r}; give a distance, 0 or more")
    return _holds(left, right, lambda gap: np.abs(gap) - within, strictly=False)


def _holds(left: Any, right: Any, excess_of: Callable[[Floats], Floats], strictly: bool) -> Floats:
    first, second = _as_computed(left), _as_computed(right)
    with np.errstate(invalid="ignore"):
        excess = excess_of(np.where(first.value == second.value, 0, first.value - second.value))
    if not excess.ndim or not all(excess.shape[1:]):
        raise ValueError(f"the values have shape {excess.shape}; give one or more for each realization")
    error, scale = first.error + second.error, np.maximum(first.scale, second.scale)
    is_sharp = error <= np.maximum(_RESOLUTION, 2 * max(map(_rounding, (left, right)))) * scale
    holds = (excess < -error) | ((excess <= error) & is_sharp & (not strictly))
    fails = excess > error + rounding()  # tiny values may be what rounding left of a difference
    others = tuple(range(1, excess.ndim))
    return np.where(fails.any(axis=others), 0, np.where(holds.all(axis=others), 1, np.nan))


def _as_computed(values: Any) -> Computed:
    if isinstance(values, Computed):
        return values
    value = floats(values)
    return Computed(value, rounding(values) * _sizes(value), _sizes(value))


def _rounding(values: Any) -> float:
    return 0.0 if isinstance(values, Computed) else rounding(values)


def _sizes(values: Floats) -> Floats:
    return np.where(np.isfinite(values), np.abs(values), 0)
