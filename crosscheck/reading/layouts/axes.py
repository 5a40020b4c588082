"""Which rows and columns of a matrix hold its names, which may look like numbers."""

from collections.abc import Sequence
from dataclasses import replace

from crosscheck.reading.account import Account
from crosscheck.reading.options import Names, Options
from crosscheck.reading.tables.cells import filled, is_gap, is_number, is_text, is_whole, mostly_text
from crosscheck.reading.tables.grid import Grid
from crosscheck.reading.tables.labels import are_placeholders, counts_from, is_index, unmatched
from crosscheck.reading.tables.vocabulary import SPECIES, is_quantity, key


def name_axes(grid: Grid, account: Account) -> Grid:
    """The grid's values alone, with the names of its rows and columns set aside."""
    stated = account.options.names
    if grid.table.is_keyed:
        return _name_keyed(grid, stated)
    if stated or grid.table.is_array:
        return grid.with_names(stated or "none")
    if names_below(grid, account.options):
        return _name_from_below(grid)
    if _has_index_before_names(grid):
        grid = grid.select_columns(range(1, grid.width))
    if j := _names_further_right(grid):
        return grid.with_header().with_row_names(j)
    return grid.with_names(_find_names(grid, account))


def names_below(grid: Grid, options: Options) -> bool:
    """Whether the last row names the columns of the species, and no others."""
    names = filled(grid.cells[-1])
    if options.names or grid.table.is_array or len(set(names)) < 2 or not all(map(is_text, names)):
        return False
    if grid.cells[-1][0]:
        return len(names) == grid.width == grid.height - 1 and all(map(is_number, grid.cells[0]))
    return not unmatched(names, grid.column(0))


def _name_from_below(grid: Grid) -> Grid:
    body, below = grid.select_rows(range(grid.height - 1)), grid.cells[-1]
    if not any(map(is_number, grid.cells[0])):
        body = body.with_header()
    headings = [name or body.columns.name(j) for j, name in enumerate(below)]
    body = replace(body, columns=replace(body.columns, names=headings))
    return body if below[0] else body.with_row_names()


def _name_keyed(grid: Grid, stated: Names | None) -> Grid:
    if stated not in ("rows", "columns"):
        raise grid.error(
            "the outer keys may name the rows of the matrix or, as pandas writes them, its columns. "
            "Give --names rows or --names columns."
        )
    named = grid.with_names("rows" if grid.cells[0][0] else "both")
    return named if stated == "rows" else named.transposed()


def _has_index_before_names(grid: Grid) -> bool:
    heading, *cells = grid.column(0)
    return grid.width > 2 and is_index(heading, cells) and mostly_text(grid.column(1)[1:])


def _names_further_right(grid: Grid) -> int | None:
    """A column of names that is not the first. To pass it over would pair rows and columns by position."""
    if grid.height < 2 or is_text(grid.cells[1][0]) or not mostly_text(grid.cells[0]):
        return None
    words = [j for j, cell in enumerate(grid.cells[1]) if is_text(cell) or key(grid.cells[0][j]) in SPECIES]
    return next((j for j in words if _is_named_in_header(grid, j)), None)


def _is_named_in_header(grid: Grid, j: int) -> bool:
    names = grid.column(j)[1:]
    return 2 * len(unmatched(names, grid.cells[0])) <= len(names)


def _find_names(grid: Grid, account: Account) -> Names:
    corner, top, left = grid.cells[0][0], grid.cells[0][1:], grid.column(0)[1:]
    if not top or not left:
        return "none" if not is_text(corner) else "rows" if top else "columns"
    if not is_number(corner) and _echo_each_other(top, left):
        return _names_around_corner(grid)
    # In a square of numbers, a word or two are more likely slips than names.
    are_names = mostly_text if grid.height == grid.width else _any_text
    on_top, on_left = are_names(top), are_names(left)
    if on_top and on_left:
        return "both"
    if on_top:
        return "both" if _heads_names(grid) else "columns"
    if on_left:
        return "both" if _heads_names(grid.transposed()) else "rows"
    return _names_among_numbers(grid, account)


def _any_text(cells: Sequence[str]) -> bool:
    return any(map(is_text, cells))


def _echo_each_other(top: Sequence[str], left: Sequence[str]) -> bool:
    fewer, more = sorted((top, left), key=len)
    return len(set(fewer)) == len(fewer) and not all(map(is_gap, fewer)) and not unmatched(fewer, more)


def _heads_names(grid: Grid) -> bool:
    """Whether the corner says that the numbers below it are names. X may also be the first species."""
    corner, *below = grid.column(0)
    has_room = grid.width - sum(map(is_quantity, grid.cells[0])) >= grid.height
    return not corner or (has_room and (key(corner) in SPECIES or is_index(corner, below)))


def _names_around_corner(grid: Grid) -> Names:
    """A symmetric matrix with a gap or a slip in its first entry looks like one with numbers for names."""
    corner, *top = grid.cells[0]
    diagonal = [grid.cells[k][k] for k in range(min(grid.height, grid.width))]
    are_codes = len(top) > 1 and all(map(is_whole, top))
    is_missing = is_gap(corner) and (bool(corner) or all(map(is_gap, diagonal)))
    if all(map(is_number, top)) and key(corner) not in SPECIES and (is_missing or not are_codes):
        raise grid.cell_error(
            0,
            0,
            "this may be a missing value or the corner between names. Give --names none or --names both.",
        )
    return "both"


def _names_among_numbers(grid: Grid, account: Account) -> Names:
    corner, top, left = grid.cells[0][0], grid.cells[0][1:], grid.column(0)[1:]
    if not corner and min(len(top), len(left)) > 1 and are_placeholders(top) and are_placeholders(left):
        return "both"
    if grid.height == grid.width + 1 and _is_counting_header(grid, account):
        return "columns"
    if grid.width == grid.height + 1 and _is_counting_header(grid.transposed(), account):
        return "rows"
    if len(top) > 1 and all(map(is_whole, top)) and _echo_each_other(top, left) and _has_fractions(grid):
        account.warn(
            f"{grid.table.origin}: the first row and column were read as values, but look like names. "
            "If they are, give --names both."
        )
    return "none"


def _is_counting_header(grid: Grid, account: Account) -> bool:
    """Whether a surplus first row is pandas' 0, 1, 2. A bare 0, 1 above integers is too slight a sign."""
    first = grid.cells[0]
    if is_text(first[0]) and grid.width > 1:
        return True
    if not counts_from(0, first) or not (grid.width > 2 or _has_fractions(grid)):
        return False
    account.warn(f"{grid.table.origin}: {grid.rows.place(0)} counts from 0, and was read as names.")
    return True


def _has_fractions(grid: Grid) -> bool:
    return any(mark in cell for row in grid.cells for cell in row for mark in ".,/")
