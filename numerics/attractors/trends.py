"""Orbits that keep on in one direction: to infinity, or to a rest point as slowly as a power of time."""

import numpy as np

from numerics.arguments import Flags, Floats
from numerics.attractors import patterns
from numerics.attractors.record import Fate, Kind, indices
from numerics.attractors.resting import RestingPlaces, at_rest
from numerics.system import System

_FAR_ABOVE = 100.0
"""Times a species' own scale. Beyond it the growth rates count for little beside the interactions."""
_STILL, _HIGHER, _SMALL_SWING = 1e-6, 1e-3, 0.1


def slow_divergence(system: System, windows: Floats, elapsed: float) -> Fate | None:
    """`windows` are logarithms of shape (windows, samples, species), and each lasts twice as long as the last."""
    logs = windows[-1, -1]
    quarters = windows[-1].reshape(4, -1, system.species)
    rising = patterns.keeps_rising(windows.min(axis=1)) | patterns.keeps_rising(quarters.min(axis=1))
    culprits = rising & (logs > np.log(_FAR_ABOVE * system.abundance_scale()))
    if system.on_simplex or not culprits.any() or _held_back(system, logs, rising)[culprits].all():
        return None
    return Fate(Kind.DIVERGENCE, elapsed, culprits=indices(culprits))


def climbs_far(system: System, earlier: Floats, later: Floats) -> bool:
    """Whether a species peaks far above its scale, and higher than before, which no bounded cycle lets it do."""
    if system.on_simplex:
        return False
    bar = np.maximum(np.log(_FAR_ABOVE * system.abundance_scale()), earlier.max(axis=0) + _HIGHER)
    return bool((later > bar).any())


def _held_back(system: System, logs: Floats, rising: Flags) -> Flags:
    """The species that the rising ones harm on balance, however weakly, and so will stop in the end."""
    effects = system.matrix[:, rising] * np.exp(logs[rising] - logs[rising].max())
    return effects.sum(axis=1) < -2 / _FAR_ABOVE * np.abs(effects).sum(axis=1)


def slow_convergence(system: System, places: RestingPlaces, windows: Floats, elapsed: float) -> Fate | None:
    survivors = ~patterns.keeps_rising(-windows.max(axis=1))
    swings = np.ptp(windows[..., survivors], axis=1).max(axis=1, initial=np.finfo(float).tiny)
    if swings[-1] < _STILL or (swings[-1] < _SMALL_SWING and patterns.keeps_rising(-np.log(swings))):
        return at_rest(system, places, windows[-1, -1], survivors, elapsed, within=10 * swings[-1])
    return None
