"""The exact numbers in a grid, with its gaps counted and its decimal mark settled."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from crosscheck.display.text import counted, quoted
from crosscheck.reading.account import Account
from crosscheck.reading.options import DecimalMark
from crosscheck.reading.tables.cells import CellError, doubtful_mark, is_dumped_double, is_gap, parse_number
from crosscheck.reading.tables.grid import Grid
from crosscheck.reading.tables.table import Table

_MARKS = {"point": ".", "comma": ","}


def read_entries(grid: Grid, account: Account) -> list[list[Fraction]]:
    """The numbers of a matrix, whose gaps --fill may close."""
    fill = account.options.fill
    gaps = sum(sum(map(is_gap, row)) for row in grid.cells)
    if gaps and fill is None:
        advice = gap_advice(list(_gaps(grid)), grid.height) if grid.height == grid.width else ""
        raise grid.error(
            f"{counted(gaps, 'missing cell')}, the first at {grid.place(*next(_gaps(grid)))}. "
            + (advice or "If every gap has one value, such as 0, give --fill NUMBER.")
        )
    if gaps:
        account.note(f"Filled: {counted(gaps, 'missing cell')} with {fill}")
    _enter(grid, account)
    return [[_value(grid, i, j, account) for j in range(grid.width)] for i in range(grid.height)]


def read_column(grid: Grid, account: Account) -> list[Fraction]:
    """Growth rates or capacities, for which no one value can stand in."""
    if any(map(is_gap, grid.column(0))):
        raise grid.cell_error(*next(_gaps(grid)), "the value is missing. Write it in: --fill is for the matrix.")
    _enter(grid, account)
    return [_value(grid, i, 0, account) for i in range(grid.height)]


def gap_advice(gaps: Sequence[tuple[int, int]], size: int) -> str:
    """For gaps that were probably left because their values go without saying, and are not 0."""
    if all(i == j for i, j in gaps):
        return "The gaps are effects of species on themselves. If all have one value, give --fill NUMBER."
    mirrored = {(min(gap), max(gap)) for gap in gaps if gap[0] != gap[1]}
    if len(mirrored) == sum(i != j for i, j in gaps) == size * (size - 1) // 2:
        return (
            "Each pair has a value in one direction only. If the other mirrors it, write out both. "
            "If the other has no effect, give --fill 0."
        )
    return ""


def _gaps(grid: Grid) -> Iterator[tuple[int, int]]:
    return ((i, j) for i, row in enumerate(grid.cells) for j, cell in enumerate(row) if is_gap(cell))


def _enter(grid: Grid, account: Account) -> None:
    account.use(grid)
    if all(map(is_dumped_double, grid.cells[0])):
        account.note("Numbers: doubles written out in full, each read as the shortest decimal that gives it")
    if any("," in cell for row in grid.cells for cell in row) and "," in grid.table.decimal_marks:
        account.note(f"Numbers: {grid.table.origin} has decimal commas")


def _value(grid: Grid, i: int, j: int, account: Account) -> Fraction:
    cell = grid.cells[i][j]
    try:
        mark = doubtful_mark(cell)
        if mark and not _is_decimal_mark(mark, grid.table, account.options.decimal):
            return parse_number(cell.replace(mark, ""))
        return parse_number(cell)
    except CellError as error:
        if account.options.fill is not None and is_gap(cell):
            return account.options.fill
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
