"""Margins of permanence: an attractor on the boundary rules it out, and an average Lyapunov function shows it."""

from collections.abc import Sequence

import numpy as np

from numerics.arguments import Flags, Floats, Indices
from numerics.conjectures.balls import Ball
from numerics.conjectures.faces import Face

_ROUNDS = 60


def permanence(interior: Face, boundary: Sequence[Face]) -> Floats:
    ceiling = np.min([interior.feasible, *(-face.uninvadable for face in boundary)], axis=0)
    margins = np.minimum(ceiling, 0.0)
    if not boundary:
        return ceiling
    rows = np.flatnonzero((ceiling > 0) & _bounded(interior))
    repels = _has_weights(boundary, rows, 1.0)
    margins[rows[repels]] = ceiling[rows[repels]]
    if len(interior.support) > 2:
        # Where all can grow from nothing, orbits keep away from the origin.
        can_grow = interior.matrix[rows, :, -1].margin(1.0).min(axis=1) > 0
        rows = rows[~repels & (interior.on_simplex | can_grow)]
        attracts = rows[_has_weights([face for face in boundary if face.support], rows, -1.0)]
        margins[attracts] = -ceiling[attracts]
    return margins


def _bounded(interior: Face) -> Flags:
    """Every species limits itself, and no pair gains together."""
    square = interior.matrix[:, :, interior.support]
    return interior.on_simplex | ((square + square.transposed).margin(1.0).max(axis=(1, 2)) < 0)


def _has_weights(faces: Sequence[Face], rows: Indices, sign: float) -> Flags:
    """Whether positive weights were found that give the sum of the rates this sign at every rest point."""
    rates = Ball.joined(np.stack, [face.rates[rows] for face in faces], 1) * Ball.exact(sign)
    absent = np.stack([face.feasible[rows] < 0 for face in faces], axis=1)
    directions = np.nan_to_num(rates.centre / np.abs(rates.centre).max(axis=2, keepdims=True))
    weights = np.ones((len(rows), rates.centre.shape[2], 1))
    found = np.zeros(len(rows), dtype=bool)
    for count in range(_ROUNDS):  # each round favours the species that grow at the worst rest point
        sums = np.where(absent, np.inf, (directions @ weights)[:, :, 0])
        found |= sums.min(axis=1) > 1e-9
        step = directions[np.arange(len(rows)), sums.argmin(axis=1), :, None] / np.sqrt(1 + count)
        weights = np.where(found[:, None, None], weights, weights * np.exp(step))
    return np.where(absent, 1.0, (rates @ Ball.exact(weights)).margin(1.0)[:, :, 0]).min(axis=1) > 0
