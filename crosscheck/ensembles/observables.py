"""The standard observables of one ensemble: sums over a chunk, and from all the sums, rows of estimates."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from crosscheck.display.charts import FIGURE_ERROR
from crosscheck.ensembles.settings import Settings
from crosscheck.statistics.moments import averages, binned_share, binned_sums, merged, moments
from crosscheck.statistics.samples import Count, Sample
from numerics import Realizations
from numerics.arguments import Floats

Sums = dict[str, Floats]
Edges = Mapping[str, Floats]

_BINS = 12
_PILOT = 1000
"""The first realizations, whose range the bins span. It must be known before any chunk is summed."""
_SHARES = ("stationary", "pseudo-extinction", "failed")
_DENSITY = "log10 of total density"
_AVERAGED = ("survivors", _DENSITY)


class Row(NamedTuple):
    observable: str
    by: str
    """What `x` is; empty for a single number."""
    x: float | None
    estimate: float
    low: float
    high: float
    samples: int


def bin_edges(settings: Settings, samples: int, seed: int, workers: int | None, client: object) -> Edges:
    """For each feature by which survival is shown."""
    features = _features(settings)

    def extremes(chunk: Realizations) -> list[tuple[float, float]]:
        return [(values.min(), values.max()) for values in (feature(chunk) for feature in features.values())]

    pilot = settings.ensemble().stream(extremes, min(samples, _PILOT), seed=seed, workers=workers, client=client)
    return {
        name: np.unique(np.linspace(ends.min(), np.nextafter(ends.max(), np.inf), _BINS + 1))
        for name, ends in zip(features, np.swapaxes(list(pilot), 0, 1), strict=True)
    }


def summed(settings: Settings, edges: Edges, chunk: Realizations) -> Sums:
    survived = chunk.survived(settings.threshold)
    survivors = survived.sum(axis=-1)
    outcomes = np.array([chunk.is_stationary(), np.minimum(chunk.pseudo_extinctions(), 1), ~chunk.run.ok])
    final = survivors[:, -1]
    sums = {
        "survivors": moments(survivors),
        "histogram": np.bincount(final[~np.isnan(final)].astype(int), minlength=settings.species + 1),
        "shares": np.stack([np.nansum(outcomes, axis=1), np.isnan(outcomes).sum(axis=1)], axis=1),
    }
    if settings.has_densities:  # the total itself may have no mean: a lone species reaches 1 / kappa
        sums[_DENSITY] = moments(logsumexp(chunk.run.log_states, axis=-1) / np.log(10))
    for name, feature in _features(settings).items():
        sums[name] = binned_sums(feature(chunk), survived[:, -1], edges[name])
    return sums


def added(earlier: Sums, later: Sums) -> Sums:
    if not earlier:
        return later
    return {name: (merged if name in _AVERAGED else np.add)(earlier[name], later[name]) for name in later}


def rows(sums: Sums, samples: int, times: Floats, edges: Edges) -> Iterator[Row]:
    histogram = sums["histogram"]
    survivors = list(averages(sums["survivors"], samples, (0, len(histogram) - 1)))
    yield _row("final survivors", "", None, survivors[-1])
    yield from (_row("survivors", "time", t, sample) for t, sample in zip(times.tolist(), survivors, strict=True))
    seen, undecided = np.flatnonzero(histogram), samples - int(histogram.sum())
    for count in range(seen[0], seen[-1] + 1) if len(seen) else ():
        yield _row("share of runs", "survivors", count, Count(int(histogram[count]), undecided, samples))
    for name, (successes, unknown) in zip(_SHARES, sums["shares"], strict=True):
        yield _row(f"{name} share", "", None, Count(int(successes), int(unknown), samples))
    if _DENSITY in sums:
        densities = zip(times.tolist(), averages(sums[_DENSITY], samples), strict=True)
        yield from (_row(_DENSITY, "time", t, sample) for t, sample in densities)
    for name in edges:
        yield from _survival(name, sums[name], edges[name], samples)


def _features(settings: Settings) -> dict[str, Callable[[Realizations], Floats]]:
    if settings.has_densities:
        return {"initial density": lambda chunk: chunk.starts, "initial slope": Realizations.initial_slopes}
    return {"mean attitude": Realizations.mean_attitudes, "received attitude": Realizations.received_attitudes}


def _survival(name: str, bins: Floats, edges: Floats, samples: int) -> Iterator[Row]:
    for low, high, sums in zip(edges, edges[1:], bins, strict=False):
        if share := binned_share(sums, samples):
            row = _row("survival probability", name, float(low + high) / 2, share)
            yield row._replace(low=max(row.low, 0.0), high=min(row.high, 1.0))


def _row(observable: str, by: str, x: float | None, sample: Sample) -> Row:
    return Row(observable, by, x, sample.estimate, *sample.interval(FIGURE_ERROR), sample.size)
