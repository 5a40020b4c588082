import numpy as np
import pytest
import sympy

from tests.systems import (
    HAWK_DOVE,
    LOSING_CYCLE,
    ROCK_PAPER_SCISSORS,
    SINK_BESIDE_A_CYCLE,
    ZEEMAN,
    circulant,
    hypercycle,
    may_leonard,
)
from theory import LotkaVolterra, Replicator

PREDATOR_PREY = LotkaVolterra([2, -1], [[-1, -1], [1, 0]])


@pytest.mark.parametrize(
    ("model", "holds", "method"),
    [
        (Replicator(HAWK_DOVE), True, "relative entropy"),
        (Replicator(hypercycle(5)), True, "average Lyapunov function"),
        (PREDATOR_PREY, True, "Volterra-Lyapunov"),
        (LotkaVolterra.competitive(may_leonard(0.8, 1.1)), True, "Volterra-Lyapunov"),
        (LotkaVolterra.competitive(may_leonard(0.8, 1.3)), False, "attracting heteroclinic cycle"),
        (Replicator(1e-4 * np.array(LOSING_CYCLE)), False, "attracting heteroclinic cycle"),
        (Replicator(circulant([0, -2, -3, 1])), False, "attracting heteroclinic cycle"),
        (Replicator(ROCK_PAPER_SCISSORS), False, "interior equilibrium"),
        (LotkaVolterra([1, -1], [[0, -1], [1, 0]]), False, "interior equilibrium"),
        (LotkaVolterra(1, [[-1, 2], [2, -1]]), False, "interior equilibrium"),
        (Replicator(ZEEMAN), False, "uninvadable boundary equilibrium"),
    ],
)
def test_permanence(model, holds, method):
    certificate = model.permanence()
    assert (certificate.holds, certificate.method) == (holds, method)


def test_the_weights_of_an_average_lyapunov_function_check_out():
    model = Replicator(np.array(hypercycle(6)) * [1, 2, 3, 5, 8, 13])
    (weights,) = model.permanence().weights
    boundary = [record for record in model.equilibria() if len(record.support) < 6]
    assert min(weights) > 0
    assert all(np.dot(weights, record.invasion_rates) > 0 for record in boundary)


def test_an_orbit_that_can_blow_up_is_never_called_permanent():
    # The interior equilibrium is stable and the boundary ones can be invaded, but the prey alone explodes.
    assert LotkaVolterra([1, 1], [[1, -2], [3, -4]]).permanence().holds is not True


@pytest.mark.parametrize(
    ("model", "holds", "supports"),
    [
        (Replicator([[3, 0], [4, 2]]), True, ((1,),)),
        (Replicator([[0, 0], [0, 1]]), True, ((1,),)),
        (PREDATOR_PREY, True, ((0, 1),)),
        (LotkaVolterra([1, -5], [[-1, -1], [1, -1]]), True, ((0,),)),
        (Replicator(ZEEMAN), False, ((0,), (0, 1, 2))),
        (Replicator(hypercycle(5)), False, ()),
        (Replicator(hypercycle(4)), None, ()),
    ],
)
def test_global_stability(model, holds, supports):
    certificate = model.global_stability()
    assert (certificate.holds, certificate.supports) == (holds, supports)


def test_one_stable_equilibrium_beside_a_heteroclinic_attractor_is_not_global():
    assert Replicator(SINK_BESIDE_A_CYCLE).global_stability().holds is False
    assert Replicator(SINK_BESIDE_A_CYCLE).global_stability(almost=True).holds is False


def test_volterra_weights_check_out_for_a_system_too_large_to_list():
    interactions = -10 * np.eye(19, dtype=int) + 11 * np.eye(19, k=-1, dtype=int)
    (weights,) = LotkaVolterra(1, interactions).global_stability(among=[range(19)]).weights
    scaled = sympy.diag(*weights) * sympy.Matrix(interactions)
    assert (-scaled - scaled.T).is_positive_definite


def test_the_invasion_graph():
    assert PREDATOR_PREY.invasion_graph() == {(): ((0,),), (0,): ((0, 1),), (0, 1): ()}
    assert Replicator(LOSING_CYCLE).invasion_graph() == {
        (0,): ((1,),),
        (1,): ((2,),),
        (2,): ((0,),),
        (0, 1, 2): (),
    }


def test_a_certificate_cannot_be_mistaken_for_a_yes():
    with pytest.raises(TypeError, match="holds"):
        bool(Replicator(ZEEMAN).permanence())


def test_a_continuum_with_too_many_corners_is_still_not_permanent():
    niches = np.random.default_rng(0).integers(1, 9, (30, 5))
    overlap = niches @ niches.T
    assert LotkaVolterra(overlap.sum(axis=1), -overlap).permanence(among=[]).holds is False
