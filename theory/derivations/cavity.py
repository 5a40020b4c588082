"""The cavity solution of large random Lotka-Volterra systems, in the notation of Bunin.

The system is x_i' = x_i (1 - x_i - sum_j alpha_ij x_j). The alpha_ij have mean mu / n and variance sigma^2 / n,
and alpha_ij and alpha_ji have correlation gamma. An abundance is then a multiple of max(0, delta + z), for a
standard normal z, and w_k is the integral of (delta + z)^k over the survivors.

A newcomer meets a normal field of variance sigma^2 <x^2>, and the others answer it, so that it feels itself with
the strength u = 1 - gamma sigma^2 w0 / u. Its abundance must follow the law of the others, which gives
u^2 = sigma^2 w2. Together, sigma (w2 + gamma w0) = sqrt(w2).
"""

from dataclasses import dataclass
from functools import cache
from typing import Any

import mpmath
import sympy

from theory import entries

_GAMMA = sympy.Dummy("gamma")
_BITS = 128
_EXTREME = sympy.Integer(10) ** 100
_mp = mpmath.MPContext()  # its own, so that no caller's precision is read or changed
_mp.prec = _BITS


@dataclass(frozen=True)
class CavitySolution:
    """The one equilibrium as n grows without bound. An abundance is max(0, y), where y is normal."""

    surviving_share: float
    mean_abundance: float
    """Over all n species, the extinct among them."""
    location: float
    """The mean of y."""
    scale: float
    """The standard deviation of y."""


def cavity_bound(gamma: Any = 0) -> sympy.Expr:
    """The sigma at which the single equilibrium loses its stability, sqrt(2) / (1 + gamma). `gamma` may be a symbol.

    Half of the species survive there. It does not depend on mu, but abundances may diverge before it is reached.
    """
    correlation = entries.within(gamma, "gamma", -1, 1)
    return sympy.oo if (1 + correlation).is_zero else _marginal_sigma().subs(_GAMMA, correlation)


def cavity_solution(mu: Any, sigma: Any, gamma: Any = 0) -> CavitySolution:
    """For x_i' = x_i (1 - x_i - sum_j alpha_ij x_j), with many species. Positive `mu` means competition.

    The alpha_ij have mean mu / n, variance sigma^2 / n and correlation gamma within a pair. Where the solution does
    not describe the system, beyond `cavity_bound` or where abundances diverge, this raises ValueError.
    """
    competition = entries.within(mu, "mu", -_EXTREME, _EXTREME, symbols=False)
    spread = entries.within(sigma, "sigma", 1 / _EXTREME, _EXTREME, symbols=False)
    correlation = entries.within(gamma, "gamma", -1, 1, symbols=False)
    if spread > (bound := cavity_bound(correlation)):
        raise ValueError(
            f"sigma is {sigma}, beyond the stability line, where there is no single stable equilibrium; "
            f"give at most cavity_bound({gamma}) = {float(bound):.6g}"
        )
    return _solve(*(_mp.mpf(value.evalf(_mp.dps)) for value in (competition, spread, correlation)))


@cache
def _marginal_sigma() -> sympy.Expr:
    """The variance of a perturbation is multiplied by sigma^2 w0 / u^2 = w0 / w2 each time that it passes on.

    That reaches 1 where w2 - w0 = delta w1 vanishes, and w1 is positive, so at delta = 0.
    """
    z = sympy.Dummy(real=True)
    w0, w2 = (
        sympy.integrate(z**k * sympy.exp(-(z**2) / 2), (z, 0, sympy.oo)) / sympy.sqrt(2 * sympy.pi) for k in (0, 2)
    )
    return sympy.factor(sympy.sqrt(w2) / (w2 + _GAMMA * w0))


def _solve(mu: Any, sigma: Any, gamma: Any) -> CavitySolution:
    delta = _delta(sigma, gamma)
    w0, w1, w2 = _moments(delta)
    regulation = sigma * _mp.sqrt(w2)  # what a species feels of itself, once the others have answered it
    least_mu = -delta * regulation / w1
    if mu - least_mu <= _mp.ldexp(abs(least_mu), -_BITS // 2):
        raise ValueError(
            f"mu is {float(mu):g}, where abundances grow without bound; give more than {float(least_mu):.6g}"
        )
    mean = 1 / (mu - least_mu)
    return CavitySolution(float(w0), float(mean), float(delta * mean / w1), float(mean / w1))


def _delta(sigma: Any, gamma: Any) -> Any:
    """Bisects sigma (w2 + gamma w0) = sqrt(w2). The ratio of its sides rises with delta, and exceeds 1 at 2 / sigma."""
    low, high = _mp.zero, 2 / sigma
    for _ in range(_BITS):
        delta = (low + high) / 2
        w0, w1, w2 = _moments(delta)
        # This form of w2 + gamma w0 does not cancel at gamma = -1.
        low, high = (delta, high) if sigma * ((1 + gamma) * w0 + delta * w1) < _mp.sqrt(w2) else (low, delta)
    return low


def _moments(delta: Any) -> tuple[Any, Any, Any]:
    w0 = _mp.ncdf(delta)
    w1 = delta * w0 + _mp.npdf(delta)
    return w0, w1, w0 + delta * w1
