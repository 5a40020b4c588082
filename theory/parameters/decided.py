"""Ordinary records from symbolic conditions."""

import sympy

from theory.equilibria import Equilibrium, Stability
from theory.parameters.record import Condition, Conditions


def decided_equilibria(table: Conditions, on_simplex: bool) -> list[Equilibrium]:
    """Records, for entries such as sqrt(2) or symbols of known sign, where nothing hangs on a parameter."""
    if table.degenerate or not all(_is_decided(condition) for condition in table):
        raise ValueError(
            "with these symbolic or irrational entries the list of equilibria is not fixed; call conditions() "
            "for when each exists and is stable, or substitute rational numbers with subs()"
        )
    return [_record(condition, on_simplex) for condition in table]


def _is_decided(condition: Condition) -> bool:
    rates = condition.invasion_rates
    known = any(rate.is_positive for rate in rates) or all(rate.is_nonpositive for rate in rates)
    fixed = condition.exists is sympy.true and condition.stable in (sympy.true, sympy.false)
    return known and fixed and bool(condition.determinant.is_nonzero)


def _record(condition: Condition, on_simplex: bool) -> Equilibrium:
    invadable = any(rate.is_positive for rate in condition.invasion_rates)
    if invadable:
        stability, reason = Stability.UNSTABLE, "an absent species can invade"
    elif condition.stable:
        stability, reason = Stability.STABLE, "every eigenvalue has a negative real part"
    else:
        stability, reason = (
            Stability.UNDETERMINED,
            "it is not linearly stable; further tests need rational entries",
        )
    ess = False if on_simplex and invadable else None
    return Equilibrium(
        condition.support, condition.point, stability, reason, condition.invasion_rates, not invadable, ess
    )
