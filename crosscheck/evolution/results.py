"""A finished grid as tables, figures and a summary."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np

from crosscheck.display.charts import Chart
from crosscheck.display.sections import Section
from crosscheck.evolution import charts
from crosscheck.evolution.charts import Grid
from crosscheck.evolution.statistics import avalanches, late_means, lifetimes
from crosscheck.storage.files import as_csv, as_json
from crosscheck.storage.provenance import Part, provenance
from numerics import Evolution, History
from numerics.evolution import Census

_RUN = ("setting", "initial_connectivity", "initial_symmetry", "pressure", "tolerance", "run")
_TABLES: dict[str, tuple[Sequence[str], Callable[[History], Iterable[Sequence[Any]]]]] = {
    "runs.csv": (
        ("speciations", "steps", "unsettled", *(f"late_{name}" for name in Census._fields[1:])),
        lambda h: [(h.speciations, h.steps.sum(), np.sum(~h.settled), *late_means(h)[1:])],
    ),
    "census.csv": (Census._fields, lambda history: np.transpose(history.census).tolist()),
    "lifetimes.csv": (("lifetime", "extinct", "censored"), lambda h: np.transpose(lifetimes([h])).tolist()),
    "avalanches.csv": (("extinctions", "count"), lambda h: np.transpose(avalanches([h])[:2]).tolist()),
}
_FIGURES = {
    "size": charts.size,
    "connectivity": charts.connectivity,
    "symmetry": charts.symmetry,
    "mean-fitness": charts.mean_fitness,
    "lifetimes": charts.lifetime_distribution,
    "avalanches": charts.avalanche_distribution,
    "size-distribution": charts.size_distribution,
    "mapped-symmetry": charts.mapped_symmetry,
    "mapped-asi": charts.mapped_asi,
}
FILES = (*_TABLES, "evolve.json")


def contents(grid: Grid, earlier_parts: Iterable[Part]) -> dict[str, str | bytes]:
    from crosscheck.display.figures.canvas import (
        picture,  # matplotlib is slow to load, and a run without files needs none
    )
    from crosscheck.display.figures.charts import draw_chart

    return {
        **{name: as_csv([(*_RUN, *header), *_rows(grid, rows)]) for name, (header, rows) in _TABLES.items()},
        "evolve.json": as_json(provenance("evolve", _settings(grid), earlier_parts=earlier_parts)),
        **{f"{name}.png": picture(partial(draw_chart, chart), "png") for name, chart in _charts(grid)},
    }


def summary(grid: Grid) -> Section:
    rows = []
    for model, histories in grid.items():
        sizes = [late_means(history).size for history in histories]
        spread = f" ({min(sizes):.0f} to {max(sizes):.0f})" if len(sizes) > 1 else ""
        settings = (model.connectivity, model.pressure, model.symmetry, model.tolerance, len(histories))
        unsettled = sum(np.sum(~history.settled) for history in histories)
        rows.append([*(f"{value:g}" for value in settings), f"{np.median(sizes):.0f}{spread}", str(unsettled)])
    footnote = "Species: the mean over the last third of a run; of several runs, the median and the range."
    return Section(
        "", header=["c", "u", "Γ", "Tolerance", "Runs", "Species", "Unsettled"], rows=rows, footnote=footnote
    )


def _rows(grid: Grid, rows: Callable[[History], Iterable[Sequence[Any]]]) -> Iterator[list[Any]]:
    for index, (model, histories) in enumerate(grid.items()):
        for history in histories:
            run = [index, model.connectivity, model.symmetry, model.pressure, model.tolerance, history.realization]
            yield from ([*run, *map(_cell, row)] for row in rows(history))


def _cell(number: float) -> int | float | None:
    """Empty where there is no number."""
    if not math.isfinite(number):
        return None
    return int(number) if number == int(number) else float(number)


def _settings(grid: Grid) -> dict[str, Any]:
    first = next(iter(grid.values()))[0]
    return {
        "settings": [{**asdict(model), "runs": len(histories)} for model, histories in grid.items()],
        "speciations": first.speciations,
        "seed": first.seed,
    }


def _charts(grid: Grid) -> Iterator[tuple[str, Chart]]:
    """One set for each group of models that differ only in symmetry, named for what tells the groups apart."""
    groups: dict[Evolution, dict[Evolution, Sequence[History]]] = {}
    for model, histories in grid.items():
        groups.setdefault(replace(model, symmetry=0), {})[model] = histories
    varying = [name for name in asdict(next(iter(groups))) if len({getattr(key, name) for key in groups}) > 1]
    for key, group in groups.items():
        suffix = "".join(f"_{name}={getattr(key, name)}" for name in varying)
        yield from ((name + suffix, chart(group)) for name, chart in _FIGURES.items())
    if "tolerance" in varying:
        yield "size-by-tolerance", charts.size_by_tolerance(grid)
