"""The vector field in logarithms: the per-capita growth rates."""

import math
from typing import NamedTuple

import numpy as np

from numerics.arguments import Floats
from numerics.integration.compiling import compiled, inlined


class Field(NamedTuple):
    growth: Floats
    effects: Floats
    """Row j holds the effects of species j, so that a negligible species is one row to skip."""
    negligible: Floats
    """Below this logarithm, species j cannot move any other measurably in the whole run."""
    on_simplex: bool


@compiled
def make_field(growth: Floats, matrix: Floats, on_simplex: bool, duration: float, tolerance: float) -> Field:
    species = len(growth)
    effects = np.empty((species, species))
    negligible = np.empty(species)
    log_allowance = math.log(1e-2 * tolerance / species) - math.log(duration)
    for j in range(species):
        # A constant added to a payoff column changes nothing; removing it keeps it out of the rounding too.
        offset = matrix[j, j] if on_simplex else 0.0
        strongest = 0.0
        for i in range(species):
            effects[j, i] = matrix[i, j] - offset
            strongest = max(strongest, abs(effects[j, i]))
        negligible[j] = log_allowance - math.log(strongest)
    if on_simplex:
        # Every species also counts in the total, which scales all rates and must come out as 1.
        negligible[:] = min(negligible.min(), math.log(1e-16))
    return Field(growth, effects, negligible, on_simplex)


@inlined
def evaluate(field: Field, logs: Floats, rates: Floats, abundances: Floats) -> float:
    """Fill `rates` and `abundances` for the state `logs`, and return the total abundance."""
    growth, effects, negligible, on_simplex = field
    species = len(logs)
    total = 0.0
    for i in range(species):
        rates[i] = growth[i]
    for j in range(species):
        abundances[j] = 0.0
        if not logs[j] < negligible[j]:  # so written that a NaN spreads
            abundance = math.exp(logs[j])
            abundances[j] = abundance
            total += abundance
            for i in range(species):
                rates[i] += effects[j, i] * abundance
    if on_simplex:
        mean_fitness = 0.0
        for i in range(species):
            mean_fitness += rates[i] * abundances[i]
        share = 1.0 / total
        for i in range(species):
            rates[i] = (rates[i] - mean_fitness * share) * share
    return total
