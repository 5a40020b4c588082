"""What a claim yields: arguments, comparisons of a sample with a prediction, and data for figures."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal, SupportsFloat

from numpy.typing import ArrayLike

from crosscheck.display.charts import Chart
from crosscheck.statistics.samples import ANYTHING, Average, Count, Difference, Distance, Interval, Sample, summarise
from theory import Derivation, Step

Relation = Literal["=", ">", "<"]


@dataclass(frozen=True)
class Argument:
    """A derivation for the claim or, as a counterexample, against it."""

    derivation: Derivation
    against: bool = False


@dataclass(frozen=True)
class Comparison:
    name: str
    sample: Sample
    relation: Relation
    predicted: float
    margin: float = 0.0
    reason: str = ""
    """Why the margin is what it is."""
    reported: bool = False
    """The prediction is someone's simulation result, and not an exact value."""
    of_correction: bool = False


Evidence = Argument | Comparison | Chart


def proof(derivation: Derivation, stated: Callable[..., Any] | None = None) -> Argument:
    """With `stated`, the proof closes only if that function is what the derivation found."""
    if stated is None:
        return Argument(derivation)
    return Argument(_then(derivation, "This is what the claim states.", derivation.establishes(stated)))


def counterexample(derivation: Derivation, stated: Callable[..., Any] | None = None) -> Argument:
    """With `stated`, it counts only if that function is not what the derivation found."""
    if stated is not None:
        differs = bool(derivation.results) and not derivation.establishes(stated)
        derivation = _then(derivation, "This is not what the claim states.", differs)
    return Argument(derivation, against=True)


def proportion(
    name: str, outcomes: ArrayLike, *, predicted: SupportsFloat, margin: float, reason: str = "", reported: bool = False
) -> Comparison:
    """The probability of an event, from one truth value for each realization (NaN where undecided)."""
    return _near(name, Count.of(outcomes), predicted, margin, reason, reported)


def always(name: str, outcomes: ArrayLike) -> Comparison:
    """Something holds in every realization. One failure refutes it; an undecided one (NaN) only widens the interval."""
    reason = "one failure would refute a prediction of 1; the margin only allows for a finite sample and undecided runs"
    return proportion(name, outcomes, predicted=1, margin=0.02, reason=reason)


def mean(
    name: str,
    values: ArrayLike,
    *,
    predicted: SupportsFloat,
    margin: float,
    reason: str = "",
    reported: bool = False,
    bounds: Interval = ANYTHING,
) -> Comparison:
    """The mean of one value for each realization. Constant or missing (NaN) values need `bounds`."""
    return _near(name, Average.of(values, bounds), predicted, margin, reason, reported)


def distribution(
    name: str, values: ArrayLike, *, predicted: Any, margin: float, reason: str = "", reported: bool = False
) -> Comparison:
    """The largest gap between the values' distribution function and that of the scipy law `predicted`."""
    if not hasattr(predicted, "cdf"):
        raise ValueError(f"predicted is {predicted!r}; give a scipy distribution, such as scipy.stats.binom(8, 0.5)")
    return _near(name, Distance.of(values, predicted), 0, margin, reason, reported)


def ordering(
    name: str, smaller: ArrayLike, larger: ArrayLike | float, *, reported: bool = False, bounds: Interval = ANYTHING
) -> Comparison:
    """The mean of `smaller` is below that of `larger`. Either may be a plain number.

    For two values of the same realizations, pass 0 and their difference: its interval is narrower.
    """
    if isinstance(smaller, int | float):
        return Comparison(name, summarise(larger, bounds), ">", smaller, reported=reported)
    if isinstance(larger, int | float):
        return Comparison(name, summarise(smaller, bounds), "<", larger, reported=reported)
    return Comparison(
        name, Difference(summarise(larger, bounds), summarise(smaller, bounds)), ">", 0, reported=reported
    )


def instead(comparison: Comparison) -> Comparison:
    """Evidence for the claim's correction. It has no say in the verdict, but the result is unexpected if it fails."""
    return replace(comparison, name=f"Instead: {comparison.name}", of_correction=True)


def _near(
    name: str, sample: Sample, predicted: SupportsFloat, margin: float, reason: str, reported: bool
) -> Comparison:
    if not (0 < margin < math.inf and math.isfinite(predicted)):
        raise ValueError(
            f"{name}: predicted is {predicted} and margin is {margin}; give a number and a positive margin"
        )
    return Comparison(name, sample, "=", float(predicted), float(margin), reason, reported)


def _then(derivation: Derivation, text: str, holds: bool) -> Derivation:
    return replace(derivation, steps=(*derivation.steps, Step(text, holds=holds)))
