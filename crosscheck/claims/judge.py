"""From evidence to a verdict. Failing to reject is not confirming."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from crosscheck.claims.evidence import Argument, Comparison, Relation
from crosscheck.claims.verdict import Verdict
from crosscheck.display.text import printable
from crosscheck.statistics.samples import Interval

REPORT_ERROR = 1e-3
"""The chance that any interval in a whole report misses its true value."""
CLAIMS_IN_BUDGET = 100
"""Each claim takes a fixed share, so that its result does not depend on which others ran."""
LEAST_SAMPLES = 30
"""Fewer confirm nothing, however weak the prediction."""


@dataclass(frozen=True)
class Measurement:
    name: str
    relation: Relation
    predicted: float
    margin: float
    reason: str
    estimate: float
    interval: Interval
    samples: int
    verdict: Verdict
    """What this measurement says on its own."""
    of_correction: bool
    """It checks what holds instead of the claim."""

    @property
    def prediction(self) -> str:
        return (
            f"{self.predicted:.5g} ± {self.margin:.3g}"
            if self.relation == "="
            else f"{self.relation} {self.predicted:.5g}"
        )

    def _blocks_(self, _: object) -> list[dict[str, Any]]:
        return [measurement_columns([self])]

    def __repr__(self) -> str:
        return f"<Measurement {self}>"

    def __str__(self) -> str:
        low, high = self.interval
        hint = " (a mean needs 100 samples; constant or missing values need `bounds`)" if high - low == math.inf else ""
        return (
            f"{printable(self.name)}: predicted {self.prediction}, measured {self.estimate:.5g}, "
            f"interval [{low:.5g}, {high:.5g}], {self.samples} samples: {self.verdict}{hint}"
        )


def measurement_columns(measurements: Sequence[Measurement]) -> dict[str, Any]:
    """A claim with no measurement keeps one row, for its verdict."""
    readers = {
        "quantity": lambda m: m.name,
        "relation": lambda m: m.relation,
        "predicted": lambda m: m.predicted,
        "margin": lambda m: m.margin,
        "estimate": lambda m: m.estimate,
        "low": lambda m: m.interval[0],
        "high": lambda m: m.interval[1],
        "samples": lambda m: m.samples,
        "outcome": lambda m: m.verdict,
        "of_correction": lambda m: m.of_correction,
    }
    return {name: [read(m) for m in measurements] or None for name, read in readers.items()}


def measure_all(comparisons: Sequence[Comparison], claims_in_report: int = 1) -> tuple[Measurement, ...]:
    """The comparisons of one claim, which split its share of the error budget evenly."""
    share = REPORT_ERROR / max(CLAIMS_IN_BUDGET, claims_in_report)
    return tuple(measure(comparison, share / len(comparisons)) for comparison in comparisons)


def measure(comparison: Comparison, error: float) -> Measurement:
    interval = comparison.sample.interval(error)
    return Measurement(
        comparison.name,
        comparison.relation,
        comparison.predicted,
        comparison.margin,
        comparison.reason,
        comparison.sample.estimate,
        interval,
        comparison.sample.size,
        _outcome(comparison, *interval),
        comparison.of_correction,
    )


def judge(arguments: Sequence[Argument], measurements: Sequence[Measurement]) -> Verdict:
    outcomes = {measurement.verdict for measurement in measurements if not measurement.of_correction}
    if Verdict.REFUTED in outcomes or any(argument.against and argument.derivation.closed for argument in arguments):
        return Verdict.REFUTED
    if Verdict.NOT_REPRODUCED in outcomes:
        return Verdict.NOT_REPRODUCED
    proofs = [argument.derivation for argument in arguments if not argument.against]
    if outcomes != {Verdict.CONFIRMED} or not all(derivation.closed for derivation in proofs):
        return Verdict.INCONCLUSIVE
    return Verdict.PROVED if proofs else Verdict.CONFIRMED


def _outcome(comparison: Comparison, low: float, high: float) -> Verdict:
    predicted, margin = comparison.predicted, comparison.margin
    if comparison.relation == ">":
        holds, fails = low > predicted, high <= predicted
    elif comparison.relation == "<":
        holds, fails = high < predicted, low >= predicted
    else:
        slack = margin if comparison.reported else 0.0
        holds = predicted - margin <= low and high <= predicted + margin
        fails = low > predicted + slack or high < predicted - slack
    if fails:
        return Verdict.NOT_REPRODUCED if comparison.reported else Verdict.REFUTED
    return Verdict.CONFIRMED if holds and comparison.sample.size >= LEAST_SAMPLES else Verdict.INCONCLUSIVE
