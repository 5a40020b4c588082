from itertools import islice

import numpy as np
import pytest

import numerics
from benchmarks.evolution import transcription
from numerics import Evolution
from numerics.evolution.community import dense_matrix
from numerics.evolution.growth import advance, assembled, found, source
from numerics.evolution.relaxation import relax
from numerics.evolution.shortcut import jump_to_equilibrium


def plain_run(model, speciations, seed=0):
    return list(islice(transcription(model, source(seed, 0)), speciations))


@pytest.mark.parametrize(
    "model",
    [
        Evolution(0.1, -1, 1),
        Evolution(1, -0.5, 5),
        Evolution(0.3, 0.5, 1),
        Evolution(0.05, 1, 5, extinction_limit=0.01),
        Evolution(0.3, 0, 5, "relative"),
    ],
    ids=str,
)
def test_a_history_is_that_of_a_plain_transcription_of_the_paper(model):
    history, states = model.run(300, seed=3), plain_run(model, 300, seed=3)
    assert history.sizes.tolist() == [len(x) for x, _ in states]
    assert history.avalanches.sum() > 20
    np.testing.assert_allclose(history.concentrations, states[-1][0], rtol=1e-6)
    np.testing.assert_allclose(history.payoff(), states[-1][1], atol=1e-14)


def test_lifetimes_are_those_of_species_followed_one_by_one():
    model, born, last_seen = Evolution(0.3, -0.5, 2), {}, {}
    for now, (_, matrix) in enumerate(plain_run(model, 300), 1):
        for pressure in np.diag(matrix):  # no two species share one
            born.setdefault(pressure, now)
            last_seen[pressure] = now
    history = model.run(300)
    outlived = (history.lifetimes > 0) | history.censored
    assert history.lifetimes[0] > 0  # so the founder is the first to be seen, one speciation after its birth
    born[next(iter(born))] = 0
    assert np.flatnonzero(outlived).tolist() == list(born.values())
    assert history.lifetimes[outlived].tolist() == [min(last_seen[p] + 1, 300) - born[p] for p in born]
    assert history.censored[outlived].tolist() == [last_seen[p] == 300 for p in born]


def test_the_census_gives_the_papers_formulas():
    def symmetry(matrix):
        return 1 - 2 * np.sum(((matrix - matrix.T) / 2) ** 2) / (np.sum(matrix**2) - np.sum(np.diag(matrix) ** 2))

    def asi(matrix):
        return np.sum(matrix**2) / np.sum(np.diag(matrix) ** 2) - 1

    history = Evolution(0.3, 0.2, 3).run(333)
    payoff, mapped, x = history.payoff(), history.mapped_matrix(), history.concentrations
    n, fitness = len(x), x @ payoff @ x / x.sum() ** 2
    links = (np.count_nonzero(payoff) - n) / (n * (n - 1))
    expected = 333, n, x.sum(), links, symmetry(payoff), fitness, asi(payoff), symmetry(mapped), asi(mapped)
    np.testing.assert_allclose(np.array(history.census)[:, -1], expected, rtol=1e-10)
    np.testing.assert_allclose(history.rates, mapped @ x / x.sum(), atol=1e-13)
    assert history.census.speciation.tolist() == [50, 100, 150, 200, 250, 300, 333]
    assert history.census.size[:-1].tolist() == history.sizes[49::50].tolist()


def test_a_ratio_without_links_is_nan():
    census = Evolution(0, 0, 1).run(60).census
    assert np.isnan(census.symmetry).all()
    assert (census.connectivity == 0).all()


def test_new_species_have_the_stated_links_and_pressures():
    payoff = dense_matrix(assembled(Evolution(0.2, -0.5, 5), 600, source(0, 0)))
    assert ((payoff != 0) == (payoff != 0).T).all()
    upper = np.triu(payoff, 1) != 0
    assert upper.sum() / (600 * 599 / 2) == pytest.approx(0.2, abs=0.005)
    np.testing.assert_allclose(np.cov(payoff[upper], payoff.T[upper]), [[1, -0.5], [-0.5, 1]], atol=0.04)
    assert (np.diag(payoff).mean(), np.diag(payoff).std()) == pytest.approx((-5, 1), abs=0.2)


def test_a_step_that_would_wipe_a_species_out_halves_it():
    community = assembled(Evolution(0, 0, 1), 2, source(0, 0))
    community.pressures[:] = 100, 1
    assert relax(community, False, 1e-9, 1e-3, 1) == (1, False)
    np.testing.assert_allclose(community.concentrations, [0.5, 1.5])


@pytest.mark.parametrize(("symmetry", "pressure"), [(-1, 0.5), (-0.9, 2), (0, 12)])
def test_the_shortcut_lands_where_integration_and_the_iteration_end(symmetry, pressure):
    excluded = 0
    for seed in range(5):
        jumped, iterated = (assembled(Evolution(0.7, symmetry, pressure), 20, source(seed, 0)) for _ in range(2))
        assert jump_to_equilibrium(jumped)
        flow = numerics.Replicator(dense_matrix(jumped)).simulate(
            np.full(20, 0.05), [1e6 / (1 + pressure) ** 2], tolerance=1e-10
        )
        np.testing.assert_allclose(jumped.concentrations / 20, flow.states[-1], atol=1e-7)
        assert relax(iterated, False, 1e-13, 1e-3, 10**7)[1]
        np.testing.assert_allclose(jumped.concentrations, iterated.concentrations, atol=1e-6)
        excluded += np.sum(jumped.concentrations < 1e-100)
    assert excluded or pressure > 10


def test_the_shortcut_declines_where_the_start_may_decide_the_end():
    community = assembled(Evolution(1, 1, 0.5), 20, source(0, 0))
    assert not jump_to_equilibrium(community)
    assert (community.concentrations == 1).all()


def test_a_converged_history_is_that_of_the_iteration_alone():
    jumped = Evolution(1, -1, 2, "converged").run(100)
    iterated = Evolution(1, -1, 2, "relative", 1e-9, max_steps=10**7).run(100)
    assert jumped.lifetimes.tolist() == iterated.lifetimes.tolist()
    np.testing.assert_allclose(jumped.concentrations, iterated.concentrations, rtol=1e-4)
    assert jumped.steps.max() == 1 < iterated.steps.mean() / 100


def test_an_unsettled_relaxation_is_counted_and_warned_of():
    with pytest.warns(RuntimeWarning, match="of 50 relaxations did not settle"):
        history = Evolution(1, 0, 1, tolerance=1e-9, max_steps=30).run(50)
    assert (history.steps[~history.settled] == 30).all()
    assert not history.settled.all()


def test_a_history_depends_on_its_seed_and_realization_and_not_on_its_stages():
    model = Evolution(0.2, -0.5, 2)
    whole, staged = model.run(400, seed=1, realization=2), found(model, 1, 2)
    for until in (*range(7, 400, 7), 400):
        staged = advance(staged, until)
    np.testing.assert_array_equal(staged.concentrations, whole.concentrations)
    np.testing.assert_array_equal(staged.census, whole.census)
    for other in (model.run(400, seed=1), model.run(400, realization=2)):
        assert other.sizes.tolist() != whole.sizes.tolist()


def test_memory_follows_the_links():
    history = Evolution(0.01, -1, 5).run(2000)
    size, links = history.sizes[-1], np.count_nonzero(history.payoff())
    assert sum(array.nbytes for array in history._community) < 16 * links + 100 * size < size**2


@pytest.mark.parametrize(
    "settings",
    [
        {"connectivity": 1.5},
        {"symmetry": float("nan")},
        {"pressure": -1},
        {"stopping": "loose"},
        {"tolerance": 0},
        {"extinction_limit": 1},
        {"max_steps": 0.5},
    ],
)
def test_a_bad_setting_is_named(settings):
    with pytest.raises(ValueError, match=f"{next(iter(settings))} is .*; give"):
        Evolution(**{"connectivity": 1, "symmetry": 0, "pressure": 1, **settings})
