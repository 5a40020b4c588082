"""The look that all figures share, and their way out to bytes."""

import io
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from textwrap import fill
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crosscheck.display.text import printable, shortened

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222")
"""From Okabe and Ito's palette, which readers with any common colour blindness can tell apart."""
GREY = "#8a939c"
STABILITY_FILLS = {"stable": "black", "unstable": "white", "neutral": COLOURS[4], "undetermined": GREY}

_LONGEST_LABEL = 48
_LEGEND: dict[str, Any] = {
    "loc": "lower left",
    "bbox_to_anchor": (0, 1),
    "frameon": False,
    "fontsize": 9,
    "columnspacing": 1.2,
    "handletextpad": 0.5,
}
_STYLE = {
    "axes.spines.right": False,
    "axes.spines.top": False,
    "font.size": 10,
    "svg.fonttype": "none",
    "svg.hashsalt": "crosscheck",
    "text.usetex": False,
}


def literal(text: str) -> str:
    """Dollar signs would start a formula."""
    return printable(text).replace("$", r"\$")


def short_name(name: str) -> str:
    return literal(shortened(name, _LONGEST_LABEL))


def species_label(name: str) -> str:
    return short_name(f"species {name}" if name.isdigit() else name)


def legend(axes: Axes, handles: Sequence[Artist | Any], labels: Sequence[str]) -> None:
    """Above the axes, where it hides nothing."""
    columns = max(1, min(5, 60 // (max(map(len, labels)) + 6)))
    labels = [f" {label}" if label.startswith("_") else label for label in labels]  # or matplotlib drops them
    order = sorted(range(len(labels)), key=lambda k: k % columns)  # matplotlib fills columns, and people read rows
    axes.legend([handles[k] for k in order], [labels[k] for k in order], ncols=columns, **_LEGEND)


def current_axes(axes: Axes | None) -> Axes:
    if axes is not None:
        return axes
    from matplotlib import pyplot  # it picks a backend on import, which pages have no need of

    return pyplot.subplots(layout="constrained")[1]


def picture(draw: Callable[[Axes], object], kind: str = "svg") -> bytes:
    """A figure that cannot be drawn, as of numbers near 1e308, says so. It must not cost the results beside it."""
    try:
        return _rendered(draw, kind)
    except (ValueError, ArithmeticError, TypeError, AttributeError) as error:
        message = f"A figure could not be drawn: {shortened(str(error), 200)}"
    warnings.warn(message, RuntimeWarning, stacklevel=2)
    return _rendered(partial(_draw_text, message), kind)


def _draw_text(text: str, axes: Axes) -> None:
    axes.set_axis_off()
    axes.text(0, 0.5, fill(literal(text), 60))


def _rendered(draw: Callable[[Axes], object], kind: str) -> bytes:
    buffer = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # in an SVG, the reader's own fonts draw the text
        figure = Figure(figsize=(5.4, 3.7), dpi=150, layout="constrained")
        axes = figure.add_subplot()
        draw(axes)
        if key := axes.get_legend():  # a long one must not squeeze the plot
            figure.set_figheight(figure.get_figheight() + key.get_window_extent().height / figure.dpi)
        figure.savefig(
            buffer, format=kind, metadata={"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
        )
    return buffer.getvalue()
