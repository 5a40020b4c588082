"""One column of numbers: the traits of an invader-driven replicator."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from crosscheck.reading import labels
from crosscheck.reading.cells import is_text, mostly_text
from crosscheck.reading.grid import Grid
from crosscheck.reading.limits import check_species
from crosscheck.reading.vocabulary import is_quantity


@dataclass(frozen=True)
class TraitMatrix(Sequence[tuple[Fraction, ...]]):
    """The payoffs, a row at a time: a million traits are a small file, but their matrix fits nowhere."""

    traits: tuple[Fraction, ...]

    def __len__(self) -> int:
        return len(self.traits)

    def __getitem__(self, i: Any) -> Any:
        check_species(len(self), "The payoff matrix of these traits")
        if isinstance(i, slice):
            return tuple(self[k] for k in range(len(self))[i])
        row = [self.traits[i]] * len(self)
        row[i] = Fraction(0)
        return tuple(row)


def trait_column(grid: Grid) -> Grid | None:
    """The values with their names, if the grid is one column of two or more, and is not headed as rates."""
    if grid.width > 2 or grid.height < 2 or grid.table.is_keyed or is_quantity(grid.cells[0][-1]):
        return None
    has_corner = grid.width == 2 and not grid.cells[0][0] and grid.height > 2
    column = grid.with_header() if has_corner or _is_heading(grid.cells[0][-1]) else grid
    if column.width == 2 and (has_corner or mostly_text(column.column(0))):
        column = column.with_row_names(0)
    if column.width != 1 or column.height < 2:
        return None
    labels.check_names(column, column.rows)
    return column


def _is_heading(cell: str) -> bool:
    """Words, or a name such as V1. A spoilt number, such as "about 0.9" or #DIV/0!, is a value to refuse."""
    return is_text(cell) and not cell.startswith("#") and bool(re.fullmatch(r"\D*|[^\W\d]\w*", cell))
