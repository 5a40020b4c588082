"""The invasion graph, with the communities in rows by their size."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Patch

from crosscheck.analysis.model import Model, NamedModel
from crosscheck.display.figures.canvas import GREY, STABILITY_FILLS, current_axes, legend, short_name

_CHARACTERS_IN_A_ROW = 54
_MOST_NODES, _MOST_ARROWS = 16, 40


def plot_invasion_graph(model: Model, ax: Axes | None = None, *, species: Sequence[str] | None = None) -> Axes:
    """Which isolated equilibrium may follow which. Species are numbered, with a key, where their names are long."""
    named = NamedModel.of(model, species)
    graph, axes = named.exact.invasion_graph(), current_axes(ax)
    rows = [list(row) for _, row in groupby(graph, key=len)]
    places = {node: ((k + 0.5) / len(row), len(node)) for row in rows for k, node in enumerate(row)}
    spelled = max(len(named.names(node)) for node in graph) * max(map(len, rows)) <= _CHARACTERS_IN_A_ROW
    labels = {record.support: record.stability for record in named.exact.equilibria() if record.support in graph}
    boxes = {
        node: _box(axes, places[node], named.names(node) if spelled or not node else ",".join(map(str, node)), label)
        for node, label in labels.items()
    }
    for source, targets in graph.items():
        # The graph is defined by invasion rates alone, but no orbit leaves an equilibrium that is stable.
        for target in targets if labels[source] != "stable" else ():
            arrow = {"arrowstyle": "-|>", "color": GREY, "patchA": boxes[source], "patchB": boxes[target]}
            arrow["connectionstyle"] = f"arc3,rad={0 if abs(len(source) - len(target)) == 1 else 0.3}"
            axes.annotate("", places[target], places[source], arrowprops=arrow, zorder=2)
    shown = list(dict.fromkeys(labels.values()))
    legend(axes, [Patch(facecolor=STABILITY_FILLS[label], edgecolor="black") for label in shown], shown)
    key = [f"{i}: {short_name(name)}" for i, name in enumerate(named.species) if name != str(i) and not spelled]
    axes.set(xlim=(0, 1), xticks=[], yticks=sorted(set(map(len, graph))), ylabel="species present")
    axes.set_xlabel(";  ".join(key), fontsize=8, wrap=True)
    axes.spines[["bottom", "top", "right"]].set_visible(False)
    axes.set_ylim(len(rows[0][0]) - 0.5, len(rows[-1][0]) + 0.4)
    return axes


def is_legible(model: NamedModel) -> bool:
    if not 1 < sum(not record.dimension for record in model.exact.equilibria()) <= _MOST_NODES:
        return False
    return sum(map(len, model.exact.invasion_graph().values())) <= _MOST_ARROWS


def _box(axes: Axes, place: tuple[float, float], text: str, stability: str) -> Any:
    frame = {"boxstyle": "round", "facecolor": STABILITY_FILLS[stability], "edgecolor": "black"}
    ink = "white" if stability == "stable" else "black"
    return axes.text(
        *place, short_name(text), ha="center", va="center", color=ink, fontsize=9, bbox=frame
    ).get_bbox_patch()
