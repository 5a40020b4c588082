"""Single checks as plain assertions. Too few samples fail, as a disagreement does."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, SupportsFloat

from numpy.typing import ArrayLike

from crosscheck.claims import evidence
from crosscheck.claims.evidence import Comparison
from crosscheck.claims.judge import error_for_each
from crosscheck.claims.measurement import measure
from crosscheck.claims.verdict import Verdict
from crosscheck.statistics.samples import ANYTHING, Interval


def assert_probability(outcomes: ArrayLike, predicted: SupportsFloat, *, margin: float, reported: bool = False) -> None:
    """The exact interval for the share of true outcomes holds `predicted`, and lies within `margin` of it.

    With `reported`, the prediction is itself an estimate, and the interval need not hold it.
    """
    __tracebackhide__ = True
    _require([evidence.proportion("probability", outcomes, predicted=predicted, margin=margin, reported=reported)])


def assert_mean(
    values: ArrayLike, predicted: SupportsFloat, *, margin: float, reported: bool = False, bounds: Interval = ANYTHING
) -> None:
    """The same for a mean."""
    __tracebackhide__ = True
    _require([evidence.mean("mean", values, predicted=predicted, margin=margin, reported=reported, bounds=bounds)])


def assert_distribution(values: ArrayLike, predicted: Any, *, margin: float, reported: bool = False) -> None:
    """The values follow the scipy law `predicted`: the distribution functions differ by at most `margin`."""
    __tracebackhide__ = True
    _require([evidence.distribution("distance", values, predicted=predicted, margin=margin, reported=reported)])


def assert_ordering(*samples: ArrayLike, bounds: Interval = ANYTHING) -> None:
    """The means of the samples increase."""
    __tracebackhide__ = True
    if len(samples) < 2:
        raise ValueError("an ordering needs two or more samples")
    pairs = enumerate(pairwise(samples), 1)
    _require([evidence.ordering(f"sample {k + 1} minus sample {k}", *pair, bounds=bounds) for k, pair in pairs])


def _require(comparisons: Sequence[Comparison]) -> None:
    __tracebackhide__ = True
    measurements = [measure(comparison, error_for_each(len(comparisons))) for comparison in comparisons]
    if failures := [m for m in measurements if m.verdict is not Verdict.CONFIRMED]:
        raise AssertionError("\n".join(map(str, failures)))
