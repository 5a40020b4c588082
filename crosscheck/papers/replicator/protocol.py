"""The paper's ensembles, each integrated once for all the claims that look at it."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from crosscheck import Chart, Series, Trial, binned_shares, ordering
from crosscheck.claims.draws import remembered
from crosscheck.claims.evidence import Comparison
from crosscheck.statistics.samples import ANYTHING, Interval
from numerics import Ensemble, Realizations

SPECIES = 32
FULL = 2 * SPECIES - 1
DIAGONALS = (1, 3, 7, 15, 31, FULL)
TIMES = np.geomspace(1, 1e4, 13)
TOLERANCE = 1e-6
COUNT_GAPS = (1 - SPECIES, SPECIES - 1)
"""Bounds on a difference of two numbers of survivors."""
INTERVALS = {-1: "(−3/2, −1/2)", 0: "(−1/2, 1/2)", 1: "(1/2, 3/2)"}
"""Of the entries, by their centre."""
SLOPE_BINS = {"G in (0.1, 0.5)": (0.1, 0.5), "G in (−0.5, −0.1)": (-0.5, -0.1)}
_LARGER_SAMPLES: dict[tuple[int, int, float], int] = {
    (-1, 7, 1): 6000,
    (1, 15, 1): 10_000,
    (0, 3, 1): 8000,
    (1, 3, 1): 8000,
}
"""For the ensembles in which the ends of the range of G, or a small difference, are tested."""


class Outcomes(NamedTuple):
    """One row for each realization."""

    history: Any
    """The number of survivors at each of `TIMES`."""
    survived: Any
    attitudes: Any
    received: Any

    @property
    def survivors(self) -> Any:
        return self.history[:, -1]


def law(centre: float, width: float = 1) -> Any:
    return stats.uniform(centre - width / 2, width)


@remembered(32)
def banded(trial: Trial, centre: int, diagonals: int, width: float = 1) -> Outcomes:
    # Where survivors are many, the differences between ensembles are large, and smaller samples show them.
    samples = _LARGER_SAMPLES.get((centre, diagonals, width), 1500 if centre < 0 else 4000)
    return _follow(trial, Ensemble.banded(SPECIES, law(centre, width), diagonals), samples)


@remembered(8)
def diluted(trial: Trial, p: float, centre: int = -1) -> Outcomes:
    return _follow(trial, Ensemble.diluted(SPECIES, law(centre), p), samples=1500 if centre < 0 else 4000)


@remembered(4)
def rewired(trial: Trial, q: float) -> Outcomes:
    return _follow(trial, Ensemble.rewired(SPECIES, law(-1), 7, q), samples=1500) if q else banded(trial, -1, 7)


def _follow(trial: Trial, ensemble: Ensemble, samples: int) -> Outcomes:
    observables = {
        "history": Realizations.survivors,
        "survived": lambda chunk: chunk.survived()[:, -1],
        "attitudes": Realizations.mean_attitudes,
        "received": Realizations.received_attitudes,
    }
    return Outcomes(**trial.tabulate(ensemble, observables, samples, TIMES, tolerance=TOLERANCE))


def excess(larger: Any, smaller: Any) -> Any:
    """Realization k of every ensemble has the same random numbers, so differences are taken in pairs."""
    count = min(len(larger), len(smaller))
    return larger[:count] - smaller[:count]


def rising(
    quantity: str, samples: Mapping[str, Any], direction: int = 1, *, gaps: Interval = ANYTHING
) -> Iterator[Comparison]:
    """Each sample's mean is above the one before; with direction -1, below. `gaps` bounds the differences."""
    for (before, earlier), (after, later) in pairwise(list(samples.items())[::direction]):
        yield ordering(f"{quantity}: {after} minus {before}", 0, excess(later, earlier), reported=True, bounds=gaps)


def survivors_rise(label: str, ensembles: Mapping[str, Outcomes], direction: int = 1) -> Iterator[Comparison]:
    counts = {name: outcomes.survivors for name, outcomes in ensembles.items()}
    return rising(f"survivors, {label}".removesuffix(", "), counts, direction, gaps=COUNT_GAPS)


def attitude_shares(
    outcomes: Outcomes, bins: Mapping[str, tuple[float, float]], received: bool = False
) -> dict[str, Any]:
    """The share that survives in each bin of G, or of R, measured from its mean. Such a ratio has no bounds."""
    feature = outcomes.received if received else outcomes.attitudes
    return {name: binned_shares(feature - feature.mean(), outcomes.survived, edges)[0] for name, edges in bins.items()}


def attitude_chart(caption: str, attitudes: Mapping[str, Any]) -> Chart:
    histograms = {label: np.histogram(values, 50, density=True) for label, values in attitudes.items()}
    series = [Series(label, (edges[1:] + edges[:-1]) / 2, density) for label, (density, edges) in histograms.items()]
    return Chart(caption, "mean attitude G", "density", series)


def history_chart(caption: str, ensembles: Mapping[str, Outcomes]) -> Chart:
    series = [Series.of_means(label, TIMES, o.history.T, "line", bounds=(1, SPECIES)) for label, o in ensembles.items()]
    return Chart(
        f"{caption} Survivors of {SPECIES} species, over time.",
        "time",
        "mean number of survivors",
        series,
        log_x=True,
        log_y=True,
    )


def survival_chart(caption: str, ensembles: Mapping[str, Outcomes], received: bool = False) -> Chart:
    series = []
    for label, outcomes in ensembles.items():
        feature = outcomes.received if received else outcomes.attitudes
        edges = np.linspace(feature.min(), feature.max(), 19)
        series.append(Series.of_shares(label, feature, outcomes.survived, edges, "line"))
    axis = "received attitude R" if received else "mean attitude G"
    return Chart(f"{caption} Who survives to t = 10,000, by the {axis}.", axis, "probability of survival", series)
