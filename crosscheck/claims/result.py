"""What checking a claim returns."""

import math
from dataclasses import dataclass, field
from typing import Any

from crosscheck.claims.charts import Chart
from crosscheck.claims.claim import Claim
from crosscheck.claims.evidence import Argument
from crosscheck.claims.judge import Measurement
from crosscheck.claims.verdict import Verdict


@dataclass(frozen=True)
class Result:
    claim: Claim
    verdict: Verdict
    seed: int
    measurements: tuple[Measurement, ...]
    arguments: tuple[Argument, ...] = field(repr=False)
    charts: tuple[Chart, ...] = field(repr=False, compare=False)

    @property
    def as_expected(self) -> bool:
        return self.verdict == self.claim.expected if self.claim.expected else not self.verdict.upholds

    @property
    def scope(self) -> str:
        """For which sizes and hypotheses the claim is proved; empty if it is not."""
        scopes = (argument.derivation.scope for argument in self.arguments if not argument.against)
        return "; ".join(dict.fromkeys(scopes)) if self.verdict is Verdict.PROVED else ""

    @property
    def correction(self) -> str:
        return self.claim.correction if self.verdict in (Verdict.REFUTED, Verdict.NOT_REPRODUCED) else ""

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
                }
                for m in self.measurements
            ],
        }

    def __str__(self) -> str:
        expected = f", expected {self.claim.expected or 'anything but proved or confirmed'}"
        lines = [f"{self.claim.id}: {self.verdict}{'' if self.as_expected else expected} (seed {self.seed})"]
        lines += [self.claim.statement, self.scope and f"Scope: {self.scope}.", self.correction]
        lines += [f"Check failed: {s.text}" for a in self.arguments for s in a.derivation.steps if s.holds is False]
        return "\n  ".join([*filter(None, lines), *map(str, self.measurements)])


def _finite(number: float) -> float | None:
    return number if math.isfinite(number) else None
