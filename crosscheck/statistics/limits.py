"""The limit of a quantity as the size N grows, from three or more sizes and one stated assumption."""

from collections.abc import Mapping
from itertools import pairwise

from crosscheck.statistics.quantities import Basis, Quantity
from crosscheck.statistics.samples import ANYTHING, Interval


def limit_of(stages: Mapping[float, Quantity], order: float) -> Quantity:
    """If N^order times the gap to the limit does not grow, any two sizes confine the limit."""
    sizes = sorted(stages)
    last, sampled = stages[sizes[-1]], [stage.size for stage in stages.values() if stage.is_sample]
    obstacle = next((f"at N = {size:g}, {stages[size].obstacle}" for size in sizes if stages[size].obstacle), "")

    def interval(error: float) -> Interval:
        """That of the two largest sizes; but anything, if the pairs disagree and so disprove the assumption."""
        if obstacle:
            return ANYTHING
        ends = {size: stages[size].interval(error / len(sizes)) for size in sizes}
        spans = [_span(ends[small], ends[large], (small / large) ** order) for small, large in pairwise(sizes)]
        lows, highs = zip(*spans, strict=True)
        return spans[-1] if max(lows) <= min(highs) + last.noise else ANYTHING

    return Quantity(
        _extrapolated(stages[sizes[-2]].estimate, last.estimate, (sizes[-2] / sizes[-1]) ** order),
        interval,
        min(sampled, default=1),
        max(stage.undecided for stage in stages.values()),
        bounds=(min(s.bounds[0] for s in stages.values()), max(s.bounds[1] for s in stages.values())),
        could_hide_nan=any(stage.could_hide_nan for stage in stages.values()),
        basis=Basis.EXTRAPOLATED,
        noise=last.noise,
        obstacle=obstacle,
        is_sample=bool(sampled),
    )


def _span(before: Interval, after: Interval, shrinkage: float) -> Interval:
    limits = [_extrapolated(a, b, ratio) for a in before for b in after for ratio in (-shrinkage, shrinkage)]
    return min(limits), max(limits)


def _extrapolated(before: float, after: float, ratio: float) -> float:
    """The limit, if the second gap to it is `ratio` times the first."""
    return after + (after - before) * ratio / (1 - ratio)
