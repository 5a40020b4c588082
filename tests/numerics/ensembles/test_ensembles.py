from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import numerics
from numerics import Ensemble, Realizations
from tests.systems import LOSING_CYCLE, ROCK_PAPER_SCISSORS

LAW = stats.uniform(0.5, 1)


def matrices(ensemble, count=200):
    return ensemble.draw(count)[0].as_given()[1]


def observe(ensemble, observable, samples, times=(), **settings):
    return ensemble.observe({"it": observable}, samples, times, **settings)["it"]


def fixed(matrix, growth=None):
    return Ensemble.custom(lambda rng: matrix, growth)


def test_the_patterns_of_links():
    band = np.abs(np.subtract.outer(range(9), range(9))) <= 1
    assert ((matrices(Ensemble.banded(9, LAW, 3)) != 0) == band).all()
    assert ((matrices(Ensemble.diagonal(9, LAW)) != 0) == np.eye(9)).all()
    diluted = matrices(Ensemble.diluted(9, LAW, 0.25)) != 0
    assert diluted[:, range(9), range(9)].all()
    assert diluted[:, ~np.eye(9, dtype=bool)].mean() == pytest.approx(0.25, abs=0.02)
    rewired = matrices(Ensemble.rewired(9, LAW, 3, 0.25)) != 0
    assert (rewired.sum(axis=(1, 2)) == band.sum()).all()
    assert rewired[:, ~band].sum(axis=1).mean() == pytest.approx(16 * 0.25, abs=0.5)


def test_competition_is_negative_and_may_be_symmetric():
    interactions = matrices(Ensemble.competitive(4, LAW, symmetric=True))
    assert_array_equal(interactions, interactions.mT)
    assert (interactions < 0).all()


@pytest.mark.parametrize(
    "ensemble",
    [
        Ensemble.rewired(6, LAW, 3, 0.5),
        Ensemble.invader_driven(4, LAW),
        Ensemble.custom(lambda rng: (rng.random(3), -rng.random((3, 3)))),
    ],
)
def test_chunks_do_not_change_a_result(ensemble, monkeypatch):
    whole = observe(ensemble, lambda chunk: chunk.run.states, 7, [5], seed=3)
    monkeypatch.setattr("numerics.ensembles.chunks._MOST_REALIZATIONS", 2)
    assert_array_equal(observe(ensemble, lambda chunk: chunk.run.states, 7, [5], seed=3), whole)
    assert len(np.unique(whole[:, 0, 0])) == 7


def test_attitudes_and_slopes():
    game = fixed([[1, 2], [5, 0]])
    assert_allclose(observe(game, Realizations.mean_attitudes, 1), [[2, 1]])
    assert_allclose(observe(game, Realizations.received_attitudes, 1), [[1, 2]])
    slopes = observe(game, Realizations.initial_slopes, 3)
    assert_allclose(
        observe(game, lambda chunk: chunk.run.states[:, 0] - chunk.starts, 3, [1e-6]) / 1e-6, slopes, atol=1e-5
    )


def test_a_pause_next_to_a_saddle_is_not_stationary():
    cycle = fixed(LOSING_CYCLE)
    assert (observe(cycle, Realizations.survivors, 5, [1e6]) == 1).all()
    assert (observe(cycle, Realizations.is_stationary, 5, [1e6]) == 0).all()
    assert (observe(cycle, Realizations.is_stationary, 5, [1e6], extinction_threshold=1e-6) == 1).all()
    assert (observe(cycle, Realizations.pseudo_extinctions, 5, np.geomspace(1, 1e6, 200)) == 3).all()


def test_a_failed_run_is_not_counted_as_extinct():
    with pytest.warns(RuntimeWarning, match="diverged"):
        assert np.isnan(observe(fixed([[1]], growth=1), Realizations.survivors, 2, [100])).all()


def test_rk2_is_of_second_order_and_keeps_the_total():
    model, start = numerics.Replicator(np.subtract(ROCK_PAPER_SCISSORS, 4)), [0.5, 0.3, 0.2]
    coarse, fine = (
        model.simulate(start, [10], rk2_step=step).states - model.simulate(start, [10], 1e-12).states
        for step in (0.02, 0.01)
    )
    assert np.abs(coarse).max() / np.abs(fine).max() == pytest.approx(4, rel=0.05)
    assert abs(fine.sum()) < 1e-15


def test_rk2_flags_a_step_that_is_too_long_and_honours_a_threshold():
    with pytest.warns(RuntimeWarning, match="shorten rk2_step"):
        assert numerics.LotkaVolterra(1, [[-1]]).simulate([5], [9], rk2_step=1).status == "negative"
    assert numerics.LotkaVolterra(-1, [[0]]).simulate([1], [3], extinction_threshold=0.1, rk2_step=0.1).states == 0


def test_the_selection_rule_matches_integration():
    traits = np.array([[0.9, 0.8, 0.1, 0.5], [1, 1, 1, 1]])
    selection = numerics.invader_selection(traits)
    assert selection.survivors.tolist() == [3, 4]
    assert_allclose(
        numerics.Replicator.invader_driven(traits).simulate([0.25] * 4, [2000]).states[:, 0], selection.point, atol=1e-7
    )
    assert numerics.invader_selection([3.0]).point.tolist() == [1]


def test_the_selection_rule_takes_a_million_species():
    selection = numerics.invader_selection(np.arange(1, 10**6 + 1))
    assert selection.survivors == 1414
    assert selection.point.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: Ensemble.rewired(4, LAW, 5, 0.5), "too few places"),
        (lambda: Ensemble.custom(lambda rng: rng.random(3)), "one square matrix"),
        (lambda: observe(Ensemble.full(2, LAW), lambda chunk: 1.0, 5), "one row for each"),
        (lambda: observe(Ensemble.full(2, LAW), Realizations.survivors, 5), "one or more times"),
        (lambda: Ensemble.gaussian(3, 1, growth=np.array([1, 2, 3])), "growth is"),
        (lambda: Ensemble.gaussian(3, 1, growth=[1, 2, 3]), "growth is"),
        (lambda: Ensemble.full(3, stats.gamma).draw(1), "give its parameters"),
        (lambda: Ensemble.custom(None), "sampler is"),
    ],
)
def test_misuse_names_its_cause(misuse, message):
    with pytest.raises(ValueError, match=message):
        misuse()


def test_underflow_is_no_extinction():
    assert (observe(fixed([[1, 1], [0, 0]]), lambda chunk: chunk.survivors(0), 3, [1e4]) == 2).all()


@pytest.mark.parametrize(("width", "until"), [(1, 0), (1, 0.2), (1e-5, 1e4)])
def test_a_run_that_has_barely_begun_is_not_stationary(width, until):
    assert not observe(Ensemble.full(32, stats.uniform(0, width)), Realizations.is_stationary, 20, [until]).any()


@pytest.mark.parametrize("growth", [2, Decimal(2), Fraction(2), np.array(2.0)])
def test_any_kind_of_number_is_a_growth_rate(growth):
    assert (Ensemble.gaussian(3, 1, growth=growth).draw(1)[0].growth == 2).all()
