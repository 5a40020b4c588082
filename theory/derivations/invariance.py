"""What the replicator equation preserves, and the forms that it can be written in."""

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
        Step("A species that is absent stays absent, so no frequency changes its sign.", holds=speed.subs(_x, 0) == 0),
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


def derive_symmetries() -> Derivation:
    scale, shift, own, x = sympy.symbols("c s f x")

    def speed(fitness: sympy.Expr) -> sympy.Expr:
        return x * (fitness.subs(_f, own) - total(_x * fitness, _SUMS).subs(_S, 1))

    pairwise = x * total((own - _f) * _x, _SUMS).subs(_S, 1)
    steps = (
        _EQUATION,
        Step(
            "Multiplying every fitness by c multiplies every velocity by c, which for c > 0 changes only the unit of "
            "time.",
            holds=vanishes(speed(scale * _f) - scale * speed(_f)),
        ),
        Step(
            "Adding one quantity s to every fitness changes nothing on the simplex, even if s depends on the state. "
            "Adding b to column k of the payoffs is such a change.",
            r"s = b \, x_k",
            vanishes(speed(_f + shift) - speed(_f)),
        ),
        Step(
            "So only differences of fitness matter. This is eq. 2.2.",
            r"x'_i = x_i \sum_j (f_i - f_j) x_j",
            vanishes(pairwise - speed(_f)),
        ),
    )
    return Derivation("every N", steps)


def derive_lotka_volterra_equivalence() -> Derivation:
    """Its result is the Lotka-Volterra coefficient as a function of a_ij and a_Nj."""
    last, last_fitness, own, reference, y, others = sympy.symbols("x_N f_N a_{ij} a_{Nj} y_j Y")
    ratio = _x / last
    speed = ratio.diff(_x) * _x * (_f - _mean) + ratio.diff(last) * last * (last_fitness - _mean)
    coefficient = sympy.cancel((own * _x - reference * _x).subs(_x, y * last) / (last * y))
    steps = (
        _EQUATION,
        Step(
            "Where the last strategy is present, divide by its frequency. The mean fitness drops out.",
            r"y_i = x_i / x_N, \qquad y'_i = y_i (f_i - f_N)",
            vanishes(speed - ratio * (_f - last_fitness)),
        ),
        Step(
            "Every term of that difference has the factor x_N, which a new time absorbs. As y_N = 1, the last term is "
            "a growth rate.",
            rf"d \tau = x_N \, dt, \qquad "
            rf"\frac{{d y_i}}{{d \tau}} = y_i \sum_{{j=1}}^N \left( {latex(coefficient)} \right) y_j",
            not coefficient.has(last, y),
        ),
        Step(
            "The map is invertible, and any Lotka-Volterra system arises in this way, from payoffs whose last row is "
            "zero.",
            r"x_i = y_i / \sum_j y_j",
            vanishes(total(y / others, {y: others}) - 1) and coefficient.subs(reference, 0) == own,
        ),
    )
    return Derivation("every N", steps, (((own, reference), coefficient),))
