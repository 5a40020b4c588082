"""What must happen, exactly: replicator and Lotka-Volterra systems in rational and symbolic arithmetic.

Only the names in `__all__` are public.
"""

from theory.coexistence.certificate import Certificate
from theory.derivations.cavity import CavitySolution, cavity_bound, cavity_solution
from theory.derivations.feasibility import (
    feasibility_probability,
)
from theory.derivations.invader import (
    InvaderEquilibrium,
    invader_equilibrium,
    invader_selection,
)
from theory.derivations.random_communities import binomial_survivors, may_bound, zero_sum_survivors
from theory.derivations.record import Derivation, Step
from theory.derivations.two_species import (
    Scenario,
    two_species_conditions,
    two_species_scenario,
)
from theory.derivations.vertices import (
    attitudes,
    vertex_eigenvalues,
    vertex_is_stable,
)
from theory.equilibria.record import Equilibrium, Stability
from theory.limits import TooLargeError
from theory.models import LotkaVolterra, Replicator
from theory.parameters.record import Condition, Conditions

__all__ = [
    "CavitySolution",
    "Certificate",
    "Condition",
    "Conditions",
    "Derivation",
    "Equilibrium",
    "InvaderEquilibrium",
    "LotkaVolterra",
    "Replicator",
    "Scenario",
    "Stability",
    "Step",
    "TooLargeError",
    "attitudes",
    "binomial_survivors",
    "cavity_bound",
    "cavity_solution",
    "feasibility_probability",
    "invader_equilibrium",
    "invader_selection",
    "may_bound",
    "two_species_conditions",
    "two_species_scenario",
    "vertex_eigenvalues",
    "vertex_is_stable",
    "zero_sum_survivors",
]
