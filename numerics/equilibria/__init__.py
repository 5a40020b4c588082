"""Rest points in double precision with error bounds, and at high precision where the bounds cannot decide."""

from numerics.equilibria.finder import all_equilibria, equilibria_on, rests_on
from numerics.equilibria.record import Equilibrium, Stability, TooLargeError
from numerics.equilibria.saturated import saturated_points

__all__ = [
    "Equilibrium",
    "Stability",
    "TooLargeError",
    "all_equilibria",
    "equilibria_on",
    "rests_on",
    "saturated_points",
]
