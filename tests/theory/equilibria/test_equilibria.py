import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import S

import theory
from tests.systems import (
    LOSING_CYCLE,
    NASH_SEGMENT,
    ROCK_PAPER_SCISSORS,
    ZEEMAN,
    build,
    by_support,
    circulant,
    hypercycle,
    small_systems,
)
from theory import LotkaVolterra, Replicator

HALF, THIRD = S(1) / 2, S(1) / 3


def points(model, having):
    return [record.point for record in model.equilibria() if getattr(record, having)]


def test_a_zero_eigenvalue_can_be_unstable():
    assert Replicator([[0, 0], [0, 1]]).equilibrium([0]).stability == "unstable"


def test_a_zero_eigenvalue_can_be_stable():
    record = Replicator([[0, 1], [0, 0]]).equilibrium([0])
    assert (record.stability, record.ess) == ("stable", True)


def test_rock_paper_scissors_is_neutral():
    assert Replicator(ROCK_PAPER_SCISSORS).equilibrium().stability == "neutral"


def test_a_centre_is_neutral_also_where_the_game_is_not_zero_sum():
    assert Replicator([[0, -1, 6], [2, 0, -4], [-3, 1, 0]]).equilibrium().stability == "neutral"
    assert LotkaVolterra([2, -3], [[0, -5], [7, 0]]).equilibrium().stability == "neutral"


def test_small_entries_are_not_taken_for_zero():
    assert Replicator(1e-4 * np.array(LOSING_CYCLE)).equilibrium().stability == "unstable"


def test_an_ess_on_the_boundary():
    assert points(Replicator([[0, 1, 3], [1, 0, 3], [-1, -1, 0]]), "ess") == [(HALF, HALF, 0)]


def test_an_attractor_need_not_be_an_ess():
    records = by_support(Replicator(ZEEMAN))
    assert len(records) == 6
    assert (records[0, 1, 2].stability, records[0, 1, 2].ess) == ("stable", False)
    assert (records[0,].stability, records[0,].ess) == ("stable", True)


def test_a_zero_sum_game_with_one_nash_state():
    game = Replicator([[0, -1, 1, 1], [1, 0, -1, -1], [-1, 1, 0, -1], [-1, 1, 1, 0]])
    assert points(game, "uninvadable") == [(THIRD, THIRD, 0, THIRD)]


def test_a_segment_of_nash_states():
    record = Replicator(NASH_SEGMENT).equilibrium()
    assert (record.dimension, record.stability, record.uninvadable, record.ess) == (1, "neutral", True, False)
    assert set(record.corners) == {(THIRD, THIRD, 0, THIRD), (HALF, 0, HALF, 0)}


def test_a_continuum_that_is_partly_invadable_gets_no_one_label():
    record = Replicator([[0, 0, 0], [0, 0, 0], [1, -3, -1]]).equilibrium([0, 1])
    assert (record.stability, record.uninvadable) == ("undetermined", True)
    assert set(record.uninvadable_corners) == {(0, 1, 0), (S(3) / 4, S(1) / 4, 0)}
    assert max(record.invasion_rates) == 0


def test_a_degenerate_game():
    records = by_support(Replicator([[-3, -3, -2, 3], [1, 1, 3, 0], [-3, -2, -2, 1], [-1, -1, -3, 1]]))
    assert [support for support, record in records.items() if record.stability != "unstable"] == [(1,)]
    assert records[0, 2].dimension == 1


def test_a_circulant_with_fourteen_ess():
    assert len(points(Replicator(circulant([0, 1, 5, 8, 8, 5, 1])), "ess")) == 14


def test_hypercycles():
    assert Replicator(hypercycle(4)).equilibrium().stability == "stable"
    assert Replicator(hypercycle(5)).equilibrium().stability == "unstable"


@pytest.mark.parametrize(("cross", "ess"), [(-3, True), (0.9, True), (1, False), (3, False)])
def test_ties_on_the_boundary_are_decided_by_copositivity(cross, ess):
    assert Replicator([[0, 0, 0], [0, -1, cross], [0, cross, -1]]).equilibrium([0]).ess is ess


def test_tied_invaders_that_only_grow_together():
    assert LotkaVolterra(0, [[-1, 2], [2, -1]]).equilibrium([]).stability == "unstable"
    assert LotkaVolterra(0, [[-1, 5], [0.1, -1]]).equilibrium([]).stability == "stable"


def test_a_duplicated_species_keeps_the_label_of_the_original():
    for payoff, label in ((ZEEMAN, "neutral"), (LOSING_CYCLE, "unstable")):
        copies = [0, 1, 2, 2, 2]
        records = by_support(Replicator(np.array(payoff)[np.ix_(copies, copies)]))
        assert [records[s].dimension for s in [(0, 1, 2), (0, 1, 2, 3), (0, 1, 2, 3, 4)]] == [0, 1, 2]
        assert {record.stability for s, record in records.items() if s[:2] == (0, 1) and len(s) > 2} == {label}


def test_an_unbounded_continuum_has_directions():
    record = LotkaVolterra([1, -1], [[-1, 1], [1, -1]]).equilibrium()
    assert (record.corners, record.directions) == (((1, 0),), ((HALF, HALF),))
    assert record.stability == "neutral"


def test_every_kind_of_number_is_exact():
    entries = [
        0.1,
        "0.1",
        "1/10",
        Fraction(1, 10),
        Decimal("0.1"),
        S(1) / 10,
        np.float32(0.1),
        sympy.Float(0.1),
        "1e-1",
    ]
    assert {Replicator([[entry]]).payoff[0] for entry in entries} == {S(1) / 10}


@pytest.mark.parametrize("entry", ["x", "__import__('os')", "1e999999999", "1/0", float("nan"), 1j, sympy.I, None, [1]])
def test_other_entries_are_refused_unevaluated(entry):
    with pytest.raises(ValueError, match=r"payoff\[0\]\[0\] is"):
        Replicator([[entry]])


@pytest.mark.parametrize("payoff", [[], [[1, 2]], [1, 2], "12", 3])
def test_other_shapes_are_refused(payoff):
    with pytest.raises(ValueError, match="payoff"):
        Replicator(payoff)


def test_past_the_limit_one_support_can_still_be_certified():
    model = LotkaVolterra(1, -np.eye(40) - 0.01)
    with pytest.raises(theory.TooLargeError, match="limit is 18"):
        model.equilibria()
    assert model.equilibrium().stability == "stable"


def test_a_model_pickles_after_use():
    model = Replicator(ZEEMAN)
    assert model.equilibria() == pickle.loads(pickle.dumps(model)).equilibria()


def outline(model, names=None):
    return {
        frozenset(names[i] if names else i for i in r.support): (
            r.dimension,
            r.stability,
            r.uninvadable,
            r.ess,
        )
        for r in model.equilibria()
    }


@given(small_systems(), st.data())
def test_relabelling_changes_nothing(system, data):
    growth, matrix = system
    order = data.draw(st.permutations(range(len(matrix))))
    relabelled = build(theory, growth and [growth[i] for i in order], np.array(matrix)[np.ix_(order, order)])
    assert outline(relabelled, order) == outline(build(theory, *system))
    assert relabelled.permanence().holds == build(theory, *system).permanence().holds


@given(small_systems(), st.sampled_from([Fraction(1, 10**40), 7]), st.lists(st.integers(-9, 9), min_size=4))
def test_rescaling_and_shifting_change_nothing(system, scale, shifts):
    growth, matrix = system
    shifts = shifts[: len(matrix)] if growth is None else 0
    changed = build(theory, growth and [rate * scale for rate in growth], (np.array(matrix, object) + shifts) * scale)
    assert outline(changed) == outline(build(theory, *system))
    assert [r.point for r in changed.equilibria()] == [r.point for r in build(theory, *system).equilibria()]
