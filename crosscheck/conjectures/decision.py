"""What `decide` returns."""

from dataclasses import dataclass, field
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean

import theory
from crosscheck.claims.arguments import Ruling
from crosscheck.conjectures.wording import model_code
from crosscheck.display.pages import as_html
from crosscheck.display.sections import Section
from crosscheck.display.text import printable, shortened
from theory.conjectures import Model, Point

_LONGEST_STATEMENT = 300


@dataclass(frozen=True)
class Decision(Ruling):
    """A claim can yield it as evidence."""

    statement: Boolean
    given: Boolean
    counterexample: Point | None = field(default=None, hash=False)
    system: Model | None = field(default=None, compare=False)
    """The family at the counterexample."""

    def __bool__(self) -> bool:
        raise TypeError("a decision is neither true nor false; test its `verdict`, such as verdict == 'proved'")

    def __repr__(self) -> str:
        where = f" at {self._values}" if self._values else ""
        return printable(f"<Decision: {self.verdict} ({self.grounds}){where}; {shortened(self._text, 100)}>")

    def __str__(self) -> str:
        return "\n  ".join(map(printable, self._lines()))

    def _repr_html_(self) -> str:
        title, *paragraphs = self._lines()
        return as_html([Section(title, paragraphs)])

    def _blocks_(self, _: object) -> list[dict[str, Any]]:
        about = {"statement": str(self.statement), "given": str(self.given)}
        ruling = {"verdict": self.verdict, "grounds": self.grounds, "counterexample": self._values or None}
        return [about | ruling | {"scope": self.scope, "reason": self.reason}]

    @property
    def _text(self) -> str:
        statement, given = (shortened(str(part), _LONGEST_STATEMENT) for part in (self.statement, self.given))
        return statement if self.given is sympy.true else f"{statement}, given {given}"

    @property
    def _values(self) -> str:
        return ", ".join(f"{symbol} = {value}" for symbol, value in (self.counterexample or {}).items())

    def _lines(self) -> list[str]:
        lines = [f"{self.verdict} ({self.grounds}): {self._text}", f"Scope: {self.scope}.", self.reason]
        lines.append(self._values and f"Counterexample: {self._values}")
        if self.system is not None:
            matrix = self.system.payoff if isinstance(self.system, theory.Replicator) else self.system.interactions
            entries = [*matrix, *getattr(self.system, "growth", ())]
            code = model_code(self.system)
            lines.append(f"crosscheck.analyze({code})" if all(entry.is_Rational for entry in entries) else code)
        return list(filter(None, lines))
