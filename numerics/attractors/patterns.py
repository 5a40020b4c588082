"""What a sampled orbit looks like. Every function takes logarithms of shape (samples, species)."""

import numpy as np
from scipy.signal import find_peaks

from numerics.arguments import Flags, Floats

_GONE = 40.0
"""A fall by this much in the logarithm leaves no trace in double precision."""
_STILL = 1e-5
_DEEPEST_ORDINARY_DIP = 700.0
_STEADY_AMPLITUDE = 0.002


def dying(window: Floats, peaks: Floats) -> Flags:
    """Species far below their peak, and lower in each quarter of the window than in the one before."""
    highs = np.array([quarter.max(axis=0) for quarter in np.array_split(window, 4)])
    return (highs[0] < peaks - _GONE) & (np.diff(highs, axis=0) < -1).all(axis=0)


def is_at_rest(window: Floats, survivors: Flags) -> bool:
    """The survivors stand still, and the others are still falling."""
    return bool((np.ptp(window[:, survivors], axis=0) < _STILL).all() and (window[-1] < window[-2])[~survivors].all())


def returning(history: Floats) -> Flags:
    """Species that came back from ever deeper dips, the last of them beyond any ordinary oscillation."""
    return np.array([_dips_deepen(logs) for logs in history.T])


def _dips_deepen(logs: Floats) -> bool:
    depths = logs.max() - logs
    # Only a dip that is undone for the most part is a return.
    dips, shape = find_peaks(depths, prominence=_GONE / 4)
    last = depths[dips[shape["prominences"] > 0.9 * depths[dips]]][-3:]
    return bool(len(last) == 3 and last[-1] > _DEEPEST_ORDINARY_DIP and (np.diff(last) > 0).all())


def amplitudes(window: Floats) -> Floats:
    """Standard deviations under a smooth taper, which converge fast along a regular orbit."""
    taper = np.hanning(len(window)) ** 2
    mean = np.average(window, axis=0, weights=taper)
    return np.sqrt(np.average((window - mean) ** 2, axis=0, weights=taper))


def oscillates_steadily(window: Floats) -> bool:
    """Both halves of the window swing about the same mean by the same amounts."""
    halves = np.array_split(window, 2)
    early, late = map(amplitudes, halves)
    drift = np.abs(np.subtract(*(np.average(half, axis=0, weights=np.hanning(len(half))) for half in halves)))
    allowed = _STEADY_AMPLITUDE * late + _STILL / 100
    return bool(late.max() > 100 * _STILL and (np.abs(late - early) < allowed).all() and (drift < 10 * allowed).all())
