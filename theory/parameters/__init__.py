"""Small systems with symbolic entries: when each equilibrium exists, and when it is stable."""

from theory.parameters.conditions import derive_conditions
from theory.parameters.decided import decided_equilibria
from theory.parameters.record import Condition, Conditions

__all__ = ["Condition", "Conditions", "decided_equilibria", "derive_conditions"]
