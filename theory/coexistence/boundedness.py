"""Whether all orbits of a Lotka-Volterra system end up in one bounded region."""

from itertools import combinations

from flint import fmpq

from theory.algebra import Sign, positive_weights, simple_weights, weighted_form
from theory.equilibria import radial_decay
from theory.system import System


def is_proved_bounded(system: System) -> bool:
    """Far out only the quadratic terms count, so it is enough that they lead back from every direction."""
    return system.on_simplex or _loses_biomass(system) or radial_decay(system.matrix) is Sign.POSITIVE


def _loses_biomass(system: System) -> bool:
    """A food web: every species limits itself or starves alone, and no interaction adds to a weighted total."""
    matrix, everyone = system.matrix, system.everyone
    if not all(matrix[i, i] < 0 or (matrix[i, i] == 0 and system.growth[i] < 0) for i in everyone):
        return False
    pairs = [(i, j) for i, j in combinations(everyone, 2) if max(matrix[i, j], matrix[j, i]) > 0]
    losses = [[{i: -matrix[i, j], j: -matrix[j, i]}.get(k, fmpq()) for k in everyone] for i, j in pairs]
    if any(min(weighted_form(matrix, weights).entries()) >= 0 for weights in simple_weights(matrix)):
        return True
    return positive_weights(losses, system.species) is not None
