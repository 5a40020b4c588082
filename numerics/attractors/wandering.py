"""Orbits that do not come to rest: a closer look tells cycles from chaos."""

import numpy as np

from numerics.arguments import Floats
from numerics.attractors import patterns
from numerics.attractors.record import Fate, Kind
from numerics.integration.batch import Settings, integrate
from numerics.system import System

_SEGMENTS = 64
_SAMPLES_PER_SEGMENT = 64
_SEPARATION = 1e-6
_CHAOTIC_STRETCH = 20.0
"""In e-foldings. Shear between neighbouring cycles gives the logarithm of the duration, about half of this."""
_SETTINGS = Settings(tolerance=1e-10, log_threshold=-np.inf, max_steps=5_000)


def examine(system: System, history: Floats, elapsed: float) -> Fate:
    """Follow the orbit with this `history` for half as long again, beside a twin that starts very near it."""
    duration = elapsed / 2
    window, stretch = _follow_with_twin(system, history[-1], _recently_present(history), duration)
    if window is None:
        return Fate(Kind.NOT_SETTLED, elapsed)
    survivors = ~patterns.dying(window, history.max(axis=0))
    support, exponent = tuple(np.flatnonzero(survivors).tolist()), stretch / duration
    window = window[:, survivors]
    if support and stretch > _CHAOTIC_STRETCH and _keeps_its_range(window):
        return Fate(Kind.CHAOS, elapsed, support, lyapunov_exponent=exponent)
    if support and stretch <= _CHAOTIC_STRETCH and patterns.oscillates_steadily(window):
        return Fate(Kind.CYCLE, elapsed, support, patterns.amplitudes(window), exponent)
    return Fate(Kind.NOT_SETTLED, elapsed)


def _recently_present(history: Floats) -> Floats:
    return (history[-32:].max(axis=0) > history.max(axis=0) - 40).astype(float)


def _keeps_its_range(window: Floats) -> bool:
    """Every species returns to its highs in every quarter, which a drift towards the boundary does not."""
    highs = np.array([quarter.max(axis=0) for quarter in np.array_split(window, 4)])
    return bool((np.ptp(highs, axis=0) < 5).all())


def _follow_with_twin(system: System, logs: Floats, present: Floats, duration: float) -> tuple[Floats | None, float]:
    """The sampled orbit, and the logarithm of the growth of the separation, by Benettin's renormalisation."""
    times = np.linspace(0, duration / _SEGMENTS, _SAMPLES_PER_SEGMENT + 1)[1:]
    offset = np.cos(np.arange(1.0, len(logs) + 1) ** 2) * present  # a direction with no symmetry
    samples, stretch = [], 0.0
    for _ in range(_SEGMENTS):
        length = np.linalg.norm(offset)
        if not length > 0:
            return None, stretch
        run = integrate(system, np.array([logs, logs + offset * (_SEPARATION / length)]), times, _SETTINGS, workers=1)
        if not run.ok.all():
            return None, stretch
        orbit, twin = run.log_states
        samples.append(orbit)
        logs, offset = orbit[-1], (twin[-1] - orbit[-1]) * present
        stretch += float(np.log(max(float(np.linalg.norm(offset)), 1e-300) / _SEPARATION))
    return np.concatenate(samples), stretch
