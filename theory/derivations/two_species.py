"""All that two replicators can do, ties included."""

from enum import StrEnum
from functools import cache
from itertools import product
from typing import Any

import sympy

from theory import entries
from theory.derivations.record import Derivation, Step, vanishes

_x, _g01, _g10 = sympy.symbols("x g_{01} g_{10}")
_payoff = sympy.Matrix(2, 2, sympy.symbols("a_{00} a_{01} a_{10} a_{11}"))


class Scenario(StrEnum):
    """The fate of starts that have both species."""

    COEXISTENCE = "coexistence"
    BISTABILITY = "bistability"
    FIRST_DOMINATES = "first dominates"
    SECOND_DOMINATES = "second dominates"
    NEUTRAL = "neutral"
    """Every state is at rest."""


_BY_FLOW_NEAR_THE_ENDS = {
    (1, -1): Scenario.COEXISTENCE,
    (-1, 1): Scenario.BISTABILITY,
    (1, 1): Scenario.FIRST_DOMINATES,
    (-1, -1): Scenario.SECOND_DOMINATES,
    (0, 0): Scenario.NEUTRAL,
}


def two_species_scenario(payoff: Any) -> Scenario:
    """For numbers, or for symbols whose assumptions fix the signs of both attitudes."""
    signs = tuple(sympy.sign(attitude) for attitude in _attitudes(payoff))
    if not all(sign.is_Integer for sign in signs):
        raise ValueError("the scenario depends on the symbols; two_species_conditions() says when each one holds")
    return _scenarios()[int(signs[0]), int(signs[1])]


def two_species_conditions(payoff: Any) -> dict[Scenario, sympy.Basic]:
    """The condition on the entries for each scenario."""
    relations = [{-1: g < 0, 0: sympy.Eq(g, 0), 1: g > 0} for g in _attitudes(payoff)]
    cases = _scenarios().items()
    return {
        scenario: sympy.Or(
            *(relations[0][first] & relations[1][second] for (first, second), found in cases if found is scenario)
        )
        for scenario in Scenario
    }


def derive_two_species() -> Derivation:
    """Its result is the scenario as a function of the signs of g_01 and g_10."""
    cases, relation = _scenarios(), {-1: "<", 0: "=", 1: ">"}
    table = r" \\ ".join(
        rf"g_{{01}} {relation[first]} 0 & g_{{10}} {relation[second]} 0 & \text{{{scenario}}}"
        for (first, second), scenario in cases.items()
    )
    return Derivation(
        "N = 2, all payoffs, ties included",
        (
            Step(
                "With x the frequency of the first species, the payoffs enter through the two attitudes alone.",
                rf"x' = x (1 - x) \, h(x), \qquad h(x) = {sympy.latex(sympy.collect(_advantage(), _x))}",
                _advantage().free_symbols == {_x, _g01, _g10},
            ),
            Step(
                "The factor h is linear, so it changes sign at most once, and its signs next to the ends fix the flow.",
                r", \qquad ".join(f"h({end}) = {sympy.latex(_advantage().subs(_x, end))}" for end in (0, 1)),
                vanishes(_advantage().diff(_x, 2)),
            ),
            Step(
                "Take those signs in all nine cases. Where an attitude is zero, the slope of h decides.",
                rf"\begin{{array}}{{lll}} {table} \end{{array}}",
                cites="the phase line: a bounded orbit in one dimension moves monotonically to a rest point",
            ),
        ),
        tuple(cases.items()),
    )


def _attitudes(payoff: Any) -> tuple[sympy.Expr, sympy.Expr]:
    matrix = entries.exact_matrix(payoff, "payoff")
    if matrix.rows != 2:
        raise ValueError(f"payoff has {matrix.rows} species; give a 2 by 2 matrix")
    return matrix[0, 1] - matrix[1, 1], matrix[1, 0] - matrix[0, 0]


@cache
def _advantage() -> sympy.Expr:
    state = sympy.Matrix([_x, 1 - _x])
    fitness = _payoff * state
    speed = _x * (fitness[0] - state.dot(fitness))
    in_attitudes = {_payoff[0, 1]: _g01 + _payoff[1, 1], _payoff[1, 0]: _g10 + _payoff[0, 0]}
    return sympy.cancel(speed.subs(in_attitudes) / (_x * (1 - _x)))


@cache
def _scenarios() -> dict[tuple[int, int], Scenario]:
    sizes = sympy.symbols("p q", positive=True)
    cases = {}
    for first, second in product((1, 0, -1), repeat=2):
        advantage = _advantage().subs({_g01: first * sizes[0], _g10: second * sizes[1]})
        slope = advantage.diff(_x)
        near_zero = sympy.sign(advantage.subs(_x, 0)) or sympy.sign(slope)
        near_one = sympy.sign(advantage.subs(_x, 1)) or sympy.sign(-slope)
        cases[first, second] = _BY_FLOW_NEAR_THE_ENDS[int(near_zero), int(near_one)]
    return cases
