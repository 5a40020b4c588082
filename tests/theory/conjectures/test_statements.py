import pickle
import signal
import threading
from itertools import product

import pytest
import sympy

from theory.conjectures import (
    ESS,
    Conjecture,
    Feasible,
    Invades,
    Permanent,
    Stable,
    every_support,
    family,
    some_support,
)
from theory.conjectures.expressions import sign_of
from theory.conjectures.solver import solve

P, Q, R = Stable(0), Feasible(0, 1), Invades(2, into=[1, 0])
PIGEONS = "".join(f"(declare-const h{i} Int)(assert (< 0 h{i} 20))" for i in range(20))
PIGEONS += "".join(f"(assert (not (= h{i} h{j})))" for i in range(20) for j in range(i))


def test_atoms_are_values_that_print_as_they_are_written():
    assert Stable(1, 0) == Stable(0, 1) != ESS(0, 1)
    assert [str(atom) for atom in (Q, R, Permanent())] == ["Feasible(0, 1)", "Invades(2, into=[0, 1])", "Permanent()"]
    assert pickle.loads(pickle.dumps(statement := (P & R) >> Permanent())) == statement


def test_an_atom_refuses_pythons_and():
    with pytest.raises(TypeError, match="join atoms with &"):
        _ = P and Q


def test_quantifiers_run_over_supports():
    assert some_support(2, Stable) == Stable(0) | Stable(1) | Stable(0, 1)
    assert every_support([0, 2, 3], Feasible, size=2) == Feasible(0, 2) & Feasible(0, 3) & Feasible(2, 3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Stable([0, 1]), "as in Stable"),
        (lambda: Stable(-1), "indices from 0"),
        (lambda: Stable(0, 0), "repeats"),
        (lambda: Invades(0, into=[0, 1]), "among the residents"),
        (lambda: Invades(0, into=1), "list of species"),
        (lambda: some_support(3, Stable(0)), "an atom's name"),
        (lambda: some_support(3, Stable, size=-1), "number of species"),
        (lambda: every_support(3, lambda *s: None), "give atoms"),
        (lambda: every_support(11, Stable), "more than 1024"),
        (lambda: family("games", 3), "one of 'game'"),
        (lambda: family("game", 0), "1 or more"),
    ],
)
def test_bad_arguments_name_the_remedy(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_families_have_their_structure():
    zero_sum, symmetric = family("zero-sum game", 4).payoff, family("symmetric competitive", 12).interactions
    assert (zero_sum, len(zero_sum.free_symbols)) == (-zero_sum.T, 6)
    assert (symmetric, len(symmetric.free_symbols)) == (symmetric.T, 66)


@pytest.mark.parametrize(
    "statement",
    [P >> (Q >> R), sympy.Equivalent(P, Q, R), P ^ Q ^ R, ~(P ^ Q) | R, sympy.ITE(P, Q, ~R), sympy.Nand(P, Q >> R)],
    ids=str,
)
def test_the_violation_is_the_negation(statement):
    violation = Conjecture.of(family("game", 3), statement, None).violation
    for values in product([sympy.true, sympy.false], repeat=3):
        truths = dict(zip((P, Q, R), values, strict=True))
        assert violation.xreplace(truths) == ~statement.xreplace(truths)


def test_the_sign_of_a_number_is_exact_or_unknown():
    root, tiny = sympy.sqrt(2), sympy.Rational(1, 10**100)
    assert sign_of(zero := sympy.sqrt(3 + 2 * root) - 1 - root) == 0
    assert (sign_of(zero + tiny), sign_of(zero - tiny)) == (1, -1)
    assert sign_of(zero + tiny**20) in (1, None)
    assert sign_of(sympy.cos(1) ** 2 + sympy.sin(1) ** 2 - 1) in (0, None)


def test_the_limit_on_z3_counts_steps_whatever_ran_before():
    first = solve(PIGEONS, 50_000)
    solve(PIGEONS, 20_000)
    assert first.solvable is None
    assert solve(PIGEONS, 50_000) == first


def test_ctrl_c_stops_z3_and_gives_no_answer():
    threads = threading.active_count()
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        solve(PIGEONS, 4 * 10**9)
    timer.join()
    assert threading.active_count() == threads
