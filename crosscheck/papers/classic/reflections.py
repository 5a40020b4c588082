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
_k = sympy.Symbol("k", integer=True, nonnegative=True)
_A, _D = (sympy.MatrixSymbol(name, _n, _n) for name in "AD")
_r, _x, _p = (sympy.MatrixSymbol(name, _n, 1) for name in "rxp")
_GENERIC = "a nonzero polynomial in variables with a joint density is almost surely nonzero"


def binomial_argument() -> Derivation:
    """Its result is the probability of k survivors, as a function of n and k."""
    descent = (_x - _p).T * (_r + _A * _x) - (_x - _p).T * _A * (_x - _p) - _x.T * (_r + _A * _p)
    return _by_reflection(
        "every n, for a negative definite symmetric part and a density that no flip of signs changes",
        (
            Step(
                "A negative definite system has just one saturated equilibrium p: one where r + A p ≤ 0 and "
                "p·(r + A p) = 0.",
                cites="a linear complementarity problem with a positive definite matrix has one solution",
            ),
            Step(
                "Volterra's function V falls everywhere else, so p attracts every interior orbit.",
                r"V = \sum_i (x_i - p_i \ln x_i), \qquad V' = (x - p)^T A (x - p) + x^T (r + A p) < 0",
                (descent + _p.T * (_r + _A * _p)).expand().doit().is_ZeroMatrix,
                cites="LaSalle's invariance principle",
            ),
            _flips_change_only_signs(),
            Step(
                "A set S has one rest point, whatever its signs. It is p if its abundances are positive and the other "
                "species decline there. Almost surely none of these n numbers is 0, so just one of the 2^n flips gives "
                "them all the right sign.",
                r"P(S) = 2^{-n}",
                cites=_GENERIC,
            ),
        ),
        sympy.S.One,
        theory.binomial_survivors,
        lambda skew, flip: theory.LotkaVolterra(
            list(flip * sympy.ones(flip.rows, 1)), flip * skew * flip - sympy.eye(flip.rows)
        ),
    )


def zero_sum_argument() -> Derivation:
    """Its result is the probability of k survivors, as a function of n and k."""
    skew = _A - _A.T
    return _by_reflection(
        "every n, for independent payoffs with a density that is symmetric about 0",
        (
            Step(
                "The game has an optimal strategy p, with (A p)_i < 0 off its support.",
                cites="the minimax theorem, with the strict complementarity of Goldman and Tucker",
            ),
            Step(
                "The mean payoff is 0, so a function that is bounded above rises until those strategies are gone, and "
                "keeps the others away from 0.",
                r"\left( \sum_i p_i \ln x_i \right)' = p^T A x = -x^T A p \geq 0",
                ((_p.T * skew * _x).T + _x.T * skew * _p).expand().doit().is_ZeroMatrix,
                cites="LaSalle's invariance principle",
            ),
            _flips_change_only_signs(),
            Step(
                "Here r = 0, and a rest point on a set S is a null vector of its antisymmetric block. Almost surely an "
                "even block has none, and an odd one has a line of them.",
                cites="an antisymmetric determinant is 0 at odd order, and the square of the Pfaffian at even order",
            ),
            Step(
                "Almost surely neither that vector nor a rate of invasion has a zero. So just two of the 2^n flips, "
                "D and −D, make it optimal.",
                r"P(S) = 2^{1-n} \text{ for odd } |S|",
                cites=_GENERIC,
            ),
        ),
        2 * sympy.Mod(_k, 2),
        theory.zero_sum_survivors,
        lambda skew, flip: theory.Replicator(flip * skew * flip),
    )


def _flips_change_only_signs() -> Step:
    return Step(
        "Let D be diagonal with entries ±1, so that it is its own inverse. The system (D r, D A D) is as likely as "
        "(r, A). Its rest points and its rates of invasion are the same, but for the flipped signs.",
        r"D r + (D A D) (D x) = D (r + A x)",
        (_D * _r + (_D * _A * _D.inv()) * (_D * _x) - _D * (_r + _A * _x)).expand().doit().is_ZeroMatrix,
    )


def _by_reflection(
    scope: str, steps: tuple[Step, ...], flips: sympy.Expr, law: Callable[[int], Any], build: Callable[[Any, Any], Any]
) -> Derivation:
    """`flips` is how many of them make a given set of k species the survivors."""
    chance = sympy.binomial(_n, _k) * flips / 2**_n
    total = Step("There are C(n, k) sets of k species.", rf"P(k) = {sympy.latex(chance)}")
    count = Step(
        f"To check the count, solve every flip of one system exactly, for n = 1 to {_SIZES_COUNTED[-1]}. The survivors "
        "have just this distribution.",
        holds=all(
            _shares_by_size(n, _saturated_supports(n, build))
            == tuple(chance.subs({_n: n, _k: k}) for k in range(n + 1))
            == law(n)
            for n in _SIZES_COUNTED
        ),
    )
    return Derivation(scope, (*steps, total, count), (((_n, _k), chance),))


def _saturated_supports(size: int, build: Callable[[Any, Any], Any]) -> Counter[tuple[int, ...]]:
    skew = sympy.Matrix(size, size, lambda i, j: sympy.sign(j - i) * sympy.Rational(1, 2 + i * j + i**2 + j**2))
    models = (build(skew, sympy.diag(*signs)) for signs in product((1, -1), repeat=size))
    return Counter(record.support for model in models for record in model.equilibria() if record.uninvadable)


def _shares_by_size(size: int, found: Counter[tuple[int, ...]]) -> tuple[sympy.Rational, ...]:
    sizes = Counter(map(len, found.elements()))
    return tuple(sympy.Rational(sizes[k], 2**size) for k in range(size + 1))
