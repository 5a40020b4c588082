"""The rest points with one support: the positive solutions of a linear system, singular or not."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_mat

from theory.algebra import Vector, non_negative_rays
from theory.limits import MOST_CONTINUA, MOST_DIGIT_WORK, MOST_SPECIES, TooLargeError
from theory.system import Support, System


class Polyhedron(NamedTuple):
    """The convex hull of the corners, plus any non-negative multiples of the directions."""

    corners: Sequence[Vector]
    directions: Sequence[Vector]

    def inner_point(self) -> Vector:
        if len(self.corners) == 1 and not self.directions:
            return self.corners[0]
        centre = [sum(values) / len(self.corners) for values in zip(*self.corners, strict=True)]
        return [sum(values) for values in zip(centre, *self.directions, strict=True)]


@dataclass(frozen=True, eq=False)
class RestSet:
    """The relative interior of `closure`."""

    system: System
    support: Support
    dimension: int
    closure: Polyhedron

    @cached_property
    def outsiders(self) -> list[int]:
        return [i for i in self.system.everyone if i not in self.support]

    @cached_property
    def extreme_rates(self) -> list[list[fmpq]]:
        """The rates at each corner and along each direction. Any rate inside is a positive mix of these."""
        at_corners = [self.system.rates(corner, self.support) for corner in self.closure.corners]
        return at_corners + [self.system.rates(ray, self.support, weight=0) for ray in self.closure.directions]

    @cached_property
    def invaders(self) -> list[int]:
        """The species that can grow somewhere on the set."""
        return [i for i in self.outsiders if any(rates[i] > 0 for rates in self.extreme_rates)]

    @cached_property
    def tied(self) -> list[int]:
        """The absent species whose invasion rate is zero all over the set."""
        return [i for i in self.outsiders if not any(rates[i] for rates in self.extreme_rates)]

    @cached_property
    def uninvadable_part(self) -> Polyhedron | None:
        """The closure of the points that no species can invade, if there are any."""
        if not self.invaders or self.dimension == 0:
            return None if self.invaders else self.closure
        return self.part_below([[rates[i] for rates in self.extreme_rates] for i in self.invaders])

    def part_below(self, functions: Sequence[Vector]) -> Polyhedron | None:
        """The closure of the points where no function is positive. Each is affine, and given on the generators."""
        generators = [*self.closure.corners, *self.closure.directions]
        weights = [] if self.system.on_simplex else [len(self.closure.corners)]
        spanning = [
            [state[i] for i in self.support]
            + [int(k < corners) for corners in weights]
            + [-values[k] for values in functions]
            for k, state in enumerate(generators)
        ]
        return _polyhedron(self.system, self.support, non_negative_rays(spanning))

    @cached_property
    def repels_invaders(self) -> bool:
        """Every absent species declines at some point of the set, whose stable manifold then reaches the interior."""
        if self.uninvadable_part is None:
            return False
        rates = self.system.rates(self.uninvadable_part.inner_point(), self.support)
        return all(rates[i] < 0 for i in self.outsiders)


def rest_set(system: System, support: Support) -> RestSet | None:
    return _positive_part(system, support, _solutions(system, support))


def all_rest_sets(system: System) -> list[RestSet]:
    """In order of the size of the support, then of the support."""
    if system.species > MOST_SPECIES:
        raise TooLargeError(
            f"{system.species} species have 2^{system.species} supports, and the limit is {MOST_SPECIES} "
            "species; ask for one with equilibrium(support), or use crosscheck.analyze"
        )
    bits = max(entry.bit_length() for row in system.whole_rows for entry in row)
    if 2**system.species * system.species * bits * max(1, bits // 1000) > MOST_DIGIT_WORK:
        raise TooLargeError(
            f"over one denominator the entries have {bits * 3 // 10} digits, too many for {system.species} species; "
            "round them, or ask for one equilibrium with equilibrium(support)"
        )
    found, continua = [], 0
    for support in _supports(system):
        if rest := rest_set(system, support):
            found.append(rest)
            continua += rest.dimension > 0
        if continua > MOST_CONTINUA:
            raise TooLargeError(
                f"there are more than {MOST_CONTINUA} continua of equilibria; merge duplicated species, "
                "or ask for one with equilibrium(support)"
            )
    return found


def isolated_rest_sets(system: System) -> Iterator[RestSet]:
    """Every bounded continuum lies in their convex hull, so they hold the extremes of what is linear on it."""
    for support in _supports(system):
        basis = _solutions(system, support)
        if len(basis) == 1 and (rest := _positive_part(system, support, basis)):
            yield rest


def _supports(system: System) -> Iterator[Support]:
    for size in range(int(system.on_simplex), system.species + 1):
        yield from combinations(system.everyone, size)


def _solutions(system: System, support: Support) -> list[list[fmpz]]:
    """A basis for the homogeneous equations: equal fitnesses, or zero rates with a last unknown for the 1."""
    rows = system.whole_rows
    if system.on_simplex:
        first = rows[support[0]]
        entries = [rows[i][j] - first[j] for i in support[1:] for j in support]
    else:
        entries = [rows[i][j] for i in support for j in (*support, -1)]
    unknowns = len(support) + (not system.on_simplex)
    space, nullity = fmpz_mat(unknowns - 1, unknowns, entries).nullspace()
    return [[space[i, k] for i in range(unknowns)] for k in range(nullity)]


def _positive_part(system: System, support: Support, basis: list[list[fmpz]]) -> RestSet | None:
    if len(basis) == 1 and min(basis[0]) <= 0 <= max(basis[0]):
        return None
    closure = _polyhedron(system, support, basis if len(basis) == 1 else non_negative_rays(basis))
    return closure and RestSet(system, support, len(basis) - 1, closure)


def _polyhedron(system: System, support: Support, rays: Sequence[Vector]) -> Polyhedron | None:
    """From homogeneous coordinates; None unless some point has every member of the support present."""
    size = len(support)
    if not rays or not all(any(ray[k] for ray in rays) for k in range(size + (not system.on_simplex))):
        return None
    corners: list[Vector] = []
    directions: list[Vector] = []
    for ray in rays:
        weight = sum(ray[:size]) if system.on_simplex else ray[size]
        scale, state = fmpq(1) / (weight or sum(ray[:size])), [fmpq()] * system.species
        for i, value in zip(support, ray, strict=False):
            state[i] = value * scale
        (corners if weight else directions).append(state)
    return Polyhedron(sorted(corners), sorted(directions))  # type: ignore[type-var]
