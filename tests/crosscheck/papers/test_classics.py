"""The classic claims are the test of the public interface. Their verdicts are tested with the catalogue."""

import ast
import re
from importlib import import_module
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from crosscheck import Chart, Series
from crosscheck.display.figures.charts import draw_chart
from crosscheck.papers import classic

PACKAGES = ("theory", "numerics", "crosscheck")


def names_used(source):
    """As pairs of owner and name."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom):
            yield from ((node.module, alias.name) for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.rpartition(".")[::2] for alias in node.names)
        elif isinstance(node, ast.Attribute):
            yield ast.unparse(node.value), node.attr


def is_public(owner, name):
    if owner in PACKAGES:
        return name in import_module(owner).__all__
    is_submodule = re.fullmatch(rf"({'|'.join(PACKAGES)})(\.[a-z_]+)+", owner)
    return not name.startswith("_") and (not is_submodule or owner.startswith(classic.__name__))


@pytest.mark.parametrize("file", sorted(Path(classic.__file__).parent.glob("*.py")), ids=lambda file: file.name)
def test_the_classic_claims_use_only_public_names(file):
    assert [used for used in names_used(file.read_text(encoding="utf-8")) if not is_public(*used)] == []


@pytest.mark.parametrize(
    "source", ["from theory.entries import exact", "import numerics.system", "theory.entries", "model._system"]
)
def test_a_private_name_is_noticed(source):
    assert not all(is_public(*used) for used in names_used(source))


def test_series_with_one_label_share_a_colour_and_an_entry_of_the_legend():
    axes = Figure().add_subplot()
    draw_chart(Chart("", "x", "y", [Series(label, [0, 1], [0, 1]) for label in ("a", "b", "a", "", "")]), axes)
    first, again, *others = (line.get_color() for line in axes.lines)
    assert first == again
    assert len({first, *others}) == 4
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["a", "b"]
