"""Phase portraits of two or three species."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from crosscheck.analysis.model import Model, NamedModel
from crosscheck.display.figures.canvas import COLOURS, GREY, STABILITY_FILLS, current_axes, legend, species_label
from crosscheck.display.numbers import to_float

SIZES = (2, 3)

Points = NDArray[Any]
_TRIANGLE = np.array([[0, 0], [1, 0], [0.5, np.sqrt(3) / 2]])


def plot_portrait(model: Model, ax: Axes | None = None, *, species: Sequence[str] | None = None) -> Axes:
    """Orbits and equilibria: on a line or a triangle for a replicator, and in the plane for two Lotka-Volterra species.

    Three Lotka-Volterra species are shown by their shares of the total, so their orbits may cross.
    """
    named = NamedModel.of(model, species)
    if len(named.species) not in SIZES:
        raise ValueError(f"the model has {len(named.species)} species, and a portrait has 2 or 3; use plot_time_series")
    axes = current_axes(ax)
    draw = _triangle if len(named.species) == 3 else _phase_line if named.on_simplex else _phase_plane
    _mark_equilibria(axes, named, draw(axes, named))
    return axes


def caption(model: NamedModel) -> str:
    if len(model.species) == 3:
        return (
            "The simplex portrait."
            if model.on_simplex
            else "Orbits and equilibria, by each species' share of the total."
        )
    return "The phase line, with the speed of the flow." if model.on_simplex else "The phase plane."


def _phase_line(axes: Axes, model: NamedModel) -> Callable[[Points], Points]:
    x = np.linspace(0, 1, 201)
    fitness = np.array(model.matrix, dtype=float) @ [x, 1 - x]
    speed = x * (1 - x) * (fitness[0] - fitness[1])
    axes.plot([0, 1], [0, 0], color=GREY, linewidth=1)
    axes.plot(x, speed, color=COLOURS[0])
    for k in np.arange(12, 200, 25):
        if speed[k]:
            _arrow(axes, np.array([x[k], 0]), np.array([x[k] + np.sign(speed[k]) / 100, 0]))
    axes.set(xlabel=f"frequency x of {species_label(model.species[0])}", ylabel="dx/dt")
    axes.margins(0.05, 0.12)
    return lambda states: states * [1, 0]


def _phase_plane(axes: Axes, model: NamedModel) -> Callable[[Points], Points]:
    reach = _reach(model)
    grid = np.meshgrid(*(np.linspace(0, end, 80) for end in reach))
    rates = np.array(model.growth, dtype=float)[:, None, None] + np.tensordot(
        np.array(model.matrix, dtype=float), grid, 1
    )
    (x, y), (dx, dy) = grid, grid * rates
    axes.streamplot(x, y, dx, dy, color=COLOURS[5], linewidth=0.8, density=0.9)
    axes.set(xlabel=species_label(model.species[0]), ylabel=species_label(model.species[1]))
    axes.set(xlim=(-0.03 * reach[0], reach[0]), ylim=(-0.03 * reach[1], reach[1]))
    return lambda states: states


def _triangle(axes: Axes, model: NamedModel) -> Callable[[Points], Points]:
    def project(states: Points) -> Points:
        with np.errstate(invalid="ignore"):  # the origin has no shares, and is left out
            return states / states.sum(axis=-1, keepdims=True) @ _TRIANGLE

    axes.fill(*_TRIANGLE.T, facecolor="none", edgecolor=GREY)
    inside = [(a, b, 11 - a - b) for a in (1, 3, 6, 9) for b in (1, 4, 7, 9) if a + b < 11]
    edges = [np.roll([a, 11 - a, 0], k) for a in (2, 9) for k in range(3)]
    for start in np.array(inside + edges) / 11:
        _orbit(axes, project(_follow(model, start if model.on_simplex else start * _reach(model) / 1.3)))
    for i, (offset, side) in enumerate(((-9, "top"), (-9, "top"), (9, "bottom"))):
        axes.annotate(
            species_label(model.species[i]), _TRIANGLE[i], (0, offset), textcoords="offset points", ha="center", va=side
        )
    axes.set(aspect="equal", xlim=(-0.12, 1.12), ylim=(-0.1, 0.97))
    axes.set_axis_off()
    return project


def _follow(model: NamedModel, start: Points) -> Points:
    rates = np.abs(np.array(model.growth or np.ptp(np.array(model.matrix, dtype=float), axis=0), dtype=float))
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # an orbit that blows up just ends
        return model.numeric.simulate(
            start, np.linspace(0, 100 / (rates.max() or 1), 1000), 1e-6, max_steps=20_000
        ).states


def _orbit(axes: Axes, path: Points) -> None:
    path = path[np.isfinite(path).all(axis=1)]
    axes.plot(*path.T, color=COLOURS[5], linewidth=0.8)
    ahead = np.flatnonzero(np.linalg.norm(path - path[0], axis=1) > 0.04)
    if len(ahead):
        _arrow(axes, path[ahead[0] - 1], path[ahead[0]])


def _arrow(axes: Axes, tail: Points, head: Points) -> None:
    style = {"arrowstyle": "-|>", "color": COLOURS[0], "shrinkA": 0, "shrinkB": 0, "linewidth": 0.8}
    axes.annotate("", tuple(head), tuple(tail), arrowprops=style)


def _mark_equilibria(axes: Axes, model: NamedModel, project: Callable[[Points], Points]) -> None:
    handles: dict[str, Any] = {}
    for record in model.exact.equilibria():
        fill = STABILITY_FILLS[record.stability]
        if record.dimension:
            corners, directions = _floats(record.corners), _floats(record.directions).reshape(-1, len(model.species))
            far = (corners[:, None] + 1e3 * _reach(model).max() * directions).reshape(-1, len(model.species))
            outline = project(np.vstack([corners, far]))
            outline = outline[np.isfinite(outline).all(axis=1)]
            outline = outline[np.argsort(np.arctan2(*(outline - outline.mean(axis=0)).T))]
            (handle,) = axes.fill(
                *outline.T, edgecolor=COLOURS[3], facecolor=(COLOURS[3], 0.2), linewidth=2.5, zorder=3
            )
            handles["continuum of equilibria"] = handle
        else:
            x, y = project(_floats([record.point]))[0]
            handles[str(record.stability)] = axes.scatter(x, y, s=60, facecolor=fill, edgecolor="black", zorder=4)
    legend(axes, list(handles.values()), list(handles))


def _reach(model: NamedModel) -> Points:
    """How far each axis must go to show every equilibrium."""
    states = [state for record in model.exact.equilibria() for state in (record.point, *record.corners)]
    largest = _floats(states).max(axis=0)
    return np.where(largest > 0, largest, largest.max() or 1) * (1.3 if len(states) > 2 else 2.5)


def _floats(states: Sequence[Sequence[Any]]) -> Points:
    return np.array([[to_float(value) for value in state] for state in states])
