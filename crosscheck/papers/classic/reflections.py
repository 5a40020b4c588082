"""The argument behind both laws of survivors: flipping the signs of species makes all supports equally likely."""

from collections import Counter
from collections.abc import Callable
from itertools import product
from typing import Any

import sympy

import theory
from theory import Derivation, Step

_SIZES_COUNTED = range(1, 6)
_n = sympy.Symbol("n", integer=True, positive=True)
_A, _D = (sympy.MatrixSymbol(name, _n, _n) for name in "AD")
_r, _x, _p = (sympy.MatrixSymbol(name, _n, 1) for name in "rxp")


def binomial_argument() -> Derivation:
    """Its result is the distribution as a function of n."""
    descent = (_x - _p).T * (_r + _A * _x) - (_x - _p).T * _A * (_x - _p) - _x.T * (_r + _A * _p)
    return _by_reflection(
        "every n, for a negative definite symmetric part and a continuous law that no flip of signs changes",
        Step(
            "A negative definite system has a saturated equilibrium p: one where r + A p ≤ 0 and p·(r + A p) = 0. "
            "Volterra's function V falls everywhere else, so p is the only one, and attracts every interior orbit.",
            r"V = \sum_i (x_i - p_i \ln x_i), \qquad V' = (x - p)^T A (x - p) + x^T (r + A p) < 0",
            (descent + _p.T * (_r + _A * _p)).expand().doit().is_ZeroMatrix,
        ),
        Step(
            "A set S has one rest point, whatever its signs. It is p if its abundances are positive and the other "
            "species decline there. Just one of the 2^n flips gives all these n signs.",
            r"P(S) = 2^{-n}",
        ),
        lambda skew, flip: theory.LotkaVolterra(
            list(flip * sympy.ones(flip.rows, 1)), flip * skew * flip - sympy.eye(flip.rows)
        ),
    )


def zero_sum_argument() -> Derivation:
    """Its result is the distribution as a function of n."""
    skew = _A - _A.T
    return _by_reflection(
        "every n, for independent payoffs from a continuous law that is symmetric about 0",
        Step(
            "Almost surely the game has one optimal strategy p, with (A p)_i < 0 off its support. The mean payoff is "
            "0, so a bounded function rises until those strategies are gone, and keeps the others away from 0.",
            r"\left( \sum_i p_i \ln x_i \right)' = p^T A x = -x^T A p \geq 0",
            ((_p.T * skew * _x).T + _x.T * skew * _p).expand().doit().is_ZeroMatrix,
        ),
        Step(
            "Here r = 0, and a rest point on a set S is a null vector of its antisymmetric block. Almost surely an "
            "even block has none, and an odd one has a line of them. Just two of the 2^n flips, D and −D, make it "
            "optimal.",
            r"P(S) = 2^{1-n} \text{ for odd } |S|",
        ),
        lambda skew, flip: theory.Replicator(flip * skew * flip),
    )


def _by_reflection(scope: str, attraction: Step, chance: Step, build: Callable[[Any, Any], Any]) -> Derivation:
    symmetry = Step(
        "Let D be diagonal with entries ±1, so that it is its own inverse. The system (D r, D A D) is as likely as "
        "(r, A). Its rest points and its rates of invasion are the same, but for the flipped signs.",
        r"D r + (D A D) (D x) = D (r + A x)",
        (_D * _r + (_D * _A * _D.inv()) * (_D * _x) - _D * (_r + _A * _x)).expand().doit().is_ZeroMatrix,
    )
    supports = {size: _saturated_supports(size, build) for size in _SIZES_COUNTED}
    count = Step(
        f"To check the count, solve every flip of one system exactly, for n = 1 to {_SIZES_COUNTED[-1]}. They have "
        "2^n saturated equilibria in all, and every support that occurs does so equally often.",
        holds=all(found.total() == 2**size and len(set(found.values())) == 1 for size, found in supports.items()),
    )
    results = tuple(((size,), _shares_by_size(size, found)) for size, found in supports.items())
    return Derivation(scope, (attraction, symmetry, chance, count), results)


def _saturated_supports(size: int, build: Callable[[Any, Any], Any]) -> Counter[tuple[int, ...]]:
    skew = sympy.Matrix(size, size, lambda i, j: sympy.sign(j - i) * sympy.Rational(1, 2 + i * j + i**2 + j**2))
    models = (build(skew, sympy.diag(*signs)) for signs in product((1, -1), repeat=size))
    return Counter(record.support for model in models for record in model.equilibria() if record.uninvadable)


def _shares_by_size(size: int, found: Counter[tuple[int, ...]]) -> tuple[sympy.Rational, ...]:
    sizes = Counter(map(len, found.elements()))
    return tuple(sympy.Rational(sizes[k], 2**size) for k in range(size + 1))
