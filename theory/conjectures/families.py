"""The usual families of systems, with one symbol for each free entry."""

from collections.abc import Callable
from typing import Any

import sympy

from theory import entries
from theory.limits import MOST_SPECIES
from theory.models import LotkaVolterra, Replicator


def family(kind: str, species: int) -> Replicator | LotkaVolterra:
    """All systems of one kind and size. Their symbols are the entries of `payoff`, or of `growth` and `interactions`.

    "game" has a zero diagonal, since adding a constant to a column changes no orbit; so have "symmetric game" and
    "zero-sum game". "competitive" and "symmetric competitive" are n_i' = n_i (1 - (k n)_i) with k_ii = 1 and
    k_ij > 0, and "competitive with rates" multiplies each equation by an r_i > 0. "lotka-volterra" restricts nothing.
    """
    if not isinstance(kind, str) or kind not in _KINDS:
        raise ValueError(f"kind is {kind!r:.60}; give one of {', '.join(map(repr, _KINDS))}")
    size = int(entries.count(species, "species", symbols=False))
    if size > MOST_SPECIES:
        raise ValueError(f"species is {size}; give at most {MOST_SPECIES}")
    return _KINDS[kind](size)


def _matrix(letter: str, size: int, diagonal: int | None, mirror: int = 0, **assumptions: bool) -> sympy.Matrix:
    """With a `mirror`, the entry (j, i) is that multiple of the entry (i, j)."""

    def entry(i: int, j: int) -> Any:
        if i == j and diagonal is not None:
            return diagonal
        if mirror and i > j:
            return mirror * entry(j, i)
        return sympy.Symbol(f"{letter}{i}{'_' * (size > 10)}{j}", **assumptions)

    return sympy.Matrix(size, size, entry)


def _with_rates(size: int) -> LotkaVolterra:
    rates = sympy.symbols(f"r:{size}", positive=True)
    return LotkaVolterra(rates, -sympy.diag(*rates) * _matrix("k", size, 1, positive=True))


_KINDS: dict[str, Callable[[int], Replicator | LotkaVolterra]] = {
    "game": lambda n: Replicator(_matrix("a", n, 0, real=True)),
    "symmetric game": lambda n: Replicator(_matrix("a", n, 0, mirror=1, real=True)),
    "zero-sum game": lambda n: Replicator(_matrix("a", n, 0, mirror=-1, real=True)),
    "competitive": lambda n: LotkaVolterra.competitive(_matrix("k", n, 1, positive=True)),
    "symmetric competitive": lambda n: LotkaVolterra.competitive(_matrix("k", n, 1, mirror=1, positive=True)),
    "competitive with rates": _with_rates,
    "lotka-volterra": lambda n: LotkaVolterra(sympy.symbols(f"r:{n}", real=True), _matrix("a", n, None, real=True)),
}
