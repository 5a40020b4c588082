"""The standard observables of one ensemble, as rows of estimates."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.special import logsumexp

from crosscheck.claims.charts import FIGURE_ERROR
from crosscheck.claims.pooling import binned_shares
from crosscheck.claims.samples import ANYTHING, Average, Count, Sample
from crosscheck.sweeps.settings import Settings
from numerics import Realizations

_BINS = 12


class Row(NamedTuple):
    observable: str
    by: str
    """What `x` is; empty for a single number."""
    x: float | None
    estimate: float
    low: float
    high: float
    samples: int


def observe(settings: Settings, samples: int, times: Any, seed: int, workers: int | None) -> list[Row]:
    competitive = settings.kind == "competitive"
    features = (
        {"initial density": lambda chunk: chunk.starts, "initial slope": Realizations.initial_slopes}
        if competitive
        else {"mean attitude": Realizations.mean_attitudes, "received attitude": Realizations.received_attitudes}
    )
    observables = {
        "survivors": lambda chunk: chunk.survivors(settings.threshold),
        "survived": lambda chunk: chunk.survived(settings.threshold)[:, -1],
        # The total itself may have no mean: a lone species reaches 1 / kappa.
        "total density": lambda chunk: logsumexp(chunk.run.log_states, axis=-1) / np.log(10),
        "stationary": Realizations.is_stationary,
        "pseudo-extinction": lambda chunk: np.minimum(chunk.pseudo_extinctions(), 1),
        "failed": lambda chunk: ~chunk.run.ok,
        **features,
    }
    simulate = {name: getattr(settings, name) for name in ("tolerance", "extinction_threshold", "rk2_step")}
    data = settings.ensemble().observe(observables, samples, times, seed=seed, workers=workers, **simulate)
    rows = list(_survivors(data["survivors"], times, settings.species))
    rows += [
        _row(f"{name} share", "", None, Count.of(data[name])) for name in ("stationary", "pseudo-extinction", "failed")
    ]
    if competitive:
        rows += _over_time("log10 of total density", data["total density"], times)
    return rows + [row for name in features for row in _survival(name, data[name], data["survived"])]


def _survivors(history: Any, times: Any, species: int) -> Iterator[Row]:
    final = history[:, -1]
    yield _row("final survivors", "", None, Average.of(final, (0, species)))
    yield from _over_time("survivors", history, times, (0, species))
    known = final[~np.isnan(final)].astype(int)
    for count in range(known.min(), known.max() + 1) if len(known) else ():
        yield _row("share of runs", "survivors", count, Count.of(np.where(np.isnan(final), np.nan, final == count)))


def _over_time(name: str, history: Any, times: Any, bounds: tuple[float, float] = ANYTHING) -> list[Row]:
    return [
        _row(name, "time", float(t), Average.of(values, bounds)) for t, values in zip(times, history.T, strict=True)
    ]


def _survival(name: str, feature: Any, survived: Any) -> Iterator[Row]:
    edges = np.unique(np.linspace(feature.min(), np.nextafter(feature.max(), np.inf), _BINS + 1))
    for low, high, shares in zip(edges, edges[1:], binned_shares(feature, survived, edges), strict=False):
        if not np.isnan(shares).all():
            row = _row("survival probability", name, float(low + high) / 2, Average.of(shares))
            yield row._replace(low=max(row.low, 0.0), high=min(row.high, 1.0))


def _row(observable: str, by: str, x: float | None, sample: Sample) -> Row:
    return Row(observable, by, x, sample.estimate, *sample.interval(FIGURE_ERROR), sample.size)
