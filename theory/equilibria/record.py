"""What `equilibria()` returns."""

from dataclasses import dataclass
from enum import StrEnum

import sympy

State = tuple[sympy.Expr, ...]

_LONG = 10**6
_MOST_SHOWN = 20


class Stability(StrEnum):
    """Among non-negative states."""

    STABLE = "stable"
    """Asymptotically."""
    UNSTABLE = "unstable"
    NEUTRAL = "neutral"
    """Proved stable, and not attracting."""
    UNDETERMINED = "undetermined"


@dataclass(frozen=True)
class Part:
    """A convex piece of a continuum. Its label holds inside it, and says nothing of its borders."""

    stability: Stability
    reason: str
    corners: tuple[State, ...]
    directions: tuple[State, ...]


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
    parts: tuple[Part, ...] = ()
    """Where a continuum is undetermined because its label changes along it: pieces that cover it."""

    def __repr__(self) -> str:
        extent = f" in a continuum of dimension {self.dimension}" if self.dimension else ""
        label = " and ".join(dict.fromkeys(part.stability for part in self.parts)) + " in parts"
        label = label if self.parts else self.stability
        return f"<Equilibrium at ({brief(*self.point)}){extent}: {label}{', ESS' if self.ess else ''}>"


def brief(*values: sympy.Expr) -> str:
    """Exact where that can be read. A fraction from measured data may have thousands of digits."""
    shown = [
        f"≈{value.evalf(6)}" if value.is_Rational and max(abs(value.p), value.q) >= _LONG else str(value)
        for value in values[:_MOST_SHOWN]
    ]
    return ", ".join(shown) + (", ..." if len(values) > _MOST_SHOWN else "")
