"""The exact numbers in a grid, with its gaps counted and its decimal mark settled."""

from fractions import Fraction

from crosscheck.display.text import counted, quoted
from crosscheck.reading.cells import CellError, doubtful_mark, is_dumped_double, is_gap, parse_number
from crosscheck.reading.grid import Grid
from crosscheck.reading.options import DecimalMark, Reading
from crosscheck.reading.table import Table

_MARKS = {"point": ".", "comma": ","}


def read_entries(grid: Grid, reading: Reading) -> list[list[Fraction]]:
    """The numbers of a matrix, whose gaps --fill may close."""
    fill = reading.options.fill
    gaps = sum(sum(map(is_gap, row)) for row in grid.cells)
    if gaps and fill is None:
        raise grid.error(
            f"{counted(gaps, 'missing cell')}, the first at {grid.place(*_first_gap(grid))}. "
            "Give --fill NUMBER to put one value, such as 0, in every gap."
        )
    if gaps:
        reading.note(f"Filled: {counted(gaps, 'missing cell')} with {fill}")
    _note_notation(grid, reading)
    return [[_value(grid, i, j, reading) for j in range(grid.width)] for i in range(grid.height)]


def read_column(grid: Grid, reading: Reading) -> list[Fraction]:
    """Growth rates or capacities, for which no one value can stand in."""
    if any(map(is_gap, grid.column(0))):
        raise grid.cell_error(*_first_gap(grid), "the value is missing. Write it in: --fill is for the matrix.")
    _note_notation(grid, reading)
    return [_value(grid, i, 0, reading) for i in range(grid.height)]


def _first_gap(grid: Grid) -> tuple[int, int]:
    return next((i, j) for i, row in enumerate(grid.cells) for j, cell in enumerate(row) if is_gap(cell))


def _note_notation(grid: Grid, reading: Reading) -> None:
    if all(map(is_dumped_double, grid.cells[0])):
        reading.note("Numbers: doubles written out in full, each read as the shortest decimal that gives it")
    if "," in grid.table.decimal_marks:
        reading.note(f"Numbers: {grid.table.origin} has decimal commas")


def _value(grid: Grid, i: int, j: int, reading: Reading) -> Fraction:
    cell = grid.cells[i][j]
    try:
        mark = doubtful_mark(cell)
        if mark and not _is_decimal_mark(mark, grid.table, reading.options.decimal):
            return parse_number(cell.replace(mark, ""))
        return parse_number(cell)
    except CellError as error:
        if reading.options.fill is not None and is_gap(cell):
            return reading.options.fill
        raise grid.cell_error(i, j, f"{quoted(cell)} {error}.") from None


def _is_decimal_mark(mark: str, table: Table, stated: DecimalMark | None) -> bool:
    """Settle 1,234 by the other cells, the option or the separator. Thousands are never a guess."""
    proved = table.decimal_marks
    if mark == "." and (table.delimiter is None or (table.delimiter != ";" and "," not in proved)):
        return True
    if proved == {mark}:
        return True
    if stated:
        return _MARKS[stated] == mark
    if mark == "," and table.delimiter == ";" and not proved:
        return True
    raise CellError(f"may have a decimal mark or a thousands mark in '{mark}'. Give --decimal point or comma")
