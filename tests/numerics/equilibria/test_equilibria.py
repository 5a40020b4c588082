from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

from numerics import LotkaVolterra, Replicator, TooLargeError
from tests.systems import HAWK_DOVE, LOSING_CYCLE, NASH_SEGMENT, ROCK_PAPER_SCISSORS, ZEEMAN, by_support


def labels(model):
    return {support: record.stability for support, record in by_support(model).items()}


def test_hawk_dove():
    assert labels(Replicator(HAWK_DOVE)) == {(0,): "unstable", (1,): "unstable", (0, 1): "stable"}
    assert_allclose(Replicator(HAWK_DOVE).equilibrium().point, [2 / 3, 1 / 3])


@pytest.mark.parametrize("scale", [1e-200, 1e-4, 1e4, 1e200])
@pytest.mark.parametrize("payoff", [ZEEMAN, LOSING_CYCLE])
def test_the_scale_of_the_entries_changes_nothing(payoff, scale):
    assert labels(Replicator(np.multiply(payoff, scale))) == labels(Replicator(payoff))


def test_species_may_have_very_different_units_and_speeds():
    interactions = np.array([[-2, -1], [-1, -2]]) * [1e-60, 1e60] * [[1e-30], [1]]
    record = LotkaVolterra([3e-30, 3], interactions).equilibrium()
    assert record.stability == "stable"
    assert_allclose(record.point, [1e60, 1e-60])


def test_a_tie_is_undetermined():
    assert Replicator(ROCK_PAPER_SCISSORS).equilibrium().stability == "undetermined"
    assert Replicator([[0, 0], [0, 1]]).equilibrium([0]).stability == "undetermined"


@pytest.mark.parametrize(("excess", "label"), [(1, "stable"), (-1, "unstable")])
def test_a_near_tie_is_decided_beyond_double_precision(excess, label):
    win = 1 + Fraction(excess, 10**30)
    assert Replicator([[0, -1, win], [win, 0, -1], [-1, win, 0]]).equilibrium().stability == label


def test_decimals_that_are_proportional_give_a_continuum():
    record = LotkaVolterra([0.1, 0.3], [[-0.1, -0.2], [-0.3, -0.6]]).equilibrium()
    assert record.dimension == 1
    assert_allclose(sorted(record.corners.tolist()), [[0, 0.5], [1, 0]])


def test_a_segment_has_its_corners():
    record = Replicator(NASH_SEGMENT).equilibrium()
    assert_allclose(sorted(record.corners.tolist()), [[1 / 3, 1 / 3, 0, 1 / 3], [0.5, 0, 0.5, 0]])


def test_batches_answer_for_each_system():
    kappa = [[[2, 1], [1, 2]], [[1, 2], [2, 1]], [[1, 0.5], [2, 1.5]], [[1, 1], [1, 1]]]
    model = LotkaVolterra.competitive(kappa)
    assert model.is_feasible().tolist() == [True, True, False, True]
    assert model.is_stable().tolist() == [True, False, False, False]
    assert model.is_stable(support=[0]).tolist() == [False, True, True, False]
    assert not model.is_stable(support=[]).any()
    assert Replicator(HAWK_DOVE).is_stable()


def test_limits_and_bad_arguments_name_a_remedy():
    with pytest.raises(TooLargeError, match="attractors"):
        Replicator(np.eye(30)).equilibria()
    with pytest.raises(ValueError, match="one system"):
        Replicator(np.zeros((2, 2, 2))).equilibria()
    for support in ([0, 0], [2], [], 1, [0.5]):
        with pytest.raises(ValueError, match="distinct indices"):
            Replicator(HAWK_DOVE).equilibrium(support)


def test_a_barely_feasible_member_of_a_large_batch_gets_its_answer():
    matrices = -np.eye(50) + np.random.default_rng(0).normal(size=(300, 50, 50)) * 0.5 / 50**0.5
    points = np.linalg.solve(-matrices, np.ones(50))
    stable = np.linalg.eigvals(matrices * points[:, None]).real.max(axis=1) < 0
    model = LotkaVolterra(1, matrices)
    assert model.is_feasible().tolist() == (points > 0).all(axis=1).tolist()
    assert model.is_stable().tolist() == ((points > 0).all(axis=1) & stable).tolist()


def test_a_member_that_cannot_be_settled_is_masked_and_spares_the_others():
    rotation = np.eye(50, k=1) - np.eye(50, k=-1)  # every eigenvalue is on the axis
    matrices = np.array([-np.eye(50), rotation, np.eye(50)])
    model = LotkaVolterra(-matrices.sum(axis=2), matrices)
    assert model.is_feasible().tolist() == [True] * 3
    with pytest.warns(RuntimeWarning, match="1 of 3 systems .* index 1"):
        assert model.is_stable().tolist() == [True, None, False]
