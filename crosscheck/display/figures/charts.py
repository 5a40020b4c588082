"""A `Chart` on matplotlib's axes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from crosscheck.display.charts import Chart, Series
from crosscheck.display.figures.canvas import COLOURS, GREY, legend, literal

_MARKERS = "osD^v"
_STROKES = ("-", "-.", ":")
_FEW_POINTS = 200


def draw_chart(chart: Chart, axes: Axes) -> None:
    groups: dict[str | int, list[Series]] = {}
    for place, series in enumerate(chart.series):
        groups.setdefault(series.label or place, []).append(series)
    handles = {label: tuple(_draw_series(s, axes, k) for s in groups[label]) for k, label in enumerate(groups)}
    axes.set(xlabel=literal(chart.x_label), ylabel=literal(chart.y_label))
    axes.set(xscale="log" if chart.log_x else "linear", yscale="log" if chart.log_y else "linear")
    for axis in (axes.xaxis, axes.yaxis):
        _plain_ticks(axis)
    if not chart.log_x and all(np.asarray(series.x).dtype.kind == "i" for series in chart.series):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if labels := [label for label in handles if isinstance(label, str)]:
        legend(axes, [handles[label] for label in labels], [literal(label) for label in labels])


def _plain_ticks(axis: Axis) -> None:
    """Over a few decades, 2, 5 and 10 read better than powers. Within one, they would be too few."""
    low, high = axis.get_view_interval()
    if axis.get_scale() == "log" and high < 1000 * low:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high > 10 * low else MaxNLocator(6, steps=[1, 2, 5, 10]))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter(NullFormatter())


def _draw_series(series: Series, axes: Axes, k: int) -> Any:
    """When the colours run out, the stroke changes. A dashed line with no label is only a guide."""
    colour = GREY if series.style == "dashed" and not series.label else COLOURS[k % len(COLOURS)]
    marker, stroke = _MARKERS[k % len(_MARKERS)], _STROKES[k // len(COLOURS) % len(_STROKES)]
    x, y = np.asarray(series.x), np.asarray(series.y, dtype=float)
    if series.style == "cloud":
        dots: dict[str, Any] = {"s": 7, "rasterized": True} if x.size > _FEW_POINTS else {"s": 24, "zorder": 3}
        return axes.scatter(x, y, color=colour, marker=marker, alpha=0.7, linewidths=0, **dots)
    ends = np.array([y, y] if series.intervals is None else np.reshape(series.intervals, (-1, 2)).T)
    low, high = np.where(np.isfinite(ends), ends, np.nan)
    if series.style in ("line", "dashed"):
        if series.intervals is not None:
            axes.fill_between(x, low, high, color=colour, alpha=0.2, linewidth=0)
        return axes.plot(x, y, color=colour, linestyle="--" if series.style == "dashed" else stroke, linewidth=1.4)[0]
    axes.vlines(x, low, high, color=colour, linewidth=1)
    joined = stroke if series.style == "joined" else "none"
    return axes.plot(x, y, color=colour, marker=marker, markersize=4, linestyle=joined, linewidth=1)[0]
