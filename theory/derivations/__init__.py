"""Results for whole families of systems. Each is derived when it runs, and is also a plain function."""

from theory.derivations.attitude_spread import (
    Links,
    attitude_moments,
    band_links,
    derive_attitude_spreads,
    diluted_links,
    fully_rewired_links,
)
from theory.derivations.cavity import CavitySolution, cavity_bound, cavity_solution
from theory.derivations.competition import (
    derive_density_bound,
    derive_endless_cycle,
    derive_equilibrium_count,
    derive_lone_stability,
    derive_no_stable_equilibrium,
    derive_origin_instability,
    derive_rescaling,
    derive_symmetric_saddle,
)
from theory.derivations.evolution import derive_lotka_volterra_map, derive_symmetry_measure
from theory.derivations.feasibility import derive_exponential_feasibility, derive_feasibility, feasibility_probability
from theory.derivations.invader import (
    InvaderEquilibrium,
    derive_invader_attractor,
    derive_invader_equilibrium,
    derive_invader_selection,
    derive_rising_resistance,
    derive_two_survivors,
    invader_equilibrium,
    invader_selection,
)
from theory.derivations.invariance import (
    derive_lotka_volterra_equivalence,
    derive_simplex_invariance,
    derive_symmetries,
)
from theory.derivations.random_communities import binomial_survivors, may_bound, zero_sum_survivors
from theory.derivations.record import Derivation, Step
from theory.derivations.rest_points import derive_diagonal, derive_fixed_point_count, derive_signs_do_not_suffice
from theory.derivations.two_species import Scenario, derive_two_species, two_species_conditions, two_species_scenario
from theory.derivations.vertices import attitudes, derive_vertex_stability, vertex_eigenvalues, vertex_is_stable

__all__ = [
    "CavitySolution",
    "Derivation",
    "InvaderEquilibrium",
    "Links",
    "Scenario",
    "Step",
    "attitude_moments",
    "attitudes",
    "band_links",
    "binomial_survivors",
    "cavity_bound",
    "cavity_solution",
    "derive_attitude_spreads",
    "derive_density_bound",
    "derive_diagonal",
    "derive_endless_cycle",
    "derive_equilibrium_count",
    "derive_exponential_feasibility",
    "derive_feasibility",
    "derive_fixed_point_count",
    "derive_invader_attractor",
    "derive_invader_equilibrium",
    "derive_invader_selection",
    "derive_lone_stability",
    "derive_lotka_volterra_equivalence",
    "derive_lotka_volterra_map",
    "derive_no_stable_equilibrium",
    "derive_origin_instability",
    "derive_rescaling",
    "derive_rising_resistance",
    "derive_signs_do_not_suffice",
    "derive_simplex_invariance",
    "derive_symmetric_saddle",
    "derive_symmetries",
    "derive_symmetry_measure",
    "derive_two_species",
    "derive_two_survivors",
    "derive_vertex_stability",
    "diluted_links",
    "feasibility_probability",
    "fully_rewired_links",
    "invader_equilibrium",
    "invader_selection",
    "may_bound",
    "two_species_conditions",
    "two_species_scenario",
    "vertex_eigenvalues",
    "vertex_is_stable",
    "zero_sum_survivors",
]
