"""What `equilibria()` returns."""

from dataclasses import dataclass
from enum import StrEnum

import sympy

State = tuple[sympy.Expr, ...]


class Stability(StrEnum):
    """Among non-negative states."""

    STABLE = "stable"
    """Asymptotically."""
    UNSTABLE = "unstable"
    NEUTRAL = "neutral"
    """Proved stable, and not attracting."""
    UNDETERMINED = "undetermined"


@dataclass(frozen=True)
class Equilibrium:
    """The rest points with one support: a single point, or a continuum with `point` inside it."""

    support: tuple[int, ...]
    point: State
    stability: Stability
    """Holds at every point of a continuum."""
    reason: str
    """The argument behind `stability`, in words."""
    invasion_rates: State
    """The per-capita growth of every species at `point`; zero on the support."""
    uninvadable: bool
    """No absent species can grow at `point`: a Nash state. A continuum has such a `point` if it can."""
    ess: bool | None
    """None for Lotka-Volterra systems, and where undecided."""
    dimension: int = 0
    corners: tuple[State, ...] = ()
    """The vertices of a continuum; none for an isolated point."""
    directions: tuple[State, ...] = ()
    """The directions in which a continuum is unbounded, each summing to 1."""
    uninvadable_corners: tuple[State, ...] = ()
    """The vertices of the part of a continuum that cannot be invaded."""
    uninvadable_directions: tuple[State, ...] = ()
