"""An analysis as one self-contained page."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from crosscheck.analysis import invasion_graph, portraits
from crosscheck.analysis.answer import fate
from crosscheck.analysis.findings import Findings
from crosscheck.analysis.model import MOST_SPECIES
from crosscheck.analysis.summary import equilibrium_table, summary
from crosscheck.analysis.traits import ranking_chart
from crosscheck.display.figures.canvas import picture
from crosscheck.display.figures.charts import draw_chart
from crosscheck.display.figures.time_series import plot_time_series
from crosscheck.display.pages import render
from crosscheck.display.sections import Section
from crosscheck.storage.provenance import versions
from numerics import Attractor, Kind

_MOST_TIME_SERIES = 4
_MOST_ROWS = 1000
_DECADES_BELOW_THE_START = 10
_EQUATIONS = {
    True: r"\frac{dx_i}{dt} = x_i \left( (A x)_i - x \cdot A x \right)",
    False: r"\frac{dx_i}{dt} = x_i \left( r_i + (A x)_i \right)",
}


def analysis_page(findings: Findings, title: str) -> str:
    model = findings.model
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # the summary names failed orbits
        figures = list(_figures(findings))
    return render(
        "analysis.html",
        versions=versions(),
        title=title,
        equation=_EQUATIONS[model.on_simplex],
        sections=summary(findings),
        figures=figures,
        appendices={
            **({"The model, as it was used": _model_table(findings)} if len(model.species) <= MOST_SPECIES else {}),
            "The equilibria": equilibrium_table(model, findings.equilibria, _MOST_ROWS),
        },
        seed=findings.seed,
    )


def _figures(findings: Findings) -> Iterator[tuple[str, bytes]]:
    model = findings.model
    if model.traits and findings.resistance is not None:
        chart = ranking_chart(model.traits, findings.resistance)
        yield chart.caption, picture(partial(draw_chart, chart))
    if len(model.species) in portraits.SIZES:
        yield portraits.caption(model), picture(partial(portraits.plot_portrait, model.exact, species=model.species))
    if findings.complete and invasion_graph.is_legible(model):
        draw = partial(invasion_graph.plot_invasion_graph, model.exact, species=model.species)
        yield (
            "The invasion graph. An arrow leads from an isolated equilibrium to one that an invasion may bring about.",
            picture(draw),
        )
    for attractor in findings.attractors[:_MOST_TIME_SERIES]:
        yield _time_series(findings, attractor)


def _time_series(findings: Findings, attractor: Attractor) -> tuple[str, bytes]:
    run = findings.model.numeric.simulate(attractor.start, np.linspace(0, _time_to_show(findings, attractor), 1500))
    highest, later = np.nanmax(run.states), np.nan_to_num(run.states[len(run.times) // 20 :]).max()
    explodes = bool(highest > 1e6 * attractor.start.max()) or attractor.kind is Kind.DIVERGENCE
    # A brief, high start would flatten all that follows, and so would the logarithms of species that vanish.
    cropped = not explodes and bool(attractor.support) and 0 < 3 * later < highest
    floor = np.log10(attractor.start.min()) - _DECADES_BELOW_THE_START

    def draw(axes: Axes) -> None:
        plot_time_series(run, axes, species=findings.species, log=explodes)
        if cropped:
            axes.set_ylim(-0.06 * later, 1.3 * later)
        elif explodes and axes.get_ylim()[0] < floor:
            axes.set_ylim(floor, np.log10(highest) + 1)

    caption = f"One orbit. {attractor.share.value:.0%} of the starts {fate(findings, attractor)}."
    return caption + (f" The first peak, at {highest:.3g}, is off the scale." if cropped else ""), picture(draw)


def _time_to_show(findings: Findings, attractor: Attractor) -> float:
    """Long enough to settle, and short enough that single swings can be seen."""
    if attractor.kind is Kind.DIVERGENCE:
        return attractor.time * 0.999
    times = np.geomspace(attractor.time * 1e-12, attractor.time * 0.999, 3000)
    states = np.nan_to_num(findings.model.numeric.simulate(attractor.start, times, tolerance=1e-6).states)
    totals = np.maximum((states[1:] + states[:-1]).sum(axis=1) / 2, 1e-300)
    travelled = np.cumsum(np.abs(np.diff(states, axis=0)).sum(axis=1) / totals)
    return float(min(1.5 * times[np.searchsorted(travelled, min(0.99 * travelled[-1], 12.0))], times[-1]))


def _model_table(findings: Findings) -> Section:
    model = findings.model
    growth = [[f"{float(rate):.10g}"] for rate in model.growth] if model.growth else [[]] * len(model.species)
    return Section(
        "",
        ["Each cell is the effect of its column's species on its row's."],
        ["", *(["growth r"] if model.growth else []), *model.species],
        [
            [name, *rate, *(f"{float(entry):.10g}" for entry in row)]
            for name, rate, row in zip(model.species, growth, model.matrix, strict=True)
        ],
    )
