"""What a statement can say about one system. Atoms combine with sympy's logic, and with its inequalities."""

import numbers
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import Any, Self

import sympy
from sympy.logic.boolalg import Boolean

from theory.limits import MOST_SPECIES, TooLargeError
from theory.system import Support

MOST_SUPPORTS = 1024


class Atom(Boolean):  # type: ignore[misc]
    """Its arguments are the species that it names."""

    def __new__(cls, *support: int) -> Self:
        return super().__new__(cls, *map(sympy.Integer, _species(support, cls.__name__)))

    @property
    def support(self) -> Support:
        return tuple(map(int, self.args))

    def __bool__(self) -> bool:
        raise TypeError(f"{self} has no truth value of its own; join atoms with &, |, ~ and >>, and call decide()")

    def _sympystr(self, _: Any) -> str:
        return f"{type(self).__name__}({', '.join(map(str, self.support))})"

    def _latex(self, _: Any) -> str:
        return rf"\mathrm{{{type(self).__name__}}}({', '.join(map(str, self.support))})"


class Feasible(Atom):
    """There is one rest point, and no continuum of them, at which exactly these species are present."""


class Uninvadable(Atom):
    """`Feasible`, and no absent species has a positive growth rate there. A rate of zero is allowed."""


class Stable(Atom):
    """`Feasible`, and every eigenvalue there has a negative real part, those of the absent species included."""


class ESS(Atom):
    """`Feasible`, and that state of a game is evolutionarily stable."""


class Invades(Atom):
    """`Invades(2, into=[0, 1])`: species 0 and 1 are `Feasible`, and there species 2 has a positive growth rate."""

    def __new__(cls, invader: int, into: Iterable[int]) -> Self:
        (newcomer,), residents = _species([invader], "Invades"), _species(into, "`into`")
        if newcomer in residents:
            raise ValueError(f"species {newcomer} is among the residents {list(residents)}; name one that is absent")
        return Boolean.__new__(cls, sympy.Integer(newcomer), sympy.Tuple(*residents))

    @property
    def invader(self) -> int:
        return int(self.args[0])

    @property
    def support(self) -> Support:
        return tuple(map(int, self.args[1]))

    def _sympystr(self, _: Any) -> str:
        return f"Invades({self.invader}, into={list(self.support)})"

    def _latex(self, _: Any) -> str:
        return rf"\mathrm{{Invades}}({self.invader} \to \{{{', '.join(map(str, self.support))}\}})"


class Permanent(Atom):
    """Every orbit that starts with all species ends up bounded, and bounded away from any extinction."""

    def __new__(cls) -> Self:
        return Boolean.__new__(cls)


def some_support(among: int | Iterable[int], statement: Callable[..., Any], *, size: int | None = None) -> Boolean:
    """`statement(*support)` holds for some support: `some_support(3, Stable)`.

    `among` is a number of species, or a list of them. The supports are its subsets of `size`, or all but the empty one.
    """
    return sympy.Or(*_instances(among, statement, size))


def every_support(among: int | Iterable[int], statement: Callable[..., Any], *, size: int | None = None) -> Boolean:
    """As `some_support`, for all of them: `every_support(3, lambda *s: ESS(*s) >> Stable(*s))`."""
    return sympy.And(*_instances(among, statement, size))


def as_statement(value: Any, name: str) -> Boolean:
    if isinstance(value, bool):
        raise ValueError(
            f"{name} is Python's {value}, as from == or !=; write sympy.Eq or sympy.Ne between numbers, "
            "and sympy.Equivalent between statements"
        )
    if not isinstance(value, Boolean) or isinstance(value, sympy.Expr):
        raise ValueError(
            f"{name} is {value!r:.60}; give atoms such as Stable(0, 1) and inequalities in the symbols, "
            "joined by &, |, ~ and >>"
        )
    return value


def _instances(among: Any, statement: Callable[..., Any], size: Any) -> list[Boolean]:
    if _is_index(among) and among > MOST_SPECIES:
        raise TooLargeError(f"among is {among}, and the limit is {MOST_SPECIES} species; take fewer")
    members = _species(range(among) if _is_index(among) else among, "`among`")
    if not (size is None or _is_index(size)):
        raise ValueError(f"size is {size!r:.60}; give a number of species, or leave it out for all sizes")
    if not callable(statement):
        raise ValueError(
            f"statement is {statement!r:.60}; give an atom's name, such as Stable, or lambda *support: ..."
        )
    sizes = range(1, len(members) + 1) if size is None else [size]
    if sum(sympy.binomial(len(members), k) for k in sizes) > MOST_SUPPORTS:
        raise TooLargeError(f"there are more than {MOST_SUPPORTS} such supports; take fewer species, or one size")
    return [as_statement(statement(*s), f"the statement for {s}") for k in sizes for s in combinations(members, k)]


def _species(values: Any, name: str) -> Support:
    members = list(values) if isinstance(values, Iterable) else None
    if members is None:
        raise ValueError(f"{name} is {values!r:.60}; give a list of species, such as [0, 1]")
    for member in members:
        if not _is_index(member):
            raise ValueError(f"{name} got {member!r:.60} as a species; give indices from 0, as in Stable(0, 1)")
    if len(set(members)) < len(members):
        raise ValueError(f"{name} repeats a species in {members}; name each once")
    return tuple(sorted(map(int, members)))


def _is_index(value: Any) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool) and int(value) >= 0
