"""The paper's figures. Each compares models that differ in their symmetry alone."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from crosscheck.display.charts import Chart, Series
from crosscheck.evolution.statistics import Tally, avalanches, late_means, lifetimes, relative_sizes
from numerics import Evolution, History
from numerics.evolution import Census

Grid = Mapping[Evolution, Sequence[History]]

_POINTS_IN_A_CLOUD = 12


def size(grid: Grid, caption: str = "") -> Chart:
    return _course(grid, caption, "number of species", lambda history: history.census.size, log_y=True)


def connectivity(grid: Grid, caption: str = "") -> Chart:
    def measured(history: History) -> Any:
        return np.where(history.census.connectivity > 0, history.census.connectivity, np.nan)

    linked = any(np.isfinite(measured(histories[0])).any() for histories in grid.values())
    return _course(grid, caption, "connectivity", measured, log_y=linked)


def symmetry(grid: Grid, caption: str = "") -> Chart:
    return _course(grid, caption, "symmetry (eq. 5)", lambda history: history.census.symmetry)


def mean_fitness(grid: Grid, caption: str = "") -> Chart:
    return _course(grid, caption, "mean fitness / u", lambda h: h.census.mean_fitness / (h.model.pressure or np.nan))


def lifetime_distribution(grid: Grid, caption: str = "") -> Chart:
    return _tails(grid, caption, "lifetime, in speciations", "share of species that reach it", lifetimes)


def avalanche_distribution(grid: Grid, caption: str = "") -> Chart:
    return _tails(grid, caption, "extinctions in one speciation", "share of speciations that reach it", avalanches)


def size_distribution(grid: Grid, caption: str = "") -> Chart:
    levels = np.linspace(0, 1, 201)
    series = [
        Series(label(model), np.quantile(np.concatenate([relative_sizes(h) for h in histories]), levels), levels)
        for model, histories in grid.items()
    ]
    return Chart(caption, "number of species / its maximum", "share of the time spent below", series)


def mapped_symmetry(grid: Grid, caption: str = "") -> Chart:
    return _mapping(grid, caption, "symmetry", lambda census: (census.symmetry, census.mapped_symmetry))


def mapped_asi(grid: Grid, caption: str = "") -> Chart:
    return _mapping(grid, caption, "ASI", lambda census: (census.asi, census.mapped_asi), log=True)


def size_by_tolerance(grid: Grid, caption: str = "") -> Chart:
    """Here the models differ in their tolerance, and may differ in much else."""
    curves: dict[str, dict[Any, Any]] = {}
    for model, histories in grid.items():
        sizes = [late_means(history).size for history in histories]
        curves.setdefault(f"{full_label(model)}, {model.stopping} rule", {})[model.tolerance] = np.median(sizes)
    series = [
        Series(name, sorted(curve), [curve[x] for x in sorted(curve)], "joined") for name, curve in curves.items()
    ]
    return Chart(
        caption, "tolerance of the stopping rule", "number of species, late in the run", series, log_x=True, log_y=True
    )


def label(model: Evolution) -> str:
    return f"Γ={model.symmetry:g}".replace("-", "−")


def full_label(model: Evolution) -> str:
    return f"c={model.connectivity:g}, u={model.pressure:g}, {label(model)}"


def _course(grid: Grid, caption: str, name: str, measure: Callable[[History], Any], log_y: bool = False) -> Chart:
    """Of the first run only: a mean over runs would hide the fluctuations."""
    series = [Series(label(model), first.census.speciation, measure(first)) for model, (first, *_) in grid.items()]
    return Chart(caption, "speciations", name, series, log_y=log_y)


def _tails(grid: Grid, caption: str, x_label: str, y_label: str, count: Callable[[Sequence[History]], Tally]) -> Chart:
    """On these axes a power law is a straight line."""
    series = []
    for model, histories in grid.items():
        tally = count(histories)
        shown = (tally.values > 0) & (tally.exact > 0)
        # In steps: a slope between two distant values would pass for a power law.
        x, y = np.repeat(np.append(1, tally.values[shown]), 2)[1:-1], np.repeat(tally.share_reaching()[shown], 2)
        series.append(Series(label(model), x, y))
    log = any(np.size(curve.x) for curve in series)
    return Chart(caption, x_label, y_label, series, log_x=log, log_y=log)


def _mapping(grid: Grid, caption: str, name: str, pair: Callable[[Census], Any], log: bool = False) -> Chart:
    clouds = {}
    for model, histories in grid.items():
        points = np.hstack([np.array(pair(h.census))[:, _spread(len(h.census.size))] for h in histories])
        clouds[label(model)] = points[:, (points > (0 if log else -np.inf)).all(axis=0)]
    series = [Series(text, x, y, "points") for text, (x, y) in clouds.items()]
    values = np.hstack(list(clouds.values()))
    if values.size:
        ends = [values.min(), values.max()]
        series.append(Series("unchanged", ends, ends, "dashed"))
    log &= values.size > 0
    return Chart(caption, f"{name} of the replicator matrix", f"{name} of the Lotka-Volterra matrix", series, log, log)


def _spread(censuses: int) -> Any:
    """From a sixth of the way, as the paper's first mapping is, to the end."""
    return np.unique(np.linspace(censuses // 6, censuses - 1, _POINTS_IN_A_CLOUD).astype(int))
