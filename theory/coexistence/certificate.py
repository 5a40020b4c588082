"""What a global question returns."""

from dataclasses import dataclass

import sympy

from theory.system import Support


@dataclass(frozen=True)
class Certificate:
    """An answer and the argument for it. `holds` is None where no argument was found either way."""

    holds: bool | None
    method: str
    reason: str
    supports: tuple[Support, ...] = ()
    """The equilibria that the argument rests on."""
    weights: tuple[tuple[sympy.Rational, ...], ...] = ()
    """For each Lyapunov function in the argument, one weight for every species."""

    def __repr__(self) -> str:
        ruling = "undecided" if self.holds is None else f"{'holds' if self.holds else 'does not hold'} ({self.method})"
        return f"<Certificate: {ruling}; {self.reason}>"

    def __bool__(self) -> bool:
        raise TypeError("a certificate may be undecided; test its `holds`, which is True, False or None")


def undecided(reason: str) -> Certificate:
    return Certificate(None, "none", reason)
