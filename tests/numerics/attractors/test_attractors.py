import numpy as np
import pytest

from numerics import LotkaVolterra, Replicator
from tests.systems import LOSING_CYCLE, ROCK_PAPER_SCISSORS, ZEEMAN, hypercycle, may_leonard, vano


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
        (Replicator(hypercycle(4)), "not settled", (), False),  # it converges, but only as a power of time
    ],
)
def test_the_kind_of_fate(model, kind, support, varies):
    (attractor,) = model.attractors(6)
    assert (attractor.kind, attractor.support, attractor.varies) == (kind, support, varies)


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
