"""The invasion graph, with the communities in rows by their size."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from crosscheck.analysis.models import Model, NamedModel
from crosscheck.figures.canvas import GREY, STABILITY_FILLS, current_axes, legend, short_name

MOST_NODES = 24
_LONGEST_LABEL = 12


def plot_invasion_graph(model: Model, ax: Axes | None = None, *, species: Sequence[str] | None = None) -> Axes:
    """Which isolated equilibrium may follow which. Species are numbered, with a key, where their names are long."""
    named = NamedModel.of(model, species)
    graph, axes = named.exact.invasion_graph(), current_axes(ax)
    rows = [list(row) for _, row in groupby(graph, key=len)]
    places = {node: ((k + 0.5) / len(row), len(node)) for row in rows for k, node in enumerate(row)}
    for source, targets in graph.items():
        for target in targets:
            bend = 0.0 if abs(len(source) - len(target)) == 1 else 0.25
            style: dict[str, Any] = {
                "arrowstyle": "-|>",
                "connectionstyle": f"arc3,rad={bend}",
                "shrinkA": 7,
                "shrinkB": 7,
            }
            axes.add_patch(FancyArrowPatch(places[source], places[target], color=GREY, mutation_scale=11, **style))
    spelled = max(len(named.names(node)) for node in graph) <= _LONGEST_LABEL * 4 // max(map(len, rows))
    handles = {}
    for record in (record for record in named.exact.equilibria() if record.support in places):
        place, fill = places[record.support], STABILITY_FILLS[record.stability]
        handles[str(record.stability)] = axes.scatter(*place, s=90, facecolor=fill, edgecolor="black", zorder=3)
        label = named.names(record.support) if spelled or not record.support else ",".join(map(str, record.support))
        backing = {"facecolor": "white", "alpha": 0.8, "edgecolor": "none", "pad": 1}
        axes.annotate(
            short_name(label), place, (9, 0), textcoords="offset points", va="center", fontsize=9, bbox=backing
        )
    legend(axes, list(handles.values()), list(handles))
    key = [f"{i}: {short_name(name)}" for i, name in enumerate(named.species) if name != str(i) and not spelled]
    axes.set(xlim=(0, 1.1), xticks=[], yticks=sorted(set(map(len, graph))), ylabel="species present")
    axes.set_xlabel("   ".join(key), fontsize=8, wrap=True)
    axes.spines["bottom"].set_visible(False)
    axes.margins(y=0.15)
    return axes
