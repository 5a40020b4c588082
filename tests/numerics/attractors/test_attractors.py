from fractions import Fraction

import numpy as np
import pytest

from numerics import LotkaVolterra, Replicator
from tests.systems import (
    LOSING_CYCLE,
    ROCK_PAPER_SCISSORS,
    ZEEMAN,
    ZERO_SUM_RING,
    hofbauer_so,
    hypercycle,
    may_leonard,
    vano,
)


@pytest.mark.parametrize(
    ("model", "kind", "support", "varies"),
    [
        (LotkaVolterra.competitive(may_leonard(0.8, 1.1)), "equilibrium", (0, 1, 2), False),
        (LotkaVolterra.competitive(np.ones((2, 2))), "equilibrium", (0, 1), True),
        (LotkaVolterra(-1, [[-1]]), "equilibrium", (), False),
        (LotkaVolterra.competitive(may_leonard(0.8, 1.3)), "heteroclinic cycle", (0, 1, 2), False),
        (Replicator(np.multiply(LOSING_CYCLE, 1e-4)), "heteroclinic cycle", (0, 1, 2), False),
        (Replicator(hypercycle(5)), "cycle", (0, 1, 2, 3, 4), False),
        (Replicator(ROCK_PAPER_SCISSORS), "cycle", (0, 1, 2), True),
        (LotkaVolterra([1, -1], [[0, -1], [1, 0]]), "cycle", (0, 1), True),
        (LotkaVolterra(1, [[-1, 2], [2, -1]]), "divergence", (), False),
        (Replicator(hypercycle(4)), "equilibrium", (0, 1, 2, 3), False),  # it spirals in as a power of time
        (Replicator([[0, 1], [0, 0]]), "equilibrium", (0,), False),  # the loser falls as 1 / t
        (LotkaVolterra([1, 0], [[-1, 0], [0, -1]]), "equilibrium", (0,), False),
        (LotkaVolterra([0, 0], [[-2, 0], [1, 0]]), "divergence", (), False),  # as the root of time
        (LotkaVolterra(*hofbauer_so(Fraction(1, 100))), "cycle", (0, 1, 2), False),
    ],
)
def test_the_kind_of_fate(model, kind, support, varies):
    (attractor,) = model.attractors(6)
    assert (attractor.kind, attractor.support, attractor.varies) == (kind, support, varies)


@pytest.mark.parametrize(
    "model", [LotkaVolterra(*hofbauer_so(Fraction(1, 100))), Replicator(hypercycle(5)), Replicator(ROCK_PAPER_SCISSORS)]
)
def test_a_cycle_has_the_period_and_ranges_of_a_very_long_run(model):
    (cycle,) = model.attractors(1)
    times = 2e4 + np.linspace(0, cycle.period, 500)
    states = model.simulate(cycle.start, times, 1e-10, max_steps=10**7).states
    assert states[-1] == pytest.approx(states[0], rel=1e-4)
    assert states[250] != pytest.approx(states[0], rel=1e-2)
    assert cycle.ranges == pytest.approx(np.c_[states.min(axis=0), states.max(axis=0)], rel=5e-3)


def test_an_orbit_on_a_torus_is_not_given_the_period_of_the_cycle_inside_it():
    two_clocks = LotkaVolterra([1, -1, 2**0.5, -1], [[0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 0, -1], [0, 0, 1, 0]])
    for model in (two_clocks, Replicator(ZERO_SUM_RING)):
        fates = model.attractors(3)
        assert {fate.kind for fate in fates} <= {"cycle", "chaos", "not settled"}
        assert {fate.period for fate in fates} == {None}


@pytest.mark.parametrize(
    ("model", "culprits"),
    [
        (LotkaVolterra(1, [[-1, -0.2, 0], [-0.2, -1, 0], [-0.1, -0.1, 0.5]]), (2,)),
        (LotkaVolterra(1, [[-1, 2, 0], [2, -1, 0], [0, 0, -1]]), (0, 1)),
        (LotkaVolterra([0, 0], [[-2, 0], [1, 0]]), (1,)),
    ],
)
def test_a_divergence_names_its_culprits(model, culprits):
    assert [(fate.kind, fate.culprits) for fate in model.attractors(4)] == [("divergence", culprits)]


def test_slow_growth_to_a_distant_limit_is_no_divergence():
    beside_a_clock = LotkaVolterra([1, -1, 0.01, -1], [[0, -1, 0, 0], [1, 0, 0, 0], [0, 0, -1e-90, 0], [0, 0, -1, -1]])
    assert "divergence" not in {fate.kind for fate in beside_a_clock.attractors(2)}


def test_chaos_has_its_published_exponent():
    (attractor,) = LotkaVolterra(*vano()).attractors(8)
    assert attractor.kind == "chaos"
    assert attractor.lyapunov_exponent == pytest.approx(0.0203, abs=0.002)


def test_shares_are_the_sizes_of_the_basins():
    larger, smaller = Replicator([[3, 0], [0, 1]]).attractors(400)
    assert (larger.support, smaller.support) == ((0,), (1,))
    assert larger.share.interval[0] < 3 / 4 < larger.share.interval[1]


def test_a_very_slow_invader_is_not_taken_for_a_resident():
    fates = LotkaVolterra([1, 1e-9], [[-1, -2], [0, -1e-9]]).attractors(4)
    assert not any(fate.kind == "equilibrium" and fate.support != (1,) for fate in fates)


def test_a_closed_orbit_with_very_deep_dips_is_not_heteroclinic():
    fates = LotkaVolterra([1, -0.005], [[0, -1], [1, 0]]).attractors(40)
    assert {fate.kind for fate in fates} <= {"cycle", "not settled"}


@pytest.mark.parametrize(
    ("model", "starts"),
    [
        (LotkaVolterra([2, -1, -1], [[0, -1, 0], [1, 0, -1], [0, 1, 0]]), 20),  # x0 x2 grows as exp(t)
        (LotkaVolterra([1, -1], [[1e-4, -1], [1, 0]]), 4),
    ],
)
def test_swings_that_grow_without_bound_are_not_heteroclinic(model, starts):
    assert {fate.kind for fate in model.attractors(starts, seed=0)} <= {"divergence", "not settled"}


def beside_a_fast_loser(payoff):
    return Replicator([*([*row, 0] for row in payoff), [-1e8] * (len(payoff) + 1)])


def test_slow_survivors_are_not_taken_to_be_at_rest():
    assert "equilibrium" not in {fate.kind for fate in beside_a_fast_loser(ROCK_PAPER_SCISSORS).attractors(4)}
    assert {fate.support for fate in beside_a_fast_loser(ZEEMAN).attractors(20)} == {(0,), (0, 1, 2)}


def test_starts_reach_above_an_allee_threshold():
    assert {fate.kind for fate in LotkaVolterra(-1, [[1]]).attractors(30)} == {"equilibrium", "divergence"}


@pytest.mark.parametrize("model", [LotkaVolterra(1, [[-1e-305]]), Replicator([[0, 1e308], [1e308, -1e308]])])
def test_units_at_the_edge_of_double_precision_are_refused(model):
    with pytest.raises(ValueError, match="other units"):
        model.attractors()
