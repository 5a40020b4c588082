"""Seeded random matrices, vectors and starts.

Realization k depends on the seed and k alone: it reads its own stretch of a counter-based
generator, so a large ensemble can be drawn in pieces, in any order, by any number of workers.
"""

import math
from collections.abc import Sequence
from enum import IntEnum
from typing import Any, Protocol

import numpy as np

from numerics.arguments import Floats, whole_number
from numerics.notes import noted

Seed = int | Sequence[int]

_WORDS_PER_COUNTER = 4
_TABLE_SIZES = (2**10, 2**14, 2**18, 2**22)


class Stream(IntEnum):
    """Numbers for different purposes are independent."""

    ENTRIES = 0
    STARTS = 1
    VOLUMES = 2
    LINKS = 3
    SAMPLERS = 4


class Law(Protocol):
    """A distribution, such as `scipy.stats.uniform(0, 2)`."""

    def ppf(self, q: Floats, /) -> Floats: ...


def is_law(candidate: object) -> bool:
    return hasattr(candidate, "ppf") or hasattr(candidate, "icdf")


@noted
def random_matrices(law: Law, species: int, count: int, *, seed: Seed = 0, first: int = 0) -> Floats:
    """Realizations first, ..., first + count - 1 of a matrix with independent entries: (count, n, n)."""
    return _quantiles(law, uniforms((species, species), count, seed, first))


@noted
def random_vectors(law: Law, species: int, count: int, *, seed: Seed = 0, first: int = 0) -> Floats:
    """Realizations of a vector with independent entries: (count, n)."""
    return _quantiles(law, uniforms((species,), count, seed, first))


@noted
def random_frequencies(species: int, count: int, *, seed: Seed = 0, first: int = 0) -> Floats:
    """Realizations of a point that is uniform on the simplex: (count, n)."""
    weights = -np.log(uniforms((species,), count, seed, first, Stream.STARTS))
    return weights / weights.sum(axis=-1, keepdims=True)


def uniforms(shape: tuple[int, ...], count: int, seed: Seed, first: int = 0, stream: Stream = Stream.ENTRIES) -> Floats:
    """Uniform on the open interval (0, 1). Each shape and stream is independent of the others."""
    shape = tuple(whole_number(length, "species", 1) for length in shape)
    count, first = whole_number(count, "count", 0), whole_number(first, "first", 0)
    size = math.prod(shape)
    counters = -(-size // _WORDS_PER_COUNTER)
    words = _bits(seed, stream, *shape).advance(first * counters).random_raw((count, counters * _WORDS_PER_COUNTER))
    return ((words[:, :size] >> np.uint64(12)) + 0.5).reshape(count, *shape) * 2.0**-52


def generator(seed: Seed, realization: int) -> np.random.Generator:
    """For a sampler that takes as many numbers as it likes."""
    return np.random.Generator(_bits(seed, Stream.SAMPLERS, realization))


def _bits(seed: Seed, *purpose: int) -> np.random.Philox:
    entropy = [whole_number(part, "seed", 0) for part in (seed if isinstance(seed, Sequence) else [seed])]
    return np.random.Philox(np.random.SeedSequence(entropy, spawn_key=(len(entropy), *purpose)))


def _quantiles(law: Law, levels: Floats) -> Floats:
    if not is_law(law):
        raise ValueError(f"law is {law!r}; give a scipy distribution, such as scipy.stats.uniform(0, 2)")
    if _has_only_masses(law):
        return _tabulated_quantiles(law, levels)
    try:
        values = np.asarray(getattr(law, "ppf" if hasattr(law, "ppf") else "icdf")(levels), dtype=np.float64)
    except RuntimeError as error:  # scipy's search for a quantile gave up
        raise ValueError(f"law cannot be drawn from ({error}); give one with a lighter tail") from None
    except TypeError as error:
        raise ValueError(f"law cannot be drawn from ({error}); give its parameters, as in stats.gamma(2)") from None
    if not np.isfinite(values).all():
        raise ValueError("law gives values that are not finite; check its parameters")
    return values


def _has_only_masses(law: Any) -> bool:
    """scipy inverts such a law by adding up its masses anew for every trial value, however far out that lies."""
    methods = [getattr(type(getattr(law, "dist", None)), name, None) for name in ("_cdf", "_ppf")]
    is_generic = all(
        getattr(method, "__qualname__", "").startswith(("rv_discrete.", "rv_generic.")) for method in methods
    )
    return (
        is_generic
        and hasattr(law.dist, "pmf")
        and np.ndim(lowest := law.support()[0]) == 0
        and bool(np.isfinite(lowest))
    )


def _tabulated_quantiles(law: Any, levels: Floats) -> Floats:
    """The masses are those of the law before its shift, which need not be a whole number."""
    shapes, named = law.args[: law.dist.numargs], {name: value for name, value in law.kwds.items() if name != "loc"}
    low, high = law.dist.support(*shapes, **named)
    for size in _TABLE_SIZES:
        totals = np.cumsum(law.dist.pmf(np.arange(low, min(low + size, high + 1)), *shapes, **named))
        if low + size > high or totals[-1] >= levels.max(initial=0):
            return law.support()[0] + np.searchsorted(totals[:-1], levels).astype(np.float64)
    raise ValueError(
        f"law has too heavy a tail: a draw from {law.dist.name} lies beyond its first {size:,} values. "
        "Give a law with a lighter or a bounded tail, such as zipfian, or a continuous one, such as pareto"
    )
