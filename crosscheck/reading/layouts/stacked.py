"""Several matrices in one table, one below another. They are recognised so as to be refused."""

from itertools import groupby

from crosscheck.reading.layouts.fit import Evidence, Fit, Misfit, unreadable
from crosscheck.reading.options import Options
from crosscheck.reading.tables.cells import is_number, is_text
from crosscheck.reading.tables.grid import Grid

_REMEDY = "Put each in a file or a sheet of its own."
_SAMPLE = 100_000  # cells

Columns = tuple[int, ...]


def recognise(grid: Grid, options: Options) -> Fit | Misfit:
    if options.pairs or grid.heads_own_rows():
        return Misfit("this is one table.")
    blocks = _blocks(grid)
    squares = [(columns, rows) for columns, rows in blocks if len(rows) == len(columns) > 1]
    if len(squares) > 1 and len({columns[0] for columns, _ in squares}) == 1:
        first, second = (grid.rows.place(rows[0]) for _, rows in squares[:2])
        what = f"this holds several matrices, one from {first} and another from {second}. {_REMEDY}"
        return unreadable(grid, Evidence.SHAPE, what)
    columns, rows = max(blocks, key=lambda block: len(block[1]), default=((), []))
    if len(rows) > len(columns) > 1 and len(rows) % len(columns) == 0 and _repeats_names(grid, rows, len(columns)):
        return Misfit(f"this holds several matrices, as its names repeat after {len(columns)} rows. {_REMEDY}", True)
    return Misfit("it has one block of numbers.")


def _blocks(grid: Grid) -> list[tuple[Columns, list[int]]]:
    """Runs of adjacent rows that have their numbers in the same columns."""

    def shape(i: int) -> tuple[Columns, int]:
        lines_skipped = grid.rows.numbers[i] - i
        return tuple(j for j, cell in enumerate(grid.cells[i]) if is_number(cell)), lines_skipped

    sample = range(min(grid.height, _SAMPLE // grid.width))
    return [(columns, list(rows)) for (columns, _), rows in groupby(sample, shape)]


def _repeats_names(grid: Grid, rows: list[int], period: int) -> bool:
    for j in range(grid.width):
        names = [grid.cells[i][j] for i in rows]
        if is_text(names[0]) and len(set(names)) == period and names[period:] == names[:-period]:
            return True
    return False
