"""What `conditions()` returns."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy

from theory.equilibria import State
from theory.system import Support


@dataclass(frozen=True)
class Condition:
    """An isolated equilibrium as a function of the parameters."""

    support: Support
    point: State
    invasion_rates: State
    exists: sympy.Basic
    """Where `point` is positive on its support."""
    stable: sympy.Basic
    """Where it exists and is linearly stable, invaders included. Where an inequality is a tie it may still attract."""
    determinant: sympy.Expr
    """Of the support's equations. Where it is zero they are singular, and may have a continuum of solutions."""


@dataclass(frozen=True)
class Conditions:
    """The equilibria that may exist. Iterate over them, or index by support."""

    isolated: tuple[Condition, ...]
    degenerate: tuple[Support, ...]
    """Supports whose equations are always singular, and may hold a continuum for some or all parameters."""

    def __iter__(self) -> Iterator[Condition]:
        return iter(self.isolated)

    def __len__(self) -> int:
        return len(self.isolated)

    def __getitem__(self, support: Support) -> Condition:
        return {condition.support: condition for condition in self}[support]

    def __repr__(self) -> str:
        lines = [f"{c.point}\n  exists: {c.exists}\n  stable: {c.stable}" for c in self]
        return "\n".join(lines + [f"support {support} may hold a continuum" for support in self.degenerate])

    def _repr_latex_(self) -> str:
        words = {sympy.true: r"\text{always}", sympy.false: r"\text{never}"}
        rows = [r"\text{equilibrium} & \text{exists} & \text{linearly stable}"]
        rows += [
            " & ".join(words.get(cell) or sympy.latex(cell) for cell in (c.point, c.exists, c.stable)) for c in self
        ]
        rows += [rf"\text{{support }} {support} & \text{{may hold a continuum}} &" for support in self.degenerate]
        return r"$\displaystyle\begin{array}{lll}" + r" \\ ".join(rows) + r"\end{array}$"
