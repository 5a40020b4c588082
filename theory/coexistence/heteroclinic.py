"""Parts of the boundary that attract interior orbits although none of their equilibria does."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from flint import fmpq

from theory.algebra import positive_weights, to_sympy
from theory.coexistence.certificate import Certificate
from theory.coexistence.invasion_graph import bits
from theory.equilibria import RestSet
from theory.system import Support, System

_MOST_SPECIES_FOR_PARTS = 10


def attracting_cycle(system: System, boundary: Sequence[RestSet]) -> Certificate | None:
    """For a bounded system.

    A union of faces is where, in each least set of species that no face contains, one is absent. It attracts
    if for each such set a product of powers of those species falls at every equilibrium of the union.
    """
    if all(rate > 0 for rate in system.growth):
        boundary = [rest for rest in boundary if rest.support]  # orbits keep away from the origin
    for faces in _closed_unions(system, boundary):
        inside = [rest for rest in boundary if _within(bits(rest.support), faces)]
        if not inside or not all(rest.invaders for rest in inside):
            continue
        powers = [_falling_product(system, inside, gap) for gap in _least_gaps(system, faces)]
        if all(powers):
            return Certificate(
                False,
                "attracting heteroclinic cycle",
                "each of these boundary equilibria can be invaded, but the cycle through them attracts interior orbits",
                tuple(rest.support for rest in inside),
                tuple(to_sympy(weights or ()) for weights in powers),
            )
    return None


def _closed_unions(system: System, boundary: Sequence[RestSet]) -> Iterator[set[int]]:
    """The least unions of faces that hold a lone species and all that its invasions lead to; then the boundary."""
    everyone = bits(system.everyone)
    for seed in system.everyone if system.species <= _MOST_SPECIES_FOR_PARTS else ():
        faces: set[int] = set()
        reached = {1 << seed}
        while not reached <= faces:
            faces |= reached
            reached = {bits([*r.support, *r.invaders]) for r in boundary if _within(bits(r.support), faces)}
        if everyone not in faces:
            yield faces
    yield {everyone ^ (1 << i) for i in system.everyone}


def _least_gaps(system: System, faces: set[int]) -> Iterator[Support]:
    if system.species > _MOST_SPECIES_FOR_PARTS:
        yield system.everyone
        return
    for size in range(1, system.species + 1):
        for gap in combinations(system.everyone, size):
            if not _within(bits(gap), faces) and all(_within(bits(gap) ^ (1 << i), faces) for i in gap):
                yield gap


def _falling_product(system: System, rests: Sequence[RestSet], gap: Support) -> list[fmpq] | None:
    weights = positive_weights([[-rates[i] for i in gap] for rest in rests for rates in rest.extreme_rates], len(gap))
    return weights and [weights[gap.index(i)] if i in gap else fmpq() for i in system.everyone]


def _within(members: int, faces: set[int]) -> bool:
    return any(not members & ~face for face in faces)
