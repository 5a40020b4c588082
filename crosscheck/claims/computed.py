"""Comparisons of computed numbers. Each gives 1, 0 or NaN for a realization, and so never takes an error for a fact."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike

from crosscheck.statistics.rounding import is_whole, rounding
from crosscheck.statistics.samples import floats
from numerics.arguments import Floats
from numerics.notes import listening

_ROUGH, _FINE = 1e-8, 1e-10
_RESOLUTION = 1e-5
"""Values count as equal within their error only if it is below this share of them. Otherwise they are undecided."""


@dataclass(frozen=True, eq=False)
class Computed:
    """Values with their errors. Index it as an array; do all arithmetic inside the function that computes them."""

    value: Floats
    error: Floats
    """The largest in each value's realization, since a single change may vanish by luck. A failure must exceed it."""
    own_error: Floats

    def __getitem__(self, index: Any) -> "Computed":
        return Computed(self.value[index], self.error[index], self.own_error[index])

    def __array__(self, *_: object, **__: object) -> NoReturn:
        raise ValueError("what with_error() gives is for at_most(), agree() and number(); elsewhere take its `value`")


def with_error(compute: Callable[[float], ArrayLike]) -> Computed:
    """Calls `compute(tolerance)` at two of the solver's tolerances, and takes the change for the finer result's error.

    The first axis counts the realizations.
    """
    with listening():  # the same runs fail twice
        rough = floats(compute(_ROUGH))
    fine = _as_computed(compute(_FINE))
    if rough.shape != fine.value.shape:
        raise ValueError(f"compute gave the shapes {rough.shape} and {fine.value.shape}; only its accuracy may differ")
    with np.errstate(invalid="ignore"):
        change = np.where(rough == fine.value, 0, np.abs(rough - fine.value))
    own = change + fine.error + _FINE * _sizes(fine.value)
    largest = own.max(axis=tuple(range(1, own.ndim)), keepdims=True, initial=0)
    return Computed(*np.broadcast_arrays(fine.value, largest, own))


def at_most(smaller: ArrayLike | Computed, larger: ArrayLike | Computed, *, strictly: bool = False) -> Floats:
    """For each realization (the first axis): 1 if no value of `smaller` exceeds its mate, and 0 if one surely does.

    NaN marks a failed run, or an error too large to tell. Plain arrays carry only rounding; see `with_error`.
    Values that are equal within a small error count as equal; with `strictly` they are undecided, unless integers.
    """
    return _holds(smaller, larger, lambda gap: gap, strictly)


def agree(left: ArrayLike | Computed, right: ArrayLike | Computed, *, within: float = 0.0) -> Floats:
    """The same for equality. `within` is a distance that the statement itself allows."""
    if not 0 <= within < np.inf:
        raise ValueError(f"within is {within!r}; give a distance, 0 or more")
    return _holds(left, right, lambda gap: np.abs(gap) - within, strictly=False)


def _holds(left: Any, right: Any, excess_of: Callable[[Floats], Floats], strictly: bool) -> Floats:
    first, second = _aligned(_as_computed(left), _as_computed(right))
    with np.errstate(invalid="ignore"):
        excess = excess_of(np.where(first.value == second.value, 0, first.value - second.value))
    if not excess.ndim or not all(excess.shape[1:]):
        raise ValueError(f"the values have shape {excess.shape}; give one or more for each realization")
    error, scale = first.error + second.error, np.maximum(_sizes(first.value), _sizes(second.value))
    is_tie = (excess <= error) & (np.maximum(excess, first.own_error + second.own_error) <= _RESOLUTION * scale)
    holds = (excess < -error) | (is_tie & (not strictly))
    fails = excess > error + rounding()  # tiny values may be what rounding left of a difference
    if strictly and not any(isinstance(side, Computed) or not is_whole(side) for side in (left, right)):
        fails = excess >= 0
    others = tuple(range(1, excess.ndim))
    return np.where(fails.any(axis=others), 0, np.where(holds.all(axis=others), 1, np.nan))


def _aligned(first: Computed, second: Computed) -> tuple[Computed, Computed]:
    """By their first axes. NumPy goes by the last, and would compare each realization with every other."""
    axes = max(first.value.ndim, second.value.ndim)
    left, right = (side[(..., *[None] * (axes - side.value.ndim))] for side in (first, second))
    if any(1 not in (m, n) and m != n for m, n in zip(left.value.shape, right.value.shape, strict=True)):
        raise ValueError(
            f"the shapes are {first.value.shape} and {second.value.shape}; the first axis of each must count the "
            "realizations, so write values[None] for what is the same in all"
        )
    return left, right


def _as_computed(values: Any) -> Computed:
    if isinstance(values, Computed):
        return values
    value = floats(values)
    error = np.asarray(rounding(values) * _sizes(value) * (not is_whole(values)))
    return Computed(value, error, error)


def _sizes(values: Floats) -> Floats:
    return np.where(np.isfinite(values), np.abs(values), 0)
