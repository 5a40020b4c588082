"""The polynomial conditions of a family against the exact analysis of its single systems."""

import operator
import random
import re
from collections import Counter
from functools import reduce
from itertools import combinations

import pytest
import sympy

from theory import LotkaVolterra, Replicator
from theory.conjectures import ESS, Conjecture, Feasible, Instance, Invades, Permanent, Stable, Uninvadable, family
from theory.conjectures.encoding import Encoding
from theory.conjectures.formulas import all_of, numeral
from theory.conjectures.scripts import by_products, in_full
from theory.conjectures.solver import solve

SYSTEMS = 20
a, b, c = sympy.symbols("a b c")
FAMILIES = {
    "games": Replicator(sympy.Matrix(3, 3, sympy.symbols("g:9"))),
    "games of four": family("game", 4),
    "symmetric games": family("symmetric game", 4),
    "Lotka-Volterra": family("lotka-volterra", 3),
    "a ring of five": LotkaVolterra(1, [[[-1, a, b, 0, c][(j - i) % 5] for j in range(5)] for i in range(5)]),
    "a chain of four": LotkaVolterra([2, 1, 1, c], [[-2, a, 0, 0], [b, -1, -1, 0], [0, 1, -1, a], [-1, 0, c, -2]]),
    "fractions": LotkaVolterra([1 / a, 1, b], [[-1, a / (b - 1), 0], [c / a, -1, -(b**-2)], [-1, c, 1 / (a - c)]]),
}
OPERATORS = {
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "xor": lambda *parts: reduce(operator.xor, parts),
    "not": operator.not_,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}


def atoms_of(conjecture):
    everyone = range(conjecture.matrix.rows)
    for support in (s for size in range(len(everyone) + 1) for s in combinations(everyone, size)):
        yield from (kind(*support) for kind in (Feasible, Uninvadable, Stable, ESS)[: 3 + (conjecture.growth is None)])
        yield from (Invades(i, into=support) for i in everyone if i not in support)


def small_integer_systems(conjecture, count):
    """Most have ties, singular faces or continua."""
    generator = random.Random(0)
    for _ in range(count):
        values = generator.choice([(0, 1), (-1, 0, 1), (-2, -1, -1, 0, 1), (-1, 0, 1, 1, 2), range(-4, 5)])
        instance = Instance(conjecture, {s: sympy.Integer(generator.choice(values)) for s in conjecture.symbols})
        if instance.belongs:
            yield instance


def as_python(formula):
    """The name of the atom itself, p, is left free: it reads as whatever the literal needs."""
    text = re.sub(r"\(not p\d+\)|p\d+|true", "True", formula).replace("false", "False")
    return compile(re.sub(r"\((\S+) ", r"O['\1'](", text).replace(" ", ","), "formula", "eval")


@pytest.mark.parametrize("name", FAMILIES)
def test_the_conditions_say_what_the_analysis_finds(name):
    conjecture = Conjecture.of(FAMILIES[name], Feasible(0), None)
    encoding, atoms, seen = Encoding(conjecture), list(atoms_of(conjecture)), Counter()
    keys = [(atom, holds, rough) for atom in atoms for holds in (True, False) for rough in (True, False)]
    formulas = {key: encoding.formula(key[0] if key[1] else ~key[0], rough=key[2]) for key in keys}
    factors, code = (
        encoding.signs.factors_in(" ".join(formulas.values())),
        {k: as_python(f) for k, f in formulas.items()},
    )
    assert encoding.is_exact
    for instance in small_integer_systems(conjecture, SYSTEMS):
        point = [*map(int, instance.point.values()), 0]
        values = {"O": OPERATORS} | {name: int(factor(*point)) for name, factor in factors.items()}
        for atom, holds, rough in keys:
            truth, said = instance.truth(atom), eval(code[atom, holds, rough], values)
            assert said == (truth is holds) or (rough and said), (atom, instance.model)
            seen[type(atom), truth] += 1
    assert seen[Stable, True]
    assert seen[Invades, True]


@pytest.mark.parametrize(("kind", "species"), [("game", 3), ("lotka-volterra", 2), ("lotka-volterra", 3)])
def test_what_follows_from_permanence_holds_where_a_certificate_settles_it(kind, species):
    conjecture = Conjecture.of(family(kind, species), Permanent(), None)
    encoding = Encoding(conjecture)
    for instance in small_integer_systems(conjecture, SYSTEMS // 2):
        if (truth := instance.truth(Permanent())) is not None:
            pins = [f"(= x{k} {numeral(int(value))})" for k, value in enumerate(instance.point.values())]
            formula = all_of([encoding.formula(Permanent() if truth else ~Permanent()), *pins])
            assert solve(in_full(formula, encoding.signs, ()), 10**6, nonlinear=1).solvable, instance.model


def test_the_relations_among_products_hold_in_every_system():
    conjecture = Conjecture.of(family("game", 3), Feasible(0), None)
    encoding, atoms = Encoding(conjecture), list(atoms_of(conjecture))
    for instance in small_integer_systems(conjecture, 4):
        description = sympy.And(*(atom if instance.truth(atom) else ~atom for atom in atoms))
        assert solve(by_products(encoding.formula(description), encoding.signs, (), 2), 10**8).solvable


@pytest.mark.parametrize("name", ["games", "Lotka-Volterra"])
def test_an_irrational_unit_of_time_changes_no_atom(name):
    conjecture = Conjecture.of(FAMILIES[name], Feasible(0), None)
    for instance in small_integer_systems(conjecture, SYSTEMS // 20):
        scaled = Instance(conjecture, {s: value * (1 + sympy.sqrt(2)) for s, value in instance.point.items()})
        atoms = [atom for atom in atoms_of(conjecture) if isinstance(atom, Stable | ESS)]
        assert list(map(scaled.truth, atoms)) == list(map(instance.truth, atoms))
