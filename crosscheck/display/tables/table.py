"""From a result, or a collection of results, to one table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum
from typing import Any

import numpy as np

import numerics
import theory
from crosscheck.display.tables.columns import Block, Species, block
from crosscheck.display.tables.preview import Table


def table(results: object, *, species: Sequence[str] | None = None) -> dict[str, list[Any]]:
    """A result, or a list of results, as a dictionary of columns: `pandas.DataFrame(crosscheck.table(run))`.

    It prints as a table. Each species has a column, x0, x1, ... unless `species` or an analysis names them.
    Exact numbers become floats. An analysis gives its equilibria, and the systems of a batch are numbered in C order.
    """
    blocks = [_filled(part) for part in _blocks(results, species)]
    columns = Table({name: [] for part in blocks for name in part})
    for part in blocks:
        missing = [None] * max(map(len, part.values()), default=0)
        for name, column in columns.items():
            column += part.get(name, missing)
    return columns


def _blocks(results: object, species: Species) -> Iterator[Block]:
    if hasattr(results, "_blocks_"):  # crosscheck's own results know their rows, as they know their `_repr_html_`
        yield from results._blocks_(species)
        return
    if isinstance(results, theory.Derivation):
        results = results.steps
    elif isinstance(results, Mapping) and all(isinstance(key, numerics.Evolution) for key in results):
        results = results.values()
    if isinstance(results, Iterable) and not isinstance(results, str | Mapping | np.ndarray):
        for result in results:
            yield from _blocks(result, species)
    else:
        yield block(results, species)
    if isinstance(results, theory.Conditions):
        yield from ({"support": support, "exists": "may hold a continuum"} for support in results.degenerate)


def _filled(part: Block) -> dict[str, list[Any]]:
    given = {name: values for name, values in part.items() if isinstance(values, list | np.ndarray)}
    rows = max(map(len, given.values()), default=1)
    return {name: _plain(values if name in given else [values] * rows) for name, values in part.items()}


def _plain(values: Any) -> list[Any]:
    """Python's own types, which every library of tables and every file format takes."""
    if isinstance(values, np.ndarray):
        return values.tolist()
    return [v.value if isinstance(v, Enum) else v.item() if isinstance(v, np.generic) else v for v in values]
