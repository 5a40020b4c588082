from itertools import combinations

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import S

import theory
from theory import Derivation, Replicator, Step
from theory.derivations import derive_endless_cycle, derive_rescaling, derive_symmetries, fully_rewired_links
from theory.derivations.feasibility import derive_exponential_feasibility, derive_feasibility


def test_a_derivation_needs_checks_and_all_must_hold():
    assert not Derivation("", (Step("only words"),)).closed
    assert not Derivation("", (Step("", holds=True), Step("", holds=False))).closed


def test_vertex_eigenvalues_are_the_attitudes():
    payoff = sympy.Matrix(3, 3, sympy.symbols("a:9"))
    assert theory.vertex_eigenvalues(payoff, 1) == {i: theory.attitudes(payoff)[i, 1] for i in (0, 2)}
    assert theory.vertex_is_stable([[1, 0], [0, -1]], 0)
    assert not theory.vertex_is_stable([[1, 0], [0, -1]], 1)


@pytest.mark.parametrize("first", [-1, 0, 1])
@pytest.mark.parametrize("second", [-1, 0, 1])
def test_two_species_scenarios_match_the_equilibria(first, second):
    payoff = [[5, first + 7], [second + 5, 7]]
    stable = {
        (): "neutral",
        ((0,),): "first dominates",
        ((1,),): "second dominates",
        ((0, 1),): "coexistence",
    }
    found = tuple(record.support for record in Replicator(payoff).equilibria() if record.stability == "stable")
    assert theory.two_species_scenario(payoff) == stable.get(found, "bistability")


def test_two_species_with_symbols():
    value, cost = sympy.symbols("V C", positive=True)
    game = [[(value - cost) / 2, value], [0, value / 2]]
    assert theory.two_species_conditions(game)["coexistence"] == (cost / 2 - value / 2 > 0)
    assert theory.two_species_scenario([[0, value], [cost, 0]]) == "coexistence"
    with pytest.raises(ValueError, match="two_species_conditions"):
        theory.two_species_scenario(game)


def test_feasibility():
    size = sympy.Symbol("M")
    assert theory.feasibility_probability(4) == S(1) / 8
    assert theory.feasibility_probability(size) == 2 ** (1 - size)
    assert derive_exponential_feasibility().establishes(lambda _: S(2) / 27 + 20 * sympy.log(2) / 81)
    assert not derive_feasibility().establishes(lambda size: 2**-size)
    with pytest.raises(ValueError, match="whole number"):
        theory.feasibility_probability(0)


def test_the_invader_equilibrium_of_symbols():
    first, second = sympy.symbols("a b", positive=True)
    rest = theory.invader_equilibrium([first, second])
    assert sympy.simplify(rest.resistance) == first * second / (first + second)
    with pytest.raises(ValueError, match="depends on the symbols"):
        theory.invader_selection([first, second])
    with pytest.raises(ValueError, match="positive traits"):
        theory.invader_selection([1, 0])


@given(st.lists(st.integers(1, 6), min_size=1, max_size=5))
def test_the_selection_rule_finds_the_one_stable_equilibrium(traits):
    (stable,) = (r for r in Replicator.invader_driven(traits).equilibria() if r.stability != "unstable")
    selected = theory.invader_selection(traits)
    assert (selected.support, selected.point) == (stable.support, stable.point)


def test_a_column_may_be_shifted_and_a_row_may_not():
    assert derive_symmetries(lambda row, column: column).closed
    assert not derive_symmetries(lambda row, column: row).closed


def test_a_high_threshold_leaves_the_endless_cycle_unproved():
    assert derive_endless_cycle(0.1).closed
    assert not derive_endless_cycle(0.2).closed


def test_constant_units_are_the_rescaling_only_where_the_two_scales_cancel():
    derivation = derive_rescaling()
    (((time, centre, reach), (clock, factor)),) = derivation.results
    assert (clock.subs(reach, 1 / centre), factor.subs(reach, 1 / centre)) == (time, 1 / centre)
    assert derivation.contradicts(lambda time, centre, reach: (time, reach))


def test_the_links_after_rewiring_are_those_of_every_placement():
    columns = [j for i in range(5) for j in range(5) if abs(i - j) > 1]
    counts = [placed.count(j) for placed in combinations(columns, 8) for j in range(5)]
    first, second = (S(sum(count**power for count in counts)) / len(counts) for power in (1, 2))
    assert fully_rewired_links(5, 3) == (first, second - first**2)
