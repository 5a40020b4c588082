"""Each derivation closes, and finds the value that is known by other means."""

from itertools import product

import pytest
import sympy
from sympy import Piecewise, S, exp, log

from theory import derivations


def selected_frequency(trait, resistance):
    return Piecewise((1 - resistance / trait, trait > resistance), (0, True))


def rescaled(time, centre, reach):
    growth = 1 + centre * reach * (exp(time) - 1)
    return log(growth), reach * exp(time) / growth


RESULTS = {
    "density_bound": lambda least, largest: 1 / least,
    "diagonal": lambda size, signs: size if signs == (-1,) else 1,
    "equilibrium_count": lambda size: 2 * (S(3) / 2) ** size - 2,
    "feasibility": lambda size: 2 ** (1 - size),
    "fixed_point_count": sympy.binomial,
    "invader_attractor": selected_frequency,
    "invader_equilibrium": lambda size, inverses: (size - 1) / inverses,
    "invader_selection": lambda trait, size, inverses: trait > (size - 1) / inverses,
    "lone_stability": lambda size: 1 / size,
    "lotka_volterra_equivalence": lambda own, last: own - last,
    "no_stable_equilibrium": lambda: 0,
    "origin_instability": lambda: 1,
    "rescaling": rescaled,
    "rising_resistance": lambda: 1,
    "signs_do_not_suffice": lambda gain, loss: "stable" if gain > loss else "unstable",
    "simplex_invariance": lambda mean: -mean,
    "symmetric_saddle": lambda: "unstable",
    "symmetry_measure": lambda gamma: (1 - gamma) / 2,
    "two_survivors": lambda: 2,
    "vertex_stability": lambda a, i, j: a[i, j] - a[j, j],
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_derivation_closes_on_its_known_result(name):
    derivation = getattr(derivations, f"derive_{name}")()
    assert derivation.closed
    assert derivation.establishes(RESULTS[name])


@pytest.mark.parametrize("name", ["exponential_feasibility", "lotka_volterra_map", "two_species"])
def test_a_derivation_whose_result_has_its_own_test_closes(name):
    assert getattr(derivations, f"derive_{name}")().closed


@pytest.mark.parametrize(("first", "second"), list(product((-1, 0, 1), repeat=2)))
def test_just_the_condition_of_the_scenario_holds(first, second):
    payoff = [[0, first], [second, 0]]
    holding = [scenario for scenario, holds in derivations.two_species_conditions(payoff).items() if holds]
    assert holding == [derivations.two_species_scenario(payoff)]


def test_the_links_and_attitudes_of_three_species():
    """The columns of a tridiagonal matrix have 1, 2 and 1 links. An entry has mean -1 and variance 1/12."""
    band, diluted = derivations.band_links(3, 3), derivations.diluted_links(3, S(2) / 3)
    assert (band, diluted) == ((S(4) / 3, S(2) / 9), (S(4) / 3, S(4) / 9))
    assert derivations.attitude_moments(3, band) == (S(2) / 9, S(2) / 27)
    derivation = derivations.derive_attitude_spreads(3, band, diluted)
    assert derivation.closed
    assert derivation.establishes(lambda: (0, S(2) / 81))
    assert not derivations.derive_attitude_spreads(3, band, band).closed
