"""The invader-driven selection rule in floating point, for batches and for millions of species."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from numerics.arguments import Floats, finite_array


@dataclass(frozen=True, eq=False)
class Selection:
    point: Floats
    """(..., n): the equilibrium that every interior start reaches."""
    resistance: Any
    """Q*, for each system."""
    survivors: Any
    """How many, for each system."""


def invader_selection(traits: ArrayLike) -> Selection:
    """For positive traits (..., n). A trait within rounding of the resistance may fall on either side."""
    values = finite_array(traits, "traits")
    if values.ndim == 0 or values.shape[-1] == 0 or (values <= 0).any():
        raise ValueError("traits must be positive, one for each species; for others, use Replicator.invader_driven")
    ranked = -np.sort(-values, axis=-1)
    best = ranked[..., :1]
    with np.errstate(over="ignore"):
        resistances = best * (np.arange(values.shape[-1]) / np.cumsum(best / ranked, axis=-1))
    resistance = resistances.max(axis=-1)  # it rises while species can invade, and falls from then on
    point = np.maximum(1 - resistance[..., None] / np.maximum(values, resistance[..., None]), 0)
    return Selection(point, resistance, np.count_nonzero(point, axis=-1))
