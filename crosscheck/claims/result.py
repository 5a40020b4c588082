"""What checking a claim returns."""

import math
from dataclasses import dataclass, field
from typing import Any

from crosscheck.claims.claim import Claim
from crosscheck.claims.evidence import Argument
from crosscheck.claims.judge import Measurement, measurement_columns
from crosscheck.claims.verdict import Verdict
from crosscheck.display.charts import Chart
from crosscheck.display.pages import as_html
from crosscheck.display.sections import Section
from crosscheck.display.text import counted, printable

MEASUREMENT_HEADER = ("Quantity", "Predicted", "Measured", "Interval", "Samples", "Outcome")


@dataclass(frozen=True)
class Result:
    claim: Claim
    verdict: Verdict
    seed: int
    measurements: tuple[Measurement, ...]
    arguments: tuple[Argument, ...]
    charts: tuple[Chart, ...] = field(compare=False)

    @property
    def as_expected(self) -> bool:
        if self.claim.expected is None:
            return not self.verdict.upholds
        return self.verdict == self.claim.expected and not self._correction_fails

    @property
    def _correction_fails(self) -> bool:
        return any(m.of_correction and m.verdict.contradicts for m in self.measurements)

    @property
    def surprise(self) -> str:
        """How the result differs from what was expected; empty if it does not."""
        if self.as_expected:
            return ""
        if self.verdict == self.claim.expected:
            return "but a check of its correction failed"
        return f"expected {self.claim.expected or 'anything but proved or confirmed'}"

    @property
    def scope(self) -> str:
        """For which sizes and hypotheses the claim is proved; empty if it is not."""
        scopes = (argument.derivation.scope for argument in self.arguments if not argument.against)
        return "; ".join(dict.fromkeys(scopes)) if self.verdict is Verdict.PROVED else ""

    @property
    def correction(self) -> str:
        return self.claim.correction if self.verdict.contradicts and not self._correction_fails else ""

    def as_dict(self) -> dict[str, Any]:
        """An entry of `claims` in results.json. An unbounded end or a missing estimate is None."""
        return {
            "id": self.claim.id,
            "source": self.claim.source,
            "statement": self.claim.statement,
            "verdict": str(self.verdict),
            "expected": self.claim.expected and str(self.claim.expected),
            "scope": self.scope or None,
            "correction": self.correction or None,
            "measurements": [
                {
                    "name": m.name,
                    "relation": m.relation,
                    "predicted": m.predicted,
                    "margin": m.margin,
                    "estimate": _finite(m.estimate),
                    "interval": [_finite(end) for end in m.interval],
                    "samples": m.samples,
                    "verdict": str(m.verdict),
                    "of_correction": m.of_correction,
                }
                for m in self.measurements
            ],
        }

    def __repr__(self) -> str:
        return f"<Result of {self.claim.id}: {self.verdict}, {counted(len(self.measurements), 'measurement')}>"

    def __str__(self) -> str:
        return "\n  ".join([*map(printable, self._lines()), *map(str, self.measurements)])

    def _repr_html_(self) -> str:
        title, *paragraphs = self._lines()
        return as_html([Section(title, paragraphs, MEASUREMENT_HEADER, measurement_rows(self))])

    def _blocks_(self, _: object) -> list[dict[str, Any]]:
        return [{"claim": self.claim.id, "verdict": self.verdict, **measurement_columns(self.measurements)}]

    def _lines(self) -> list[str]:
        lines = [f"{self.claim.id}: {self.verdict}{self.surprise and ', '}{self.surprise} (seed {self.seed})"]
        lines += [self.claim.statement, self.scope and f"Scope: {self.scope}.", self.correction]
        lines += [f"Check failed: {s.text}" for a in self.arguments for s in a.derivation.steps if s.holds is False]
        return list(filter(None, lines))


def measurement_rows(result: Result) -> list[list[str]]:
    return [
        [m.name, m.prediction, f"{m.estimate:.5g}", "{:.5g} to {:.5g}".format(*m.interval), f"{m.samples:,}", m.verdict]
        for m in result.measurements
    ]


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None
