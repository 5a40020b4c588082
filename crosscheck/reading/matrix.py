"""A square table, perhaps with names around it and growth rates beside it."""

from collections.abc import Sequence

from crosscheck.display.text import counted, listed, quoted
from crosscheck.reading import labels
from crosscheck.reading.cells import is_number, is_text
from crosscheck.reading.errors import InputError
from crosscheck.reading.grid import Axis, Grid
from crosscheck.reading.interactions import Interactions
from crosscheck.reading.layout import name_axes
from crosscheck.reading.limits import check_species
from crosscheck.reading.options import Options, Reading
from crosscheck.reading.values import read_entries
from crosscheck.reading.vocabulary import MARGINS, is_quantity, key


def read_matrix(grid: Grid, reading: Reading) -> Interactions:
    if reading.options.where:
        raise grid.error("--where picks rows of a pair list, and this is a matrix.")
    grid = name_axes(grid, reading)
    check_species(min(grid.height, grid.width), grid.table.origin)
    if not grid.height or not grid.width:
        raise _not_square(grid)
    if grid.height > grid.width:
        square, beside = _split_off_columns(grid.transposed(), reading.options)
        square = square.transposed()
    else:
        square, beside = _split_off_columns(grid, reading.options)
    square, species = _align(square, reading)
    warn_of_margins(square, species or (), reading)
    return Interactions(grid.table.origin, read_entries(square, reading), species, beside)


def _split_off_columns(grid: Grid, options: Options) -> tuple[Grid, list[Grid]]:
    """The square part of a grid that may be wider than it is high, and each column left over."""
    surplus = grid.width - grid.height
    if not surplus:
        return grid, []
    extra = _extra_columns(grid, options)
    if len(extra) != surplus:
        raise _not_square(grid)
    square = grid.select_columns(j for j in range(grid.width) if j not in extra)
    return square, [grid.select_columns([j]) for j in extra]


def _extra_columns(grid: Grid, options: Options) -> list[int]:
    """The columns known to be no species. Another may be a species whose row was lost."""
    headings = grid.columns.names or ()
    surplus = grid.width - grid.height
    strangers = labels.unmatched(headings, grid.rows.names or ())
    asked = [j for j in strangers if headings[j] in (options.growth_column, options.capacity_column)]
    if asked and len(strangers) == surplus:
        return strangers
    if len(asked) == surplus:
        return asked
    return [j for j in strangers if j in asked or is_quantity(headings[j]) or _is_wording(grid.column(j))]


def _is_wording(cells: Sequence[str]) -> bool:
    return any(map(is_text, cells)) and not any(map(is_number, cells))


def _not_square(grid: Grid) -> InputError:
    rows, columns = sorted((grid.rows, grid.columns), key=lambda axis: axis.noun != "row")
    labels.check_names(grid, rows)
    labels.check_names(grid, columns)
    return grid.error(
        f"the matrix is not square: its values fill {counted(len(rows), 'row')} "
        f"and {counted(len(columns), 'column')}. {_remedy(*sorted((rows, columns), key=len))}"
    )


def _remedy(short: Axis, long: Axis) -> str:
    noun = long.noun
    if long.names is None:
        return (
            f"If the first {noun} holds names, give --names {'both' if short.names else short.noun + 's'}. "
            f"If a {noun} holds growth rates, name it 'growth'. For a pair list, give --pairs."
        )
    strangers = labels.unmatched(long.names, short.names or ())
    places = ", ".join(long.place(k) for k in strangers[:6])
    cause = f"No {short.noun} matches {places}." if short.names and places else f"The {noun}s are {listed(long.names)}."
    return f"{cause} If one holds growth rates, give --growth-column NAME. For a pair list, give --pairs."


def _align(grid: Grid, reading: Reading) -> tuple[Grid, Sequence[str] | None]:
    """The grid with its columns in the order of its rows, and the names of the species."""
    labels.check_names(grid, grid.rows)
    labels.check_names(grid, grid.columns)
    rows, columns = grid.rows.names, grid.columns.names
    if rows is None or columns is None:
        return grid, rows or columns
    if order := labels.match(rows, columns):
        if order != sorted(order):
            reading.note("Order: the columns were matched to the rows by name")
        return grid.select_columns(order), rows
    if labels.go_by_position(rows, columns):
        reading.note("Order: rows and columns were matched by position, as one side is only numbered")
        return grid, next((names for names in (rows, columns) if not labels.are_placeholders(names)), None)
    i, j = labels.unmatched(rows, columns)[0], labels.unmatched(columns, rows)[0]
    raise grid.error(
        f"the names do not match: no {grid.columns.noun} is named like {grid.rows.place(i)}, and no "
        f"{grid.rows.noun} like {grid.columns.place(j)}. Spell them alike, or remove the names on one side."
    )


def warn_of_margins(grid: Grid, species: Sequence[str], reading: Reading) -> None:
    for name in species:
        if key(name) in MARGINS:
            reading.warn(f"{grid.table.origin}: {quoted(name)} was read as a species. If it is none, remove it.")
