from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import numerics
import theory
from tests.systems import LOSING_CYCLE, SOURCE_SADDLE_SINK, ZEEMAN, ZERO_SUM_RING, build, hofbauer_so, small_systems
from theory import LotkaVolterra, Replicator

NEEDS_THE_GRAPH = [[0, 5, 4, -3, -4], [-1, 0, -3, -3, 2], [-4, 1, 0, 3, -1], [-5, 3, -3, 0, 1], [5, 1, -1, 4, 0]]
NEEDS_DOMINANCE = [[0, -1, 4, 5, 0], [1, 0, 0, -3, 0], [1, 5, 0, -5, 3], [5, -4, 0, 0, 4], [5, 0, 3, 4, 0]]


@pytest.mark.parametrize(
    ("model", "every", "almost", "method"),
    [
        (Replicator([[0, -1, 2], [1, 0, -1], [-1, 1, 0]]), True, True, "phase plane"),
        (Replicator([[2, 2, 1], [1, 2, 1], [-1, -2, 0]]), True, True, "phase plane"),  # past a tied vertex
        (Replicator([[0, -2, 0], [-2, 0, 0], [-2, 1, 0]]), False, None, "phase plane"),  # some end at a tied vertex
        (Replicator(NEEDS_THE_GRAPH), True, True, "time averages"),
        (Replicator(NEEDS_DOMINANCE), True, True, "time averages"),
        (Replicator(SOURCE_SADDLE_SINK), False, True, "stable manifold"),
        (Replicator(ZEEMAN), False, False, "local stability"),
        (LotkaVolterra(-1, [[1]]), False, False, "stable manifold"),
        (LotkaVolterra([-1, 1, 0], [[0, 0, 1], [2, -2, -2], [2, 2, -1]]), False, False, "unbounded orbit"),
    ],
)
def test_every_start_and_almost_every_start(model, every, almost, method):
    certificate = model.global_stability()
    assert (certificate.holds, model.global_stability(almost=True).holds, certificate.method) == (every, almost, method)


def test_a_stable_equilibrium_next_to_a_hopf_point_is_not_called_global():
    growth, matrix = hofbauer_so(Fraction(-1, 1000))
    assert LotkaVolterra(growth, matrix).equilibrium().stability == "stable"
    assert LotkaVolterra(growth, matrix).global_stability(almost=True).holds is not True


def test_games_of_three_strategies_with_ties_are_all_decided():
    games = ([[0, a, b], [c, 0, d], [e, f, 0]] for a, b, c, d, e, f in product((-1, 0, 1), repeat=6) if a <= c)
    assert [game for game in games if Replicator(game).global_stability().holds is None] == []


@st.composite
def self_limited_systems(draw):
    """Small whole numbers, with few unbounded orbits and so with many answers of yes."""
    species = draw(st.integers(2, 5))
    matrix = np.random.default_rng(draw(st.integers(0, 10**6))).integers(-3, 3, (species, species))
    growth = draw(st.none() | st.lists(st.integers(-1, 2), min_size=species, max_size=species))
    np.fill_diagonal(matrix, -2)
    return growth, matrix.tolist()


@settings(max_examples=150)
@given(small_systems() | self_limited_systems())
def test_simulated_orbits_end_where_a_certificate_says(system):
    model = build(theory, *system)
    every, almost = model.global_stability(), model.global_stability(almost=True)
    assert (every.holds, almost.holds) not in [(True, None), (True, False), (None, False)]
    assume(almost.holds)
    starts = np.random.default_rng(0).dirichlet([8] * len(system[1]), 6)
    run = build(numerics, *system).simulate(starts, [1e8])
    assert np.abs(run.states[:, -1] - np.array(model.equilibrium(*almost.supports).point, dtype=float)).max() < 0.01


@pytest.mark.parametrize(("payoff", "holds"), [(ZERO_SUM_RING, True), (LOSING_CYCLE, False), (ZEEMAN, False)])
def test_persistence_without_permanence(payoff, holds):
    assert (Replicator(payoff).permanence().holds, Replicator(payoff).permanence(uniform=False).holds) == (False, holds)


@settings(max_examples=30)
@given(small_systems(), st.sampled_from([0, 1]), st.booleans())
def test_simulated_species_persist_where_a_certificate_says(system, damping, as_game):
    """Antisymmetric, but for the damping of one species, and at rest where all are equal."""
    matrix = np.array(system[1]) - np.transpose(system[1])
    matrix[0, 0] = -damping
    totals = matrix.sum(axis=1, keepdims=True)
    system = (None, len(matrix) * matrix - totals + totals.T) if as_game else (-totals[:, 0], matrix)
    assume(build(theory, *system).permanence(uniform=False).holds)
    starts = np.random.default_rng(0).dirichlet([30] * len(matrix), 3)
    assert np.abs(build(numerics, *system).simulate(starts, np.linspace(0, 300, 100)).log_states).max() < 12
