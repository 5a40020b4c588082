"""What the replicator equation preserves, and the forms that it can be written in."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy import latex

from theory.derivations.record import Derivation, Step, vanishes
from theory.derivations.sums import total

_x, _f, _mean, _S = sympy.symbols("x_i f_i phi S")
_SUMS = {_x: _S, _x * _f: _mean}
_EQUATION = Step(
    "Write the equation with the fitnesses f, their mean φ, and the total frequency S.",
    r"x'_i = x_i (f_i - \phi), \qquad \phi = \sum_j x_j f_j, \qquad S = \sum_j x_j",
)


def derive_simplex_invariance() -> Derivation:
    """Its result is the growth rate of an error in the total, as a function of the mean fitness."""
    speed = _x * (_f - _mean)
    drift = sympy.factor(total(speed, _SUMS))
    rate = sympy.cancel(drift / (_S - 1))
    steps = (
        _EQUATION,
        Step(
            "A species that is absent stays absent. Orbits of a polynomial field do not meet, so no frequency changes "
            "its sign.",
            holds=speed.subs(_x, 0) == 0,
            cites="the Picard–Lindelöf theorem",
        ),
        Step(
            "Sum over the species. This is eq. 2.1, and it vanishes at S = 1.",
            rf"S' = {latex(drift)}",
            drift.subs(_S, 1) == 0,
        ),
        Step(
            "So an error in the total grows where the mean fitness is negative.",
            rf"\frac{{d}}{{dt}} \ln |S - 1| = {latex(rate)}",
        ),
    )
    return Derivation("every N", steps, (((_mean,), rate),))


def derive_symmetries(shift: Callable[[Any, Any], Any]) -> Derivation:
    """For payoffs c a_ij + shift(r_i, b_j). Its result is the new velocity over the old, as a function of c."""
    scale = sympy.Symbol("c", positive=True)
    entry, other, row, column, by_rows, by_columns, own = sympy.symbols("a_{ij} x_j r_i b_j R B f")
    changed = scale * entry + shift(row, column)
    fitness = total(changed * other, {entry * other: _f, column * other: by_columns, other: 1})
    mean = total(_x * fitness, {_x: 1, _x * _f: _mean, _x * row: by_rows})
    pace = sympy.cancel((fitness - mean) / (_f - _mean))
    steps = (
        _EQUATION,
        Step(
            "Multiply the payoffs by c > 0, and add constants, which may all be the same. Sum over the simplex for the "
            "new fitnesses and their mean.",
            rf"a_{{ij}} \to {latex(changed)}, \qquad f_i \to {latex(fitness)}, \qquad \phi \to {latex(mean)}, "
            r"\qquad B = \sum_j b_j x_j",
        ),
        Step(
            "Every velocity is multiplied by one positive constant, which changes only the unit of time.",
            rf"x'_i \to \left( {latex(pace)} \right) x'_i",
            pace.free_symbols <= {scale} and pace.is_positive,
        ),
        Step(
            "Only differences of fitness matter. This is eq. 2.2.",
            r"x'_i = x_i \sum_j (f_i - f_j) x_j",
            vanishes(total((own - _f) * _x, _SUMS).subs(_S, 1) - (own - _mean)),
        ),
    )
    return Derivation("every N", steps, (((scale,), pace),))


def derive_lotka_volterra_equivalence() -> Derivation:
    """Its result is the Lotka-Volterra coefficient as a function of a_ij and a_Nj."""
    last, last_fitness, own, reference, y, other = sympy.symbols("x_N f_N a_{ij} a_{Nj} y_j x_j")
    ratio = _x / last
    speed = ratio.diff(_x) * _x * (_f - _mean) + ratio.diff(last) * last * (last_fitness - _mean)
    term = (speed / (ratio * last)).subs({_f: own * other, last_fitness: reference * other})
    coefficient = sympy.cancel(term.subs(other, y * last) / y)
    rate = total((coefficient * y).subs(y, other / last), {own * other: _f, reference * other: last_fitness})
    steps = (
        _EQUATION,
        Step(
            "Where the last strategy is present, divide by its frequency. The mean fitness drops out.",
            r"y_i = x_i / x_N, \qquad y'_i = y_i (f_i - f_N)",
            vanishes(speed - ratio * (_f - last_fitness)),
        ),
        Step(
            "That is x_N times a Lotka-Volterra field with constant coefficients. As y_N = 1, its last term is a "
            "growth rate. The positive factor changes the time, and not the orbits.",
            rf"d \tau = x_N \, dt, \qquad "
            rf"\frac{{d y_i}}{{d \tau}} = y_i \sum_{{j=1}}^N \left( {latex(coefficient)} \right) y_j",
            coefficient.free_symbols == {own, reference} and vanishes(speed - last * ratio * rate),
            cites="orbital equivalence under a change of time",
        ),
        Step(
            "The frequencies sum to 1, so the ratios give them back.",
            r"x_i = y_i / \sum_j y_j",
            vanishes(ratio / total(other / last, {other: 1}) - _x),
        ),
        Step(
            "Any Lotka-Volterra system arises in this way, from payoffs whose last row is zero.",
            holds=coefficient.subs(reference, 0) == own,
        ),
    )
    return Derivation("every N, where the last strategy is present", steps, (((own, reference), coefficient),))
