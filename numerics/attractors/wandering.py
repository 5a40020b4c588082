"""Orbits that do not come to rest: a closer look tells cycles from chaos."""

from itertools import islice

import numpy as np

from numerics.arguments import Flags, Floats
from numerics.attractors import patterns, twins
from numerics.attractors.record import Fate, Kind
from numerics.system import System

_SEGMENTS = 64
_SAMPLES_PER_SEGMENT = 64
_CHAOTIC_STRETCH = 20.0
"""In e-foldings. Shear between neighbouring cycles gives the logarithm of the duration, about half of this."""


def examine(system: System, history: Floats, elapsed: float) -> Fate:
    """Follow the orbit with this `history` for half as long again, beside a twin that starts very near it."""
    duration = elapsed / 2
    times = np.linspace(0, duration / _SEGMENTS, _SAMPLES_PER_SEGMENT + 1)[1:]
    samples, stretch = [], 0.0
    for orbit, gain in islice(twins.segments(system, history[-1], _recently_present(history), times), _SEGMENTS):
        if np.isnan(gain):
            return Fate(Kind.NOT_SETTLED, elapsed)
        samples.append(orbit)
        stretch += float(gain)
    window = np.concatenate(samples)
    survivors = ~patterns.dying(window, history.max(axis=0))
    support, exponent = tuple(np.flatnonzero(survivors).tolist()), stretch / duration
    window = window[:, survivors]
    if support and stretch > _CHAOTIC_STRETCH and _keeps_its_range(window):
        return Fate(Kind.CHAOS, elapsed, support, lyapunov_exponent=exponent)
    if support and stretch <= _CHAOTIC_STRETCH and patterns.oscillates_steadily(window):
        return Fate(Kind.CYCLE, elapsed, support, patterns.amplitudes(window), exponent)
    return Fate(Kind.NOT_SETTLED, elapsed)


def _recently_present(history: Floats) -> Flags:
    return history[-32:].max(axis=0) > history.max(axis=0) - 40


def _keeps_its_range(window: Floats) -> bool:
    """Every species returns to its highs in every quarter, which a drift towards the boundary does not."""
    highs = np.array([quarter.max(axis=0) for quarter in np.array_split(window, 4)])
    return bool((np.ptp(highs, axis=0) < 5).all())
