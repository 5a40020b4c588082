"""Abundances against time."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

import numerics
from crosscheck.display.figures.canvas import COLOURS, GREY, current_axes, legend, species_label

_STRETCHES = 2000
"""More than a figure has pixels in a row."""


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


def outline(run: numerics.Run) -> numerics.Run:
    """A run that draws as this one does, from the lowest and highest values in each short stretch of its times."""
    reached = np.count_nonzero(~np.isnan(run.log_states[:, 0]))
    if reached <= 4 * _STRETCHES:
        return run
    firsts, logs = np.arange(_STRETCHES) * reached // _STRETCHES, run.log_states[:reached]
    ends = np.stack([np.minimum.reduceat(logs, firsts), np.maximum.reduceat(logs, firsts)], axis=1)
    return replace(run, times=run.times[firsts].repeat(2), log_states=ends.reshape(-1, logs.shape[1]))
