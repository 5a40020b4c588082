"""How many standard results, and tempting false versions of them, `decide` settles, and in how much processor time.

python benchmarks/conjectures.py [WORDS THAT A STATEMENT'S NAME MUST CONTAIN]

Each is model-labelled as true or false. The exit status is 1 if a verdict contradicts its label.
"""

import sys
import time
from itertools import combinations
from typing import Any, NamedTuple

import sympy
from sympy import And, Equivalent, Or

from crosscheck import (
    ESS,
    Feasible,
    Invades,
    Permanent,
    Stable,
    Uninvadable,
    decide,
    every_support,
    family,
    some_support,
)
from theory import LotkaVolterra, Replicator


class Statement(NamedTuple):
    name: str
    is_true: bool
    model: Any
    statement: Any
    given: Any = None


def two_species():
    r, s, a, b, c, d = sympy.symbols("r s a b c d", positive=True)
    rivals = LotkaVolterra([r, s], [[-r * a, -r * b], [-s * c, -s * d]])
    mutual = Invades(0, into=[1]) & Invades(1, into=[0])
    overlap, ratio = sympy.sqrt(b * c / (a * d)), sympy.sqrt(a * b / (c * d))
    chesson = (overlap < ratio) & (ratio < 1 / overlap)
    yield Statement("two competitors: stable exactly when each invades", True, rivals, Equivalent(Stable(0, 1), mutual))
    yield Statement("two competitors: Chesson's condition", True, rivals, Equivalent(Stable(0, 1), chesson))
    yield Statement("two competitors: permanent exactly when each invades", True, rivals, mutual >> Permanent())
    yield Statement("two competitors: feasible implies stable", False, rivals, Feasible(0, 1) >> Stable(0, 1))
    yield Statement("two competitors: ad > bc implies stable", False, rivals, (a * d > b * c) >> Stable(0, 1))
    yield Statement(
        "two competitors: bistable implies a saddle",
        True,
        rivals,
        (Stable(0) & Stable(1)) >> (Feasible(0, 1) & ~Stable(0, 1)),
    )
    friends = LotkaVolterra([r, s], [[-a, b], [c, -d]])
    yield Statement(
        "two mutualists: stable exactly when ad > bc", True, friends, Equivalent(Stable(0, 1), a * d > b * c)
    )
    prey = LotkaVolterra([r, -s], [[-a, -b], [c, 0]])
    yield Statement(
        "logistic prey: stable exactly when the predator invades",
        True,
        prey,
        Equivalent(Stable(0, 1), Invades(1, into=[0])),
    )
    yield Statement(
        "Volterra's predator and prey are stable", False, LotkaVolterra([r, -s], [[0, -b], [c, 0]]), Stable(0, 1)
    )
    yield Statement(
        "any two species: permanent implies stable", True, family("lotka-volterra", 2), Permanent() >> Stable(0, 1)
    )


def rings():
    a, b = sympy.symbols("a b", positive=True)
    ring, centre = LotkaVolterra.competitive([[1, a, b], [b, 1, a], [a, b, 1]]), Stable(0, 1, 2)
    yield Statement("May and Leonard: stable exactly when a + b < 2", True, ring, Equivalent(centre, a + b < 2))
    yield Statement("May and Leonard: stable exactly when a + b <= 2", False, ring, Equivalent(centre, a + b <= 2))
    yield Statement("May and Leonard: permanent if a + b < 2", True, ring, (a + b < 2) >> Permanent())
    yield Statement("May and Leonard: not permanent if a + b > 2", True, ring, (a + b > 2) >> ~Permanent())
    yield Statement("May and Leonard: a stable ring has a feasible pair", False, ring, centre >> Feasible(0, 1), a < 1)
    yield Statement(
        "May and Leonard: no stable state on the cycle", True, ring, ~some_support(3, Stable), (a < 1) & (a + b > 2)
    )
    al, be = sympy.symbols("a:3", positive=True), sympy.symbols("b:3", positive=True)
    uneven = LotkaVolterra.competitive([[1, al[0], be[0]], [be[1], 1, al[1]], [al[2], be[2], 1]])
    cyclic = And(*(x < 1 for x in al), *(x > 1 for x in be))
    product = sympy.prod(1 - x for x in al) > sympy.prod(x - 1 for x in be)
    yield Statement(
        "uneven ring: stable exactly when the products say so", True, uneven, Equivalent(centre, product), cyclic
    )
    for n in (4, 8):
        uniform = LotkaVolterra.competitive([[1 if i == j else a for j in range(n)] for i in range(n)])
        yield Statement(
            f"{n} equal competitors: stable exactly when a < 1", True, uniform, Equivalent(Stable(*range(n)), a < 1)
        )
    four = LotkaVolterra.competitive([[[1, a, 0, b][(j - i) % 4] for j in range(4)] for i in range(4)])
    yield Statement(
        "ring of four: stable exactly when a + b < 1", True, four, Equivalent(Stable(0, 1, 2, 3), a + b < 1)
    )
    five = LotkaVolterra.competitive([[[1, a, 0, 0, 0][(j - i) % 5] for j in range(5)] for i in range(5)])
    yield Statement(
        "ring of five: stable exactly when a < sqrt(5) - 1",
        True,
        five,
        Equivalent(Stable(*range(5)), a < sympy.sqrt(5) - 1),
    )
    yield Statement(
        "ring of five: stable exactly when a <= sqrt(5) - 1",
        False,
        five,
        Equivalent(Stable(*range(5)), a <= sympy.sqrt(5) - 1),
    )
    niches = LotkaVolterra.competitive([[a ** ((i - j) ** 2) for j in range(3)] for i in range(3)])
    yield Statement("three Gaussian niches: feasible implies stable", True, niches, Feasible(0, 1, 2) >> centre, a < 1)
    yield Statement("three Gaussian niches: the middle one always fits", False, niches, Invades(1, into=[0, 2]), a < 1)


def no_stable_subset(n):
    def holds(*support):
        return Stable(*support) >> ~some_support(support, Stable, size=len(support) - 1)

    return every_support(n, holds)


def communities():
    for n in (3, 4, 5, 6):
        yield Statement(
            f"{n} competitors: no stable state has a stable subset one smaller",
            True,
            family("competitive", n),
            no_stable_subset(n),
        )
    three, triple = family("competitive", 3), Stable(0, 1, 2)
    pairs = [Feasible(i, j) & Invades(i, into=[j]) & Invades(j, into=[i]) for i, j in combinations(range(3), 2)]
    lone = some_support(3, Stable, size=1)
    yield Statement("if all pairs coexist, so do the three", False, three, And(*pairs) >> triple)
    yield Statement("if three coexist, so does some pair", False, three, triple >> Or(*pairs))
    yield Statement("a stable triple excludes a stable lone species", False, three, triple >> ~lone)
    yield Statement("three competitors have a stable state", False, three, some_support(3, Stable))
    yield Statement("three competitors: a stable triple is permanent", False, three, triple >> Permanent())
    invadable = every_support(3, lambda *s: ~Uninvadable(*s) if len(s) < 3 else sympy.true)
    yield Statement("three competitors: an invadable boundary gives permanence", False, three, invadable >> Permanent())
    yield Statement(
        "three competitors: an invadable boundary gives a rest point", True, three, invadable >> Feasible(0, 1, 2)
    )
    yield Statement("three competitors: some state is uninvadable", True, three, some_support(3, Uninvadable))
    yield Statement("three competitors, equal rates: permanent implies stable", True, three, Permanent() >> triple)
    rated = family("competitive with rates", 3)
    yield Statement("three competitors, any rates: permanent implies stable", False, rated, Permanent() >> triple)
    yield Statement(
        "if all pairs coexist, a feasible triple is stable", True, three, And(*pairs, Feasible(0, 1, 2)) >> triple
    )
    weak = And(*(sum(-three.interactions[i, :]) < 2 for i in range(3)))
    yield Statement("three weak competitors coexist", True, three, triple, weak)
    symmetric = family("symmetric competitive", 3)
    yield Statement("symmetric competitors: feasible implies stable", False, symmetric, Feasible(0, 1, 2) >> triple)
    yield Statement(
        "3 symmetric competitors: a stable triple is the only stable state",
        True,
        symmetric,
        triple >> ~(lone | some_support(3, Stable, size=2)),
    )
    yield Statement(
        "4 symmetric competitors: a stable four excludes a stable lone species",
        True,
        family("symmetric competitive", 4),
        Stable(0, 1, 2, 3) >> ~Stable(0),
    )
    r, s, t, a, b, c, d, e = sympy.symbols("r s t a b c d e", positive=True)
    chain = LotkaVolterra([r, -s, -t], [[-a, -b, 0], [c, 0, -d], [0, e, 0]])
    yield Statement("food chain: feasible implies stable", True, chain, Feasible(0, 1, 2) >> triple)
    shared = LotkaVolterra([r, -s, -t], [[-a, -b, -d], [c, 0, 0], [e, 0, 0]])
    yield Statement("two consumers of one resource never coexist", True, shared, ~Feasible(0, 1, 2))
    yield Statement(
        "the consumer with the lower R* wins", True, shared, Equivalent(Stable(0, 1), (s / c < t / e) & (s / c < r / a))
    )


def games():
    a, b = sympy.symbols("a:3", positive=True), sympy.symbols("b:3", positive=True)
    payoff = sympy.Matrix([[0, -a[1], b[2]], [b[0], 0, -a[2]], [-a[0], b[1], 0]])
    cycle, centre = Replicator(payoff), Stable(0, 1, 2)
    yield Statement(
        "rock-paper-scissors: stable exactly when det > 0", True, cycle, Equivalent(centre, payoff.det() > 0)
    )
    yield Statement(
        "rock-paper-scissors: permanent exactly when det > 0", True, cycle, Equivalent(Permanent(), payoff.det() > 0)
    )
    yield Statement("rock-paper-scissors: a stable centre is an ESS", False, cycle, centre >> ESS(0, 1, 2))
    v, c = sympy.symbols("v c", positive=True)
    fight = Replicator([[(v - c) / 2, v], [0, v / 2]])
    yield Statement("hawk and dove: the mix is an ESS exactly when v < c", True, fight, Equivalent(ESS(0, 1), v < c))
    yield Statement("hawk and dove: hawk is an ESS exactly when v >= c", True, fight, Equivalent(ESS(0), v >= c))
    yield Statement("hawk and dove: hawk is an ESS exactly when v > c", False, fight, Equivalent(ESS(0), v > c))
    two, three, four = (family("game", n) for n in (2, 3, 4))
    yield Statement("two strategies: a stable mix is an ESS", True, two, Equivalent(Stable(0, 1), ESS(0, 1)))
    yield Statement("two strategies: there is an ESS", False, two, some_support(2, ESS))
    yield Statement("three strategies: a stable centre is an ESS", False, three, centre >> ESS(0, 1, 2))
    yield Statement(
        "three strategies: an ESS is linearly stable", False, three, every_support(3, lambda *s: ESS(*s) >> Stable(*s))
    )
    yield Statement("three strategies: there is a Nash state", True, three, some_support(3, Uninvadable))
    yield Statement(
        "three strategies: an interior ESS is the only ESS",
        True,
        three,
        ESS(0, 1, 2) >> ~(some_support(3, ESS, size=1) | some_support(3, ESS, size=2)),
    )
    yield Statement("three strategies: not every pair is an ESS", True, three, ~every_support(3, ESS, size=2))
    yield Statement("three strategies: permanent implies stable", True, three, Permanent() >> centre)
    yield Statement("four strategies: an interior ESS is stable", True, four, ESS(0, 1, 2, 3) >> Stable(0, 1, 2, 3))
    yield Statement("four strategies: permanent implies stable", False, four, Permanent() >> Stable(0, 1, 2, 3))
    yield Statement(
        "four strategies: an ESS has none inside its support",
        True,
        four,
        ESS(0, 1, 2) >> ~(ESS(0, 1) | ESS(0)),
    )
    yield Statement(
        "symmetric games of four: a stable state is an ESS",
        True,
        family("symmetric game", 4),
        every_support(4, lambda *s: Stable(*s) >> ESS(*s)),
    )
    zero_sum = family("zero-sum game", 5)
    yield Statement(
        "zero-sum games of five: no support is even",
        True,
        zero_sum,
        ~(some_support(5, Feasible, size=2) | some_support(5, Feasible, size=4)),
    )
    yield Statement(
        "zero-sum games of five: no mix is stable",
        True,
        zero_sum,
        ~(some_support(5, Stable, size=3) | Stable(*range(5))),
    )
    traits = sympy.symbols("l:4", positive=True)
    ordered = And(traits[0] > traits[1], traits[1] > traits[2], traits[2] > traits[3])
    yield Statement(
        "invader-driven: the survivors are the best, without gaps",
        True,
        Replicator.invader_driven(traits),
        every_support(4, lambda *s: sympy.true if s == tuple(range(len(s))) else ~Uninvadable(*s)),
        ordered,
    )


def larger_families():
    rivals, game = family("competitive", 4), family("game", 4)
    rated, everyone = family("competitive with rates", 3), Stable(0, 1, 2, 3)
    pairs = some_support(3, Stable, size=2)
    yield Statement("four competitors: some state is uninvadable", True, rivals, some_support(4, Uninvadable))
    yield Statement("four competitors: a stable four excludes a stable pair", False, rivals, everyone >> ~Stable(0, 1))
    yield Statement("four strategies: there is a Nash state", True, game, some_support(4, Uninvadable))
    yield Statement(
        "three competitors, any rates: a stable triple excludes a stable pair", True, rated, Stable(0, 1, 2) >> ~pairs
    )
    yield Statement("three competitors: not every pair is stable", True, rated, ~every_support(3, Stable, size=2))
    yield Statement("five competitors have a stable state", False, family("competitive", 5), some_support(5, Stable))


STATEMENTS = [*two_species(), *rings(), *communities(), *games(), *larger_families()]


def main(words: list[str]) -> int:
    chosen = [entry for entry in STATEMENTS if all(word in entry.name for word in words)]
    settled = wrong = 0
    for name, is_true, *arguments in chosen:
        start = time.process_time()
        verdict = decide(*arguments).verdict
        is_wrong = verdict.contradicts if is_true else verdict.upholds
        settled, wrong = settled + (verdict in ("proved", "refuted")), wrong + is_wrong
        print(f"{time.process_time() - start:6.2f} s  {verdict:12} {'WRONG  ' * is_wrong}{name}", flush=True)
    print(f"{settled} of {len(chosen)} settled; {wrong} against their labels")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
