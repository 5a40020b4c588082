import itertools

import pytest
import sympy

import theory
from tests.systems import build, by_support, may_leonard
from theory import LotkaVolterra, Replicator

V, C, alpha, beta = sympy.symbols("V C alpha beta", positive=True)
a, b = sympy.symbols("a b")
HAWK_DOVE = Replicator([[(V - C) / 2, V], [0, V / 2]])


def test_hawk_dove():
    table = HAWK_DOVE.conditions()
    assert table[0, 1].point[0] == V / C
    assert table[0, 1].exists == table[0, 1].stable == (V < C)
    assert table[0,].stable == (C < V)
    assert table[1,].stable is sympy.false
    assert r"V < C" in table._repr_latex_()


def test_may_leonard():
    table = LotkaVolterra.competitive(may_leonard(alpha, beta)).conditions()
    assert table[0, 1, 2].stable == (alpha + beta < 2)
    assert table[0, 1].stable is sympy.false


@pytest.mark.parametrize(
    ("growth", "matrix"),
    [
        (None, [[0, a, -1], [b, 0, a], [1, -b, 0]]),
        (None, [[0, a, -1, 2], [1, 0, b, 1], [2, 1, 0, 1], [1, 2, a, 0]]),
        ([1, a, 1], [[-1, b, 0], [-b, -1, a], [1, -1, -2]]),
        ([1, 2, a, 1], [[-3, b, 1, 0], [-1, -2, 1, 0], [0, 1, -3, -1], [1, 0, -1, -2]]),
    ],
)
def test_conditions_agree_with_the_exact_answer_on_a_grid(growth, matrix):
    model = build(theory, growth, matrix)
    table = model.conditions()
    for values in itertools.product(map(sympy.Integer, range(-2, 3)), repeat=2):
        at = dict(zip((a, b), values, strict=True))
        records = by_support(model.subs(at))
        for condition in (c for c in table if c.determinant.xreplace(at) != 0):
            record = records.get(condition.support)
            assert bool(condition.exists.xreplace(at)) == (record is not None)
            linearly_stable = record is not None and record.reason.startswith("every eigenvalue")
            assert bool(condition.stable.xreplace(at)) == linearly_stable


def test_a_duplicated_species_is_flagged():
    assert LotkaVolterra(1, [[-V, -V], [-V, -V]]).conditions().degenerate == ((0, 1),)


def test_irrational_entries_have_equilibria():
    record = Replicator([[0, sympy.sqrt(2)], [1, 0]]).equilibria()[-1]
    assert (sympy.simplify(record.point[0]), record.stability) == (2 - sympy.sqrt(2), "stable")


def test_open_questions_name_the_remedy():
    with pytest.raises(ValueError, match=r"conditions\(\)"):
        HAWK_DOVE.equilibria()
    with pytest.raises(ValueError, match=r"subs\(\)"):
        HAWK_DOVE.permanence()
    with pytest.raises(theory.TooLargeError, match="up to 4"):
        Replicator(V * sympy.eye(5)).conditions()


def test_a_continuum_for_special_parameters_is_flagged():
    assert LotkaVolterra([1, a], [[-1, -1], [-1, -1]]).conditions().degenerate == ((0, 1),)
    assert Replicator([[0, V], [-V, 0]]).conditions().degenerate == ()
    with pytest.raises(ValueError, match="not fixed"):
        LotkaVolterra([1, a], [[0, 0], [0, 0]]).equilibria()
