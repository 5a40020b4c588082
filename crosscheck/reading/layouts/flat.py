"""A Lotka-Volterra model as the one vector that an optimiser fits: each growth rate, then its row of the matrix."""

from dataclasses import replace
from functools import partial
from math import isqrt

from crosscheck.display.text import counted
from crosscheck.reading.account import Account
from crosscheck.reading.layouts.fit import Evidence, Fit, Interactions, Misfit
from crosscheck.reading.options import Options
from crosscheck.reading.tables.cells import is_text
from crosscheck.reading.tables.grid import Grid
from crosscheck.reading.tables.values import read_column
from crosscheck.reading.tables.vocabulary import TRAITS, is_quantity, key


def recognise(grid: Grid, options: Options) -> Fit | Misfit:
    if min(grid.height, grid.width) > 1:
        return Misfit("a flat model is one row or one column of values, without names.")
    column = grid if grid.width == 1 else grid.transposed()
    if is_text(heading := column.cells[0][0]):
        if key(heading) in TRAITS or is_quantity(heading):
            return Misfit("its heading says that this is not a whole model.")
        column = column.with_header()
    size = isqrt(column.height)
    if size < 2 or column.height != size * (size + 1):
        return Misfit(f"a flat model has n(n+1) values (6, 12, 20, ...), and this has {column.height:,}.")
    return Fit(Evidence.CHANCE, partial(_read, column, size))


def _read(column: Grid, size: int, account: Account) -> Interactions:
    origin = column.table.origin
    account.options.limit.check(size, origin)
    starts = range(0, column.height, size + 1)
    rows = [read_column(column.select_rows(range(start + 1, start + 1 + size)), account) for start in starts]
    rates = replace(column.select_rows(starts), columns=replace(column.columns, names=["growth"]))
    account.note(f"Layout: {counted(column.height, 'value')}, each growth rate followed by its row of the matrix")
    if len({row[i] < 0 for i, row in enumerate(rows)}) > 1:
        account.warn(f"{origin}: the diagonal has mixed signs. Check that each growth rate is followed by its row.")
    return Interactions(origin, rows, None, [rates])
