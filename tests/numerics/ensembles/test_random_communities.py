"""The Gaussian and zero-sum ensembles, and the observables that the classic results need."""

import numpy as np
import pytest
from hypothesis import given
from scipy import stats

import theory
from numerics import Ensemble, Realizations
from tests.systems import ROCK_PAPER_SCISSORS, build, small_systems, vano

ENSEMBLES = {
    "gaussian": Ensemble.gaussian(6, 0.3, mean=-0.1, correlation=0.4, connectance=0.7, growth=stats.norm()),
    "zero-sum": Ensemble.zero_sum(6, stats.norm()),
    "game": Ensemble.full(5, stats.norm()),
    "competition": Ensemble.competitive(5, stats.uniform(0, 2)),
}


def observe(ensemble, observable, samples=1, times=()):
    return ensemble.observe({"it": observable}, samples, times, workers=1)["it"]


def only(growth, matrix):
    return Ensemble.custom(lambda _: matrix, growth)


@pytest.mark.parametrize("correlation", [-1, -0.3, 0, 1])
def test_gaussian_pairs_have_the_stated_law(correlation):
    ensemble = Ensemble.gaussian(40, 2, mean=-1, correlation=correlation, connectance=0.3, regulation=5, growth=3)
    model, _ = ensemble.draw(200)
    rows, columns = np.triu_indices(40, 1)
    upper, lower = model.interactions[:, rows, columns], model.interactions[:, columns, rows]
    linked = upper != 0
    assert (linked == (lower != 0)).all()
    assert linked.mean() == pytest.approx(0.3, abs=0.01)
    assert min(stats.kstest(side[linked], stats.norm(-1, 2).cdf).pvalue for side in (upper, lower)) > 1e-4
    assert np.corrcoef(upper[linked], lower[linked])[0, 1] == pytest.approx(correlation, abs=0.02)
    assert (np.diagonal(model.interactions, axis1=1, axis2=2) == -5).all()
    assert (model.growth == 3).all()


def test_random_growth_is_independent_of_the_interactions_and_starts():
    model, starts = Ensemble.gaussian(2, 1, growth=stats.norm()).draw(20_000)
    drawn = np.column_stack([model.growth, starts, model.interactions[:, 0, 1], model.interactions[:, 1, 0]])
    assert np.corrcoef(drawn.T) == pytest.approx(np.eye(6), abs=0.03)


def test_zero_sum_payoffs_follow_the_law_above_the_diagonal():
    payoff = Ensemble.zero_sum(5, stats.expon()).draw(2000)[0].payoff
    assert (payoff == -payoff.mT).all()
    assert stats.kstest(payoff[:, *np.triu_indices(5, 1)].ravel(), "expon").pvalue > 1e-4


@pytest.mark.parametrize("name", ["gaussian", "zero-sum"])
def test_a_realization_depends_on_the_seed_and_its_number_alone(name):
    whole, part = ENSEMBLES[name].draw(9, seed=2)[0], ENSEMBLES[name].draw(4, seed=2, first=5)[0]
    assert all((every[5:] == some).all() for every, some in zip(whole.as_given(), part.as_given(), strict=True))


@pytest.mark.parametrize(
    "arguments", [{"species": 0}, {"deviation": -1}, {"mean": np.nan}, {"correlation": 1.5}, {"connectance": 2}]
)
def test_a_bad_gaussian_ensemble_is_refused(arguments):
    with pytest.raises(ValueError, match=f"{next(iter(arguments))} is .*; give"):
        Ensemble.gaussian(**{"species": 3, "deviation": 1, **arguments})


def is_saturated(point, growth, matrix):
    record = build(theory, growth, matrix).equilibrium(np.flatnonzero(point))
    return record.uninvadable and np.allclose(point, np.array(record.point, dtype=float), rtol=1e-9, atol=0)


@pytest.mark.parametrize("name", ENSEMBLES)
def test_saturated_equilibria_are_found_and_are_the_exact_ones(name):
    growth, matrices = ENSEMBLES[name].draw(40)[0].as_given()
    points = observe(ENSEMBLES[name], Realizations.saturated_equilibrium, 40)
    assert all(map(is_saturated, points, [r if r.any() else None for r in growth], matrices))


@given(small_systems())
def test_among_ties_a_saturated_equilibrium_is_right_or_missing(system):
    (point,) = observe(only(*system), Realizations.saturated_equilibrium)
    assert np.isnan(point).all() or is_saturated(point, *system)


@pytest.mark.parametrize(
    ("growth", "matrix", "point"),
    [
        (None, ROCK_PAPER_SCISSORS, [1 / 3] * 3),
        (None, [[7]], [1]),
        (-1, [[-1, 0], [0, -1]], [0, 0]),
        (1e-9, [[-1e9, 0], [0, -1e-20]], [1e-18, 1e11]),
        (1, [[-1, 2], [2, -1]], [np.nan] * 2),  # runaway mutualists have none
        (1, [[-1, 0], [-1, -1]], [np.nan] * 2),  # the second species neither grows nor declines
    ],
)
def test_known_saturated_equilibria(growth, matrix, point):
    np.testing.assert_allclose(observe(only(growth, matrix), Realizations.saturated_equilibrium), [point])


@pytest.mark.parametrize(
    ("growth", "matrix", "exponent"),
    [
        (0.3, [[-1]], -0.3),
        (1, [[-1, -0.5], [-0.5, -1]], -1 / 3),
        (None, [[0, 1], [1, 0]], -1 / 2),
        (None, ROCK_PAPER_SCISSORS, 0),
        ([1, -1], [[-1, 0], [0, -1]], 0),  # a dying species
    ],
)
def test_known_lyapunov_exponents(growth, matrix, exponent):
    found = observe(only(growth, matrix), lambda chunk: chunk.lyapunov_exponent(2, 500), 3, [100])
    assert found == pytest.approx([exponent] * 3, abs=0.005)


def test_a_lyapunov_exponent_does_not_depend_on_the_rest_of_the_batch():
    few, many = (observe(only(*vano()), lambda chunk: chunk.lyapunov_exponent(25, 20), n, [100]) for n in (2, 5))
    assert few == pytest.approx(many[:2])


def test_an_interval_that_is_too_long_gives_no_exponent():
    assert np.isnan(observe(only(1, [[-1]]), lambda chunk: chunk.lyapunov_exponent(50, 5), 1, [100]))


@pytest.mark.filterwarnings("ignore:Not every system reached")
@pytest.mark.parametrize("settling", [1e-3, 100])
def test_an_orbit_that_diverges_has_no_exponent(settling):
    assert np.isnan(observe(only(1, [[1]]), lambda chunk: chunk.lyapunov_exponent(1, 50), 3, [settling])).all()


@pytest.mark.parametrize(("arguments", "message"), [((0, 5), "interval is 0"), ((1, 0.5), "segments is 0.5")])
def test_bad_arguments_of_an_exponent_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        observe(only(1, [[-1]]), lambda chunk: chunk.lyapunov_exponent(*arguments), 1, [1])
