import signal
import sys
import threading

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from numerics import LotkaVolterra, Replicator, Status, random_frequencies, random_matrices
from tests.systems import LOSING_CYCLE, ROCK_PAPER_SCISSORS

START = [0.5, 0.3, 0.2]


def test_logistic_growth_follows_its_closed_form():
    times = np.linspace(0, 20, 11)
    run = LotkaVolterra([1.5], [[-0.5]]).simulate([0.01], times, tolerance=1e-11)
    assert_allclose(run.states[:, 0], 3 / (1 + 299 * np.exp(-1.5 * times)), rtol=1e-10)


def test_constant_fitnesses_give_exponential_odds():
    times = np.array([1.0, 100.0, 1e4])
    run = Replicator([[1, 1], [0, 0]]).simulate([0.5, 0.5], times)
    assert_allclose(run.log_states[:, 0] - run.log_states[:, 1], times, rtol=1e-9)
    assert run.states[-1, 1] == 0


@pytest.mark.parametrize("shift", [0, -4, 1e9, np.array([5, -7, 1e6])])
def test_a_constant_in_a_payoff_column_changes_nothing(shift):
    run = Replicator(np.add(ROCK_PAPER_SCISSORS, shift)).simulate(START, [10])
    assert_allclose(run.states[0], [0.50504, 0.20453, 0.29043], atol=5e-6)


@pytest.mark.parametrize("unit", [1e-150, 1e-6, 1e6, 1e150])
def test_units_change_nothing(unit):
    game = Replicator(ROCK_PAPER_SCISSORS).simulate(START, [10])
    scaled = Replicator(np.multiply(ROCK_PAPER_SCISSORS, unit)).simulate(START, [10 / unit])
    assert_allclose(scaled.states, game.states, rtol=1e-10)
    growth, interactions = [1, -1], np.array([[0, -1], [1, 0]])
    hunt = LotkaVolterra(growth, interactions).simulate([2, 1], [10])
    recounted = LotkaVolterra(growth, interactions / [unit, 1]).simulate([2 * unit, 1], [10])
    assert_allclose(recounted.states / [unit, 1], hunt.states, rtol=1e-9)


def test_conserved_quantities_last():
    times = np.linspace(0, 1000, 50)
    game = Replicator(ROCK_PAPER_SCISSORS).simulate(START, times, tolerance=1e-11)
    assert np.ptp(game.log_states.sum(axis=1)) < 1e-8
    hunt = LotkaVolterra([1, -1], [[0, -1], [1, 0]]).simulate([3, 1], times, tolerance=1e-11)
    assert np.ptp((hunt.states - hunt.log_states).sum(axis=1)) < 1e-8


@pytest.mark.parametrize("on_simplex", [True, False])
def test_agrees_with_a_taylor_integration_at_thirty_digits(on_simplex):
    matrix, growth = [[-1, 2, -3], [-2, -1, 1], [1, -2, -1]], [1, 2, 1]

    def field(_, x):
        fitness = [mpmath.fdot(row, x) for row in matrix]
        offsets = [-mpmath.fdot(x, fitness)] * 3 if on_simplex else growth
        return [a * (f + r) for a, f, r in zip(x, fitness, offsets, strict=True)]

    with mpmath.workdps(30):
        expected = [float(x) for x in mpmath.odefun(field, 0, [mpmath.mpf(str(x)) for x in START])(3)]
    model = Replicator(matrix) if on_simplex else LotkaVolterra(growth, matrix)
    for tolerance in (1e-6, 1e-9, 1e-12):
        assert_allclose(model.simulate(START, [3], tolerance).states[0], expected, rtol=20 * tolerance)


def test_a_density_of_1e_minus_300_recovers():
    run = LotkaVolterra([1], [[-1]]).simulate([1e-300], [300 * np.log(10), 1000])
    assert_allclose(run.states[:, 0], [0.5, 1], rtol=1e-6)


def test_a_heteroclinic_cycle_keeps_turning():
    run = Replicator(LOSING_CYCLE).simulate(START, np.geomspace(10, 1e12, 400))
    assert run.ok
    assert run.steps < 5000
    assert np.isfinite(run.log_states).all()
    assert set(run.log_states[-60:].argmax(axis=1)) == {0, 1, 2}


@given(st.integers(0, 10**6), st.sampled_from([1.0, 1e3, 1e5]))
def test_orbits_stay_on_the_simplex_and_finite(seed, end):
    payoff = np.round(random_matrices(stats.norm(0, 2), 4, 8, seed=seed))
    run = Replicator(payoff).simulate(random_frequencies(4, 8, seed=seed), [end / 7, end], tolerance=1e-5)
    assert np.isfinite(run.log_states).all()
    assert_allclose(run.states.sum(axis=-1), 1, atol=1e-14)


def test_an_absent_species_stays_absent():
    run = Replicator([[0, 0, 0], [1, 0, 0], [9, 9, 9]]).simulate([0.5, 0.5, 0], [0, 50])
    assert_array_equal(run.states[:, 2], 0)
    assert LotkaVolterra(1, [[-1]]).simulate([0], [5]).states.item() == 0


def test_a_rare_species_with_a_huge_effect_is_not_skipped():
    run = LotkaVolterra([0, 0], [[0, -1e40], [0, 0]]).simulate([1, 1e-40], [2])
    assert_allclose(run.states[0, 0], np.exp(-2), rtol=1e-10)


def test_a_species_is_removed_at_the_moment_it_crosses():
    # The second species decays as exp(-t) and feeds the first until it is removed at 0.1.
    run = LotkaVolterra([0, -1], [[0, 1], [0, 0]]).simulate([1, 1], [2.3, 2.31, 50], extinction_threshold=0.1)
    assert (run.states[:, 1] > 0).tolist() == [True, False, False]
    assert_allclose(run.log_states[-1, 0], 0.9, rtol=1e-7)


@pytest.mark.parametrize(("factor", "survives"), [(1.001, False), (0.999, True)])
def test_a_brief_dip_between_outputs_counts(factor, survives):
    model = Replicator(ROCK_PAPER_SCISSORS)
    lowest = model.simulate(START, np.linspace(0, 12, 5000)).states.min()
    (end,) = model.simulate(START, [12], extinction_threshold=lowest * factor).states
    assert (end > 0).all() == survives
    assert_allclose(end.sum(), 1)


def test_a_start_below_the_threshold_is_removed_at_once():
    run = Replicator(ROCK_PAPER_SCISSORS).simulate([0.6, 0.399, 0.001], [0], extinction_threshold=0.01)
    assert_allclose(run.states[0], [0.6 / 0.999, 0.399 / 0.999, 0])


def test_failures_are_named_and_spare_their_batch():
    model = LotkaVolterra(1, [[[1.0]], [[-1.0]], [[0.0]]])
    with pytest.warns(RuntimeWarning, match="Of 3: 2 diverged"):
        run = model.simulate([1], [0.5, 1000])
    assert run.status.tolist() == ["diverged", "completed", "diverged"]
    assert run.ok.tolist() == [False, True, False]
    assert_allclose(run.reached[0], np.log(2), rtol=1e-7)
    assert_allclose(run.states[1, :, 0], 1)
    assert np.isfinite(run.states[:, 0]).all()
    assert np.isnan(run.states[0, 1]).all()


@pytest.mark.parametrize("other_rate", [1, 1e6], ids=["explicit", "stiff"])
def test_pure_growth_ends_at_1e300_and_no_output_overflows(other_rate):
    model = LotkaVolterra([1, other_rate], [[0, 0], [0, -other_rate]])
    with pytest.warns(RuntimeWarning, match="1 diverged"):
        run = model.simulate([1, 0.5], np.linspace(1, 5000, 500))
    assert_allclose(run.reached, np.log(1e300), atol=0.1)
    assert_array_equal(np.isfinite(run.states[:, 0]), run.times < run.reached)


def test_running_out_of_steps_is_named():
    with pytest.warns(RuntimeWarning, match="raise max_steps"):
        run = Replicator(ROCK_PAPER_SCISSORS).simulate(START, [1e6], max_steps=100)
    assert run.status is Status.OUT_OF_STEPS
    assert not run.ok


def test_a_time_beyond_double_precision_stalls():
    with pytest.warns(RuntimeWarning, match="stalled"):
        assert Replicator(LOSING_CYCLE).simulate(START, [1e30]).status is Status.STALLED


def test_batches_broadcast_and_do_not_depend_on_workers():
    payoffs, starts = random_matrices(stats.norm(), 5, 6).reshape(2, 3, 1, 5, 5), random_frequencies(5, 4)
    runs = [Replicator(payoffs).simulate(starts, [1, 30], workers=workers) for workers in (1, 3)]
    assert runs[0].states.shape == (2, 3, 4, 2, 5)
    assert runs[0].ok.shape == (2, 3, 4)
    assert_array_equal(runs[0].states, runs[1].states)
    assert_array_equal(runs[0].states[1, 2, 3], Replicator(payoffs[1, 2, 0]).simulate(starts[3], [1, 30]).states)


def test_an_empty_batch_is_an_empty_run():
    assert Replicator(np.zeros((0, 3, 3))).simulate(START, [1]).states.shape == (0, 1, 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x0": [0.5, 0.5]}, "one value for each of the 3"),
        ({"x0": [0.5, 0.6, -0.1]}, "negative"),
        ({"x0": [1, 1, 1]}, "divide it by its sum"),
        ({"x0": [np.nan, 0, 1]}, "NaN or infinite"),
        ({"times": [2, 1]}, "must increase"),
        ({"times": [-1]}, "must increase"),
        ({"times": []}, "one or more"),
        ({"tolerance": 0}, "tolerance is 0"),
        ({"extinction_threshold": 0.5}, "extinction_threshold"),
        ({"max_steps": 0.5}, "whole number"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        Replicator(ROCK_PAPER_SCISSORS).simulate(**{"x0": START, "times": [1], **arguments})


@pytest.mark.parametrize("payoff", [[[1, 2]], [[1, 2], [3]], [], "text", [[1j]], [[np.inf]], [[None]]])
def test_bad_matrices_are_refused(payoff):
    with pytest.raises(ValueError, match="payoff"):
        Replicator(payoff)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("method", [{}, {"rk2_step": 1e-3}])
def test_ctrl_c_ends_a_run_that_would_never_end(method):
    model = Replicator(ROCK_PAPER_SCISSORS)
    model.simulate(START, [1], **method)
    threading.Timer(0.2, signal.pthread_kill, (threading.main_thread().ident, signal.SIGINT)).start()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)  # a background shell ignores it
    try:
        with pytest.raises(KeyboardInterrupt):
            model.simulate(START, [1e12], max_steps=10**15, **method)
    finally:
        signal.signal(signal.SIGINT, previous)
