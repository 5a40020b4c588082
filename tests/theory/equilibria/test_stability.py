"""Labels where the linearisation cannot decide."""

from itertools import product

import numpy as np
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import numerics
import theory
from tests.systems import build, hofbauer_so, may_leonard, small_systems
from theory import LotkaVolterra, Replicator

HALF = sympy.S.Half


@pytest.mark.parametrize(
    ("model", "support", "label", "argument"),
    [
        (LotkaVolterra.competitive(may_leonard(HALF, 3 * HALF)), None, "neutral", "shares"),
        (LotkaVolterra(*hofbauer_so(0)), None, "unstable", "Lyapunov coefficient is positive"),
        (Replicator([[0, 1, -1], [1, 0, -3], [-1, 3, 0]]), None, "neutral", "centre in the plane"),
        (Replicator([[0, 0, 0], [0, 0, 0], [1, -1, 0]]), None, "unstable", "drift along it"),
        (Replicator([[0, 0, 0], [0, 0, -1], [0, 0, 0]]), [0, 1], "unstable", "drive the others away"),
        (Replicator([[0, 0, 1], [0, 0, 1], [1, 0, 0]]), [1], "neutral", "box"),
        (Replicator([[0, 0, 0], [0, 0, 0], [0, 1, 0]]), [0], "unstable", "together"),
    ],
)
def test_each_argument(model, support, label, argument):
    record = model.equilibrium(support)
    assert (record.stability, argument in record.reason) == (label, True)


def test_the_parts_of_a_continuum_that_can_be_invaded():
    record = Replicator([[0, 0, 0], [0, 0, 0], [1, -1, 0]]).equilibrium([0, 1])
    assert [(part.stability, set(part.corners)) for part in record.parts] == [
        ("unstable", {(1, 0, 0), (HALF, HALF, 0)}),
        ("neutral", {(0, 1, 0), (HALF, HALF, 0)}),
    ]


def test_the_parts_of_a_continuum_along_which_an_eigenvalue_changes_sign():
    record = Replicator([[0, 1, -1], [1, 0, -2], [-1, 2, 0]]).equilibrium()
    assert (record.stability, [part.stability for part in record.parts]) == ("undetermined", ["unstable", "neutral"])


def pieces(model):
    """A point inside each record or part that no species can invade, with its label and reason."""
    for record in model.equilibria():
        for part in record.parts:
            inside = np.mean(np.array(part.corners, dtype=float), axis=0) + sum(np.array(part.directions, dtype=float))
            yield inside, part.stability, part.reason
        if record.uninvadable and not record.parts:
            yield np.array(record.point, dtype=float), record.stability, record.reason


def test_games_of_three_strategies_with_ties_are_all_labelled():
    games = ([[0, a, b], [c, 0, d], [e, f, 0]] for a, b, c, d, e, f in product((-1, 0, 1), repeat=6) if a <= c)
    assert [game for game in games if "undetermined" in [label for _, label, _ in pieces(Replicator(game))]] == []


def farthest(system, point):
    """How far orbits get from starts a ten-thousandth away, within the point's face and beyond it."""
    random = np.random.default_rng(0)
    shape = (24, len(point))
    newcomers = 1e-4 * random.random(shape) * (random.random(shape) < 0.6)
    starts = point * np.exp(1e-4 * random.normal(size=shape)) + newcomers
    starts = starts / starts.sum(axis=1, keepdims=True) if system[0] is None else starts
    run = build(numerics, *system).simulate(starts, np.geomspace(1, 1e7, 60), max_steps=2000)
    return np.inf if "diverged" in run.status else np.nanmax(np.abs(run.states - point))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@settings(max_examples=100)
@given(small_systems())
def test_simulated_orbits_stay_near_just_where_the_label_says(system):
    for point, label, reason in pieces(build(theory, *system)):
        if label != "undetermined" and "Hopf" not in reason:
            assert (farthest(system, point) > 0.02) == (label == "unstable"), (point, reason)


@settings(max_examples=6)
@given(st.integers(0, 10**6))
def test_the_swings_round_a_hopf_point_shrink_or_grow_as_its_label_says(seed):
    random, entry = np.random.default_rng(seed), sympy.Symbol("entry")
    matrix = -sympy.Matrix(random.integers(1, 9, (3, 3)))
    matrix[0, 1] = entry
    _, first, second, third = matrix.charpoly().all_coeffs()
    roots = sympy.solve(first * second - third)
    assume(roots and second.subs(entry, roots[0]) > 1)
    matrix = np.array(matrix.subs(entry, roots[0]))
    record = LotkaVolterra(-matrix.sum(axis=1), matrix).equilibrium()
    assume("Hopf" in record.reason)
    model = numerics.LotkaVolterra(-matrix.sum(axis=1), matrix)
    states = model.simulate([1.003, 1, 1], np.linspace(50, 2050, 40_000), 1e-12).log_states[:, 0]
    early, late = (np.average(half**2, weights=np.hanning(len(half)) ** 2) for half in np.split(states, 2))
    assert (late < early) == (record.stability == "stable")
