"""Abundances against time."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

import numerics
from crosscheck.display.figures.canvas import COLOURS, GREY, current_axes, legend, species_label


def plot_time_series(
    run: numerics.Run, ax: Axes | None = None, *, species: Sequence[str] | None = None, log: bool = False
) -> Axes:
    """One line for each species of a single run. The seven most abundant are named, and the others are grey."""
    if run.states.ndim != 2:
        raise ValueError("this run is a batch; simulate one system from one start")
    count = run.states.shape[1]
    names = [species_label(str(name)) for name in (range(count) if species is None else species)]
    if len(names) != count:
        raise ValueError(f"the run has {count} species; give that many names")
    axes, values = current_axes(ax), run.log_states / np.log(10) if log else run.states
    leading = sorted(np.argsort(-np.nansum(run.states / len(run.times), axis=0), kind="stable")[: len(COLOURS)])
    others = (
        axes.plot(run.times, np.delete(values, leading, axis=1), color=GREY, linewidth=0.6)
        if count > len(leading)
        else []
    )
    lines = [
        axes.plot(run.times, values[:, i], color=c, linewidth=1.3)[0] for i, c in zip(leading, COLOURS, strict=False)
    ]
    legend(axes, lines + others[:1], [names[i] for i in leading] + [f"{len(others)} more species"] * bool(others))
    axes.set(xlabel="time", ylabel="log10 of abundance" if log else "abundance")
    return axes
