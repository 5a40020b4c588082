"""Invader-driven replicators: species i earns its trait against every other species, and 0 against its own."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy
from sympy import latex

from theory import entries
from theory.derivations.record import Derivation, Step, vanishes
from theory.equilibria.record import State

_trait, _n, _H, _Q = sympy.symbols("lambda_i n H_n Q", positive=True)
_z, _p = sympy.symbols("z_i p_i", real=True)


@dataclass(frozen=True)
class InvaderEquilibrium:
    support: tuple[int, ...]
    point: State
    resistance: sympy.Expr
    """Q*, the mean fitness. A species can invade if its trait is higher."""


def invader_equilibrium(traits: Any) -> InvaderEquilibrium:
    """The rest point of all these species together, for numbers or symbols. It may have negative entries."""
    values = _positive_traits(traits)
    return _equilibrium(values, range(len(values)))


def invader_selection(traits: Any) -> InvaderEquilibrium:
    """The equilibrium that every interior start reaches: species are admitted, best first, while they can invade."""
    values = _positive_traits(traits)
    try:
        ranking = sorted(range(len(values)), key=lambda i: -values[i])
        admitted, inverses = 1, 1 / values[ranking[0]]
        while admitted < len(values) and values[ranking[admitted]] > _resistance(admitted, inverses):
            admitted, inverses = admitted + 1, inverses + 1 / values[ranking[admitted]]
    except TypeError:
        raise ValueError("who survives depends on the symbols; give numbers, or use invader_equilibrium()") from None
    return _equilibrium(values, sorted(ranking[:admitted]))


def derive_invader_selection() -> Derivation:
    frequency, resistance = _formulas()
    newcomer = sympy.Symbol("lambda_{n+1}", positive=True)
    widened = _resistance(_n + 1, _H + 1 / newcomer)
    gain, lead = (sympy.factor(value / (newcomer - resistance)) for value in (widened - resistance, newcomer - widened))
    one_term = (_p - _z) * (_fitness(_z) - _Q) - _trait * (_p - _z) ** 2 - (_p - _z) * (_fitness(_p) - _Q)
    return Derivation(
        "every N, for positive traits",
        (
            Step(
                "On the simplex a species' fitness depends on its own frequency alone.",
                r"f_i = \sum_{j \ne i} \lambda_i z_j = \lambda_i (1 - z_i)",
            ),
            Step(
                "At rest, the n species present share one fitness Q, and their frequencies sum to 1. Solve for both.",
                rf"z_i = {latex(frequency)}, \qquad Q^*_n = {latex(resistance)}, \qquad "
                r"H_n = \sum_i \frac{1}{\lambda_i}",
                vanishes(_fitness(frequency) - _Q) and vanishes(_sum_over_species(frequency).subs(_Q, resistance) - 1),
            ),
            Step(
                "So a resident needs a trait above Q, and an absent species grows at its trait minus Q. A rest point "
                "that cannot be invaded therefore holds the top n species, without gaps.",
                r"\lambda_{n+1} \le Q^*_n < \lambda_n",
                bool(sympy.factor(frequency / (_trait - _Q)).is_positive) and vanishes(_fitness(0) - _trait),
            ),
            Step(
                "Admit species best first. One that can invade raises Q and stays above it, so this ends at such an n.",
                rf"\frac{{Q^*_{{n+1}} - Q^*_n}}{{\lambda_{{n+1}} - Q^*_n}} = {latex(gain)} > 0, \qquad "
                rf"\frac{{\lambda_{{n+1}} - Q^*_{{n+1}}}}{{\lambda_{{n+1}} - Q^*_n}} = {latex(lead)} > 0",
                bool(gain.is_positive and lead.is_positive),
            ),
            Step(
                "Call that rest point p. This identity holds term by term, and so for any N.",
                r"\frac{d}{dt} \sum_i p_i \ln z_i = "
                r"\sum_i \lambda_i (p_i - z_i)^2 + \sum_{i > n} z_i (Q^*_n - \lambda_i)",
                vanishes(one_term),
            ),
            Step("The right side is positive except at p. So p attracts every interior start, and n is unique."),
        ),
    )


def _fitness(frequency: sympy.Expr) -> sympy.Expr:
    return _trait * (1 - frequency)


def _sum_over_species(term: sympy.Expr) -> sympy.Expr:
    """Of a term a + b / trait."""
    constant, inverse = sympy.expand(term).as_independent(_trait, as_Add=True)
    return _n * constant + _H * inverse * _trait


@cache
def _formulas() -> tuple[sympy.Expr, sympy.Expr]:
    """A resident's frequency and the resistance."""
    (frequency,) = sympy.solve(_fitness(_z) - _Q, _z)
    (resistance,) = sympy.solve(_sum_over_species(frequency) - 1, _Q)
    return sympy.expand(frequency), resistance


def _resistance(count: Any, inverses: sympy.Expr) -> sympy.Expr:
    return _formulas()[1].xreplace({_n: sympy.S(count), _H: inverses})


def _equilibrium(traits: State, support: Sequence[int]) -> InvaderEquilibrium:
    resistance = _resistance(len(support), sympy.Add(*(1 / traits[i] for i in support)))
    present = {i: _formulas()[0].xreplace({_Q: resistance, _trait: traits[i]}) for i in support}
    return InvaderEquilibrium(
        tuple(support), tuple(present.get(i, sympy.S.Zero) for i in range(len(traits))), resistance
    )


def _positive_traits(traits: Any) -> State:
    values = entries.exact_vector(traits, "traits")
    for i, value in enumerate(values):
        if (value.p <= 0) if value.is_Rational else (value.is_positive is False):
            raise ValueError(
                f"traits[{i}] is {value}; these results need positive traits, so use Replicator.invader_driven"
            )
    return values
