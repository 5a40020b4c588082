"""Which entries of a random matrix are not zero. `levels` are uniform numbers, one for each entry."""

import numpy as np

from numerics.arguments import Flags, Floats


def band(species: int, diagonals: int) -> Flags:
    offsets = np.subtract.outer(np.arange(species), np.arange(species))
    return np.abs(offsets) <= diagonals // 2


def diluted(levels: Floats, probability: float) -> Flags:
    return (levels < probability) | band(levels.shape[-1], 1)


def rewired(levels: Floats, diagonals: int, probability: float) -> Flags:
    """Each off-diagonal link of the band moves, with this probability, to a free place outside it."""
    count, species, _ = levels.shape
    inside = band(species, diagonals)
    moved = inside & ~band(species, 1) & (levels < probability)
    ranks = np.where(inside, np.inf, levels).reshape(count, species**2).argsort(axis=1).argsort(axis=1)
    return (inside & ~moved) | (ranks.reshape(levels.shape) < moved.sum(axis=(1, 2), keepdims=True))
