"""Species that the equations cannot tell apart, and that start equal, stay equal for ever.

Such an orbit often leads to a saddle, where rounding would pick a winner. So each of these species is given the row of
the first of them. That changes nothing while they are equal, and leaves no difference that could grow.
"""

import numpy as np
from numpy.typing import NDArray

from numerics.arguments import Floats, Indices

_MOST_NUMBERS = 2**20
"""In the matrices that are looked at together."""
_MOST_SPLITS = 50
"""A chain takes one for each species, and at thousands of species that would cost more than the run."""


def protected(growth: Floats, matrices: Floats, which: Indices, logs: Floats) -> tuple[Floats, Floats, Indices]:
    """Run k is of the system which[k]. Returns the same three, with a further system for each symmetry of a run."""
    ordered = np.sort(logs, axis=1)
    tied = np.flatnonzero(((ordered[:, 1:] == ordered[:, :-1]) & (ordered[:, 1:] > -np.inf)).any(axis=1))
    if not (len(tied) and len(matrices)):
        return growth, matrices, which
    parts = np.array_split(tied, min(len(tied), 1 + len(tied) * matrices[0].size // _MOST_NUMBERS))
    leaders = np.concatenate([_leaders(growth, matrices, which[part], logs[part]) for part in parts])
    is_symmetric = _has_followers(leaders)
    if not is_symmetric.any():
        return growth, matrices, which
    runs, which = tied[is_symmetric], which.copy()
    forms, places = np.unique(np.column_stack([which[runs], leaders[is_symmetric]]), axis=0, return_inverse=True)
    which[runs] = len(matrices) + places.ravel()
    systems, rows = forms[:, :1], forms[:, 1:]
    return np.concatenate([growth, growth[systems, rows]]), np.concatenate([matrices, matrices[systems, rows]]), which


def _leaders(growth: Floats, matrices: Floats, systems: Indices, logs: Floats) -> Indices:
    """For each species, the first of its class. Classes split until their members feel the same from every class."""
    present = logs > -np.inf
    apart = np.where(present, -1, np.arange(logs.shape[1]))
    leaders = _first_alike(logs, apart, growth[systems], np.diagonal(matrices, axis1=1, axis2=2)[systems])
    runs = np.flatnonzero(_has_followers(leaders))
    entries = _scrambled((matrices[systems[runs]] + 0.0).view(np.uint64))  # the sum turns -0 into 0
    for _ in range(_MOST_SPLITS):
        if not len(runs):
            break
        # Sums of whole numbers are exact, in any order. Unequal rows give one sum with a chance of about 2^-60.
        weights = (_scrambled(leaders[runs].astype(np.uint64)) | np.uint64(1)) * present[runs]
        finer = _first_alike(leaders[runs], np.matvec(entries, weights))
        goes_on = (finer != leaders[runs]).any(axis=1) & _has_followers(finer)
        leaders[runs] = finer
        if not goes_on.all():
            runs, entries = runs[goes_on], entries[goes_on]
    leaders[runs] = np.arange(logs.shape[1])
    return leaders


def _has_followers(leaders: Indices) -> NDArray[np.bool_]:
    return np.any(leaders != np.arange(leaders.shape[1]), axis=1)


def _first_alike(*keys: NDArray[np.number]) -> Indices:
    """For each place of each row, the first place of that row with the same value of every key."""
    order = np.lexsort(keys, axis=1)
    begins = np.zeros(order.shape, bool)
    for key in keys:
        ordered = np.take_along_axis(key, order, axis=1)
        begins[:, 1:] |= ordered[:, 1:] != ordered[:, :-1]
    beginnings = np.maximum.accumulate(begins * np.arange(order.shape[1]), axis=1)
    firsts = np.empty_like(order)
    np.put_along_axis(firsts, order, np.take_along_axis(order, beginnings, axis=1), axis=1)
    return firsts


def _scrambled(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Every bit of a word affects every bit of its result."""
    for _ in range(3):
        words = (words + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        words ^= words >> np.uint64(32)
    return words
