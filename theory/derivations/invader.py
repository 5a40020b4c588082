"""Invader-driven replicators: species i earns its trait against every other species, and 0 against its own."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy
from flint import fmpq
from sympy import latex

from theory import entries
from theory.algebra import to_flint, to_sympy
from theory.derivations.record import Derivation, Step, vanishes
from theory.derivations.sums import total
from theory.equilibria import State, brief

_trait, _n, _H, _Q = sympy.symbols("lambda_i n H_n Q", positive=True)
_SCOPE = "every N, for positive traits"
_z, _p = sympy.symbols("z_i p_i", real=True)


@dataclass(frozen=True)
class InvaderEquilibrium:
    support: tuple[int, ...]
    point: State
    resistance: sympy.Expr
    """Q*, the mean fitness. A species can invade if its trait is higher."""

    def __repr__(self) -> str:
        return f"<InvaderEquilibrium at ({brief(*self.point)}): resistance {brief(self.resistance)}>"


def invader_equilibrium(traits: Any) -> InvaderEquilibrium:
    """The rest point of all these species together, for numbers or symbols. It may have negative entries."""
    values = _positive_traits(traits)
    return _equilibrium(values, range(len(values)))


def invader_selection(traits: Any) -> InvaderEquilibrium:
    """The equilibrium that every interior start reaches: species are admitted, best first, while they can invade."""
    values = _positive_traits(traits)
    resistance = _functions()[1]
    try:
        ranking = sorted(range(len(values)), key=values.__getitem__, reverse=True)
        admitted, inverses = 1, 1 / values[ranking[0]]
        while admitted < len(values) and values[ranking[admitted]] > resistance(admitted, inverses):
            admitted, inverses = admitted + 1, inverses + 1 / values[ranking[admitted]]
    except TypeError:
        raise ValueError("who survives depends on the symbols; give numbers, or use invader_equilibrium()") from None
    return _equilibrium(values, sorted(ranking[:admitted]))


def derive_invader_equilibrium() -> Derivation:
    """Its result is the resistance as a function of n and the sum of the inverse traits."""
    frequency, resistance = _formulas()
    steps = (
        Step(
            "On the simplex a species' fitness depends on its own frequency alone.",
            r"f_i = \sum_{j \ne i} \lambda_i z_j = \lambda_i (1 - z_i)",
        ),
        Step(
            "At rest, the n species present share one fitness Q, and their frequencies sum to 1. Solve for both.",
            rf"z_i = {latex(frequency)}, \qquad Q^*_n = {latex(resistance)}, \qquad H_n = \sum_i 1 / \lambda_i",
            vanishes(_fitness(frequency) - _Q) and vanishes(_sum_over_species(frequency).subs(_Q, resistance) - 1),
        ),
    )
    return Derivation(_SCOPE, steps, (((_n, _H), resistance),))


def derive_rising_resistance() -> Derivation:
    """Its result is the sign of the change in the resistance, when a species that can invade is admitted."""
    newcomer, resistance = sympy.Symbol(r"\lambda_{n+1}", positive=True), _formulas()[1]
    widened = _functions()[1](_n + 1, _H + 1 / newcomer)
    gain, lead = (sympy.factor(value / (newcomer - resistance)) for value in (widened - resistance, newcomer - widened))
    steps = (
        *derive_invader_equilibrium().steps,
        Step(
            "A resident needs a trait above Q, and an absent species grows at its trait minus Q.",
            holds=bool(sympy.factor(_formulas()[0] / (_trait - _Q)).is_positive) and vanishes(_fitness(0) - _trait),
        ),
        Step(
            "Admitting a species that can invade raises Q, though not as far as that species' own trait.",
            rf"\frac{{Q^*_{{n+1}} - Q^*_n}}{{\lambda_{{n+1}} - Q^*_n}} = {latex(gain)} > 0, \qquad "
            rf"\frac{{\lambda_{{n+1}} - Q^*_{{n+1}}}}{{\lambda_{{n+1}} - Q^*_n}} = {latex(lead)} > 0",
            bool(gain.is_positive and lead.is_positive),
        ),
    )
    return Derivation(_SCOPE, steps, (((), sympy.sign(gain)),))


def derive_invader_selection() -> Derivation:
    """Its result is the condition that admits a species, as a function of its trait and of n and H_n of those above."""
    admitted = _fitness(0) > _formulas()[1]
    return Derivation(_SCOPE, _selection_steps(), (((_trait, _n, _H), admitted),))


def derive_invader_attractor() -> Derivation:
    """Its result is the final frequency of a species, as a function of its trait and the final resistance."""
    frequency = sympy.Piecewise((_formulas()[0], _fitness(0) > _Q), (0, True))
    return Derivation(_SCOPE, _selection_steps(), (((_trait, _Q), frequency),))


@cache
def _selection_steps() -> tuple[Step, ...]:
    fitness, mean, at_p = sympy.symbols("f_i phi F")
    sums = {_p: 1, _z: 1, _p * fitness: at_p, _z * fitness: mean}
    excess = (_p - _z) * (_fitness(_z) - _Q) - _trait * (_p - _z) ** 2
    return (
        *derive_rising_resistance().steps,
        Step(
            "So admitting species best first keeps every resident above Q, and ends at a rest point p that cannot be "
            "invaded: the top n, without gaps.",
            r"\lambda_{n+1} \le Q^*_n < \lambda_n",
        ),
        Step(
            "Both p and the state z sum to 1, so the rate of this function can be written with the constant Q of p.",
            r"V = \sum_i p_i \ln z_i, \qquad V' = \sum_i p_i (f_i - \phi) = \sum_i (p_i - z_i) (f_i - Q^*_n)",
            vanishes(total(_p * (fitness - mean) - (_p - _z) * (fitness - _Q), sums)),
        ),
        Step(
            "Work out the general term, for a resident of p and for any other species.",
            r"V' = \sum_i \lambda_i (p_i - z_i)^2 + \sum_{i > n} z_i (Q^*_n - \lambda_i)",
            vanishes(excess.subs(_p, _formulas()[0])) and vanishes(excess.subs(_p, 0) - _z * (_Q - _trait)),
        ),
        Step(
            "V is largest at p, and rises everywhere else. So p attracts every interior start, and n is unique.",
            cites="LaSalle's invariance principle",
        ),
    )


def derive_two_survivors() -> Derivation:
    """Its result is the least number of survivors."""
    alone = _formulas()[1].subs(_n, 1)
    step = Step("A lone species has no resistance, so the second best always invades it.", "Q^*_1 = 0", vanishes(alone))
    equal_pair = len(invader_selection([1, 1, sympy.Rational(1, 3)]).support)
    attained = Step("With the traits 1, 1 and 1/3, just two survive.", holds=equal_pair == 2)
    return Derivation(
        "every N above 1, for positive traits", (*_selection_steps(), step, attained), (((), equal_pair),)
    )


def _fitness(frequency: sympy.Expr) -> sympy.Expr:
    return _trait * (1 - frequency)


def _sum_over_species(term: sympy.Expr) -> sympy.Expr:
    return total(term, {1: _n, 1 / _trait: _H})


@cache
def _formulas() -> tuple[sympy.Expr, sympy.Expr]:
    """A resident's frequency and the resistance."""
    (frequency,) = sympy.solve(_fitness(_z) - _Q, _z)
    (resistance,) = sympy.solve(_sum_over_species(frequency) - 1, _Q)
    return sympy.expand(frequency), resistance


@cache
def _functions() -> tuple[Callable[..., Any], Callable[..., Any]]:
    """The same formulas as plain arithmetic, for flint's rationals or for symbols."""
    frequency, resistance = _formulas()
    return sympy.lambdify((_trait, _Q), frequency, "math"), sympy.lambdify((_n, _H), resistance, "math")


def _equilibrium(traits: Sequence[Any], support: Sequence[int]) -> InvaderEquilibrium:
    frequency, resistance = _functions()
    level = resistance(len(support), sum(1 / traits[i] for i in support))
    present = {i: frequency(traits[i], level) for i in support}
    numbers = (level, *(present.get(i, 0 * level) for i in range(len(traits))))
    level, *point = to_sympy(numbers) if isinstance(level, fmpq) else numbers
    return InvaderEquilibrium(tuple(support), tuple(point), level)


def _positive_traits(traits: Any) -> Sequence[Any]:
    """Rationals go to flint, which is a hundred times faster than sympy."""
    values = entries.exact_vector(traits, "traits")
    for i, value in enumerate(values):
        if (value.p <= 0) if value.is_Rational else (value.is_positive is False):
            raise ValueError(f"traits[{i}] is {value}; give positive traits, or use Replicator.invader_driven")
    return [to_flint(value) for value in values] if all(value.is_Rational for value in values) else values
