"""The rows of a sweep as a table, a summary and figures. `results` has the rows for each value of the parameter."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from crosscheck.display.charts import Chart, Series
from crosscheck.display.sections import Section
from crosscheck.ensembles.observables import Row

Results = Mapping[float, Sequence[Row]]


def table(parameter: str, results: Results) -> list[list[Any]]:
    """One estimate a row. A cell is empty where there is no number."""
    cells = [[parameter, value, *row] for value, rows in results.items() for row in rows]
    finite = [[None if isinstance(cell, float) and not math.isfinite(cell) else cell for cell in row] for row in cells]
    return [["parameter", "value", *Row._fields], *finite]


def summary(parameter: str, results: Results) -> Section:
    lines = [
        [f"{value:g}", row.observable, f"{row.estimate:.4g}", f"{row.low:.4g} to {row.high:.4g}"]
        for value, rows in results.items()
        for row in rows
        if not row.by
    ]
    return Section("", header=[parameter, "Observable", "Estimate", "95% interval"], rows=lines)


def charts(parameter: str, results: Results) -> dict[str, Chart]:
    """By a name for its file."""
    made = {}
    if len(results) > 1:
        finals = [
            row._replace(x=value)
            for value, rows in results.items()
            for row in rows
            if row.observable == "final survivors"
        ]
        made["sweep"] = Chart(
            "", parameter, "mean number of survivors", [_series("", sorted(finals, key=lambda row: row.x or 0))]
        )
    for observable, by in dict.fromkeys(
        (row.observable, row.by) for rows in results.values() for row in rows if row.by
    ):
        series = [
            _series(f"{parameter} = {value:g}", [row for row in rows if (row.observable, row.by) == (observable, by)])
            for value, rows in results.items()
        ]
        made[f"{observable} by {by}".replace(" ", "-")] = Chart("", by, observable, series, log_x=by == "time")
    return made


def _series(label: str, rows: Sequence[Row]) -> Series:
    x: list[Any] = [row.x for row in rows]
    return Series(label, x, [row.estimate for row in rows], "joined", [(row.low, row.high) for row in rows])
