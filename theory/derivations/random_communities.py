"""The classic closed forms for random communities: when they are stable, and how many species they keep."""

from collections.abc import Callable
from typing import Any

import sympy

from theory import entries


def may_bound(species: Any, *, connectance: Any = 1, correlation: Any = 0, regulation: Any = 1) -> sympy.Expr:
    """The standard deviation d / (sqrt(n C) (1 + rho)) below which a large random community matrix is stable.

    The diagonal is -d. A pair of species interacts with probability C, and its two entries then have mean 0 and
    correlation rho. This is a limit for large n C: May's at rho = 0, and otherwise that of the elliptic law.
    Arguments may be symbols. At rho = -1 the bound is infinite.
    """
    size = entries.count(species, "species")
    share = entries.within(connectance, "connectance", 0, 1, above=True)
    rho = entries.within(correlation, "correlation", -1, 1)
    damping = entries.within(regulation, "regulation", 0, above=True)
    return sympy.oo if (1 + rho).is_zero else damping / _right_edge(sympy.sqrt(size * share), rho)


def _right_edge(spread: sympy.Expr, rho: sympy.Expr) -> sympy.Expr:
    """Of the spectrum of a large matrix whose entries have variance spread^2 / n.

    Outside the spectrum, a diagonal entry g of the resolvent at z obeys z = 1/g + rho spread^2 g. The variance of
    the other entries is a geometric series in (spread g)^2, so the spectrum begins where that is 1.
    """
    resolvent = 1 / spread
    return sympy.factor(1 / resolvent + rho * spread**2 * resolvent)


def binomial_survivors(species: int) -> tuple[sympy.Rational, ...]:
    """For k = 0, ..., n, the probability C(n, k) / 2^n that k species of a Lotka-Volterra system survive.

    The growth rates and the interactions between species are independent, continuous and symmetric about 0, and
    the symmetric part of the matrix is negative definite (Serván, Capitán, Grilli, Morrison and Allesina).
    """
    return _by_reflection(species, flips=lambda survivors: 1)


def zero_sum_survivors(species: int) -> tuple[sympy.Rational, ...]:
    """For k = 0, ..., n, the probability that k strategies of a zero-sum game survive: C(n, k) 2^(1-n) if k is odd.

    The payoffs above the diagonal are independent, continuous and symmetric about 0 (Brandl).
    """
    # Only an odd antisymmetric block has a null vector, and a flip of all signs leaves the game as it was.
    return _by_reflection(species, flips=lambda survivors: 2 * (survivors % 2))


def _by_reflection(species: int, flips: Callable[[int], int]) -> tuple[sympy.Rational, ...]:
    """The 2^n flips of the species' signs are equally likely, and `flips` of them make a given set the survivors."""
    size = entries.count(species, "species", symbols=False)
    return tuple(sympy.binomial(size, k) * flips(k) / 2**size for k in range(size + 1))
