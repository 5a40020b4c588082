"""The figures of claims."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from crosscheck.claims.charts import Chart, Series
from crosscheck.claims.judge import Measurement
from crosscheck.figures.canvas import COLOURS, GREY, legend, literal, short_name


def draw_chart(chart: Chart, axes: Axes) -> None:
    groups: dict[str | int, list[Series]] = {}
    for place, series in enumerate(chart.series):
        groups.setdefault(series.label or place, []).append(series)
    handles = {
        label: tuple(_draw_series(series, axes, colour, marker) for series in group)
        for (label, group), colour, marker in zip(groups.items(), cycle(COLOURS), cycle("osD^v"), strict=False)
    }
    axes.set(xlabel=literal(chart.x_label), ylabel=literal(chart.y_label))
    axes.set(xscale="log" if chart.log_x else "linear", yscale="log" if chart.log_y else "linear")
    for axis in (axes.xaxis, axes.yaxis):
        _plain_ticks(axis)
    if not chart.log_x and all(np.asarray(series.x).dtype.kind == "i" for series in chart.series):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if labels := [label for label in handles if isinstance(label, str)]:
        legend(axes, [handles[label] for label in labels], [literal(label) for label in labels])


def draw_measurements(measurements: Sequence[Measurement], axes: Axes) -> None:
    """For a claim that brings no figure of its own."""
    for row, m in enumerate(measurements):
        axes.barh(row, 2 * m.margin, left=-m.margin, height=0.6, color="#dcebf5")
        axes.plot(np.subtract(m.interval, m.predicted), [row, row], color=COLOURS[0])
        axes.plot(m.estimate - m.predicted, row, "o", color=COLOURS[0])
    axes.axvline(0, color=GREY, linewidth=1)
    axes.set_yticks(range(len(measurements)), [short_name(m.name) for m in measurements])
    axes.set(xlabel="measured minus predicted", ylim=(len(measurements) - 0.3, -0.7))
    axes.use_sticky_edges = False
    axes.xaxis.set_major_locator(MaxNLocator(5))


def _plain_ticks(axis: Axis) -> None:
    """Over a few decades, 2, 5 and 10 read better than powers."""
    low, high = axis.get_view_interval()
    if axis.get_scale() == "log" and high < 1000 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())


def _draw_series(series: Series, axes: Axes, colour: str, marker: str) -> Any:
    x, y = np.asarray(series.x), np.asarray(series.y, dtype=float)
    if series.style == "cloud":
        return axes.scatter(x, y, s=7, color=colour, marker=marker, alpha=0.6, linewidths=0, rasterized=True)
    ends = np.array([y, y] if series.intervals is None else np.reshape(series.intervals, (-1, 2)).T)
    low, high = np.where(np.isfinite(ends), ends, np.nan)
    if series.style in ("line", "dashed"):
        if series.intervals is not None:
            axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
        return axes.plot(x, y, color=colour, linestyle="--" if series.style == "dashed" else "-", linewidth=1.4)[0]
    axes.vlines(x, low, high, color=colour, linewidth=1)
    joined = "-" if series.style == "joined" else "none"
    return axes.plot(x, y, color=colour, marker=marker, markersize=4, linestyle=joined, linewidth=1)[0]
