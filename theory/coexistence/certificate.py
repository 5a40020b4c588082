"""What a global question returns."""

from collections.abc import Iterable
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


def first_found(attempts: Iterable[Certificate | None]) -> Certificate:
    found = (certificate for certificate in attempts if certificate is not None)
    return next(found, Certificate(None, "none", "no certificate was found either way"))
