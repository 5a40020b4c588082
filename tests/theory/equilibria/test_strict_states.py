import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import numerics
import theory
from tests.systems import ZEEMAN, circulant
from theory import LotkaVolterra, Replicator


@st.composite
def matrices(draw):
    """Few values make ties, and a heavy diagonal makes large definite faces."""
    size, reach, diagonal = draw(st.integers(1, 6)), draw(st.sampled_from([1, 2, 9])), draw(st.integers(0, 3))
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    return random.integers(-reach, reach + 1, (size, size)) - diagonal * reach * np.eye(size, dtype=int)


@settings(max_examples=100)
@given(matrices(), st.sampled_from([lambda a: a, lambda a: a + a.T, lambda a: circulant(a[0].tolist())]))
def test_the_search_finds_just_the_ess_of_the_whole_list(matrix, shape):
    game = Replicator(shape(matrix))
    assert game.ess() == [record for record in game.equilibria() if record.ess]


@given(matrices(), st.lists(st.integers(-1, 2), min_size=6), st.lists(st.integers(1, 3), min_size=6))
def test_the_search_finds_just_the_stable_states_of_the_whole_list(matrix, growth, speeds):
    size = len(matrix)
    model = LotkaVolterra(growth[:size], np.c_[speeds[:size]] * (matrix + matrix.T))
    assert model.stable_states() == [record for record in model.equilibria() if record.stability == "stable"]


@settings(max_examples=5)
@given(st.integers(0, 10**6))
def test_orbits_of_a_large_symmetric_game_end_at_a_listed_ess(seed):
    random = np.random.default_rng(seed)
    half = random.normal(size=(25, 25)).round(5)
    points = np.array([record.point for record in Replicator(half + half.T).ess()], dtype=float)
    ends = numerics.Replicator(half + half.T).simulate(random.dirichlet(np.ones(25), 40), [1e6]).states
    assert np.abs(ends - points).max(axis=-1).min(axis=-1).max() < 1e-4


def test_an_attractor_that_is_no_ess_is_left_out():
    assert [record.support for record in Replicator(ZEEMAN).ess()] == [(0,)]


def test_a_circulant_record_game():
    distances = [13, 31, 31, 27, 31, 27, 13, 13, 27]
    assert len(Replicator(circulant([0, *distances, *distances[::-1]])).ess()) == 1444


def test_a_game_whose_every_support_is_definite():
    (record,) = Replicator(-np.eye(50, dtype=int) - np.c_[[0, 2] * 25]).ess(most_steps=10**5)
    assert record.support == tuple(range(0, 50, 2))


@pytest.mark.parametrize(("gain", "is_ess"), [("0.9", True), ("1.1", False)])
def test_more_ties_than_can_be_enumerated(gain, is_ess):
    payoff = np.zeros((22, 22), dtype=object)
    payoff[1:, 1:] = np.eye(21, dtype=int) * 2 - 3
    payoff[1, 2] = payoff[2, 1] = gain
    assert ((0,) in [record.support for record in Replicator(payoff).ess()]) == is_ess


def test_what_cannot_be_searched_says_why():
    with pytest.raises(theory.TooLargeError, match="raise most_steps"):
        Replicator(-np.eye(30)).ess(most_steps=10)
    with pytest.raises(ValueError, match="most_steps is 0"):
        Replicator(ZEEMAN).ess(most_steps=0)
    with pytest.raises(ValueError, match="not symmetric"):
        LotkaVolterra(1, ZEEMAN).stable_states()
