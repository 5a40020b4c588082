"""Lists with one interaction a row, of which MDSINE's parameter table is one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from crosscheck.display.text import counted, listed, quoted
from crosscheck.reading.cells import is_gap, is_number, is_whole, mostly_text
from crosscheck.reading.errors import InputError
from crosscheck.reading.grid import Axis, Grid
from crosscheck.reading.interactions import Interactions
from crosscheck.reading.labels import is_index, lookalikes
from crosscheck.reading.limits import check_species
from crosscheck.reading.options import Options, Reading
from crosscheck.reading.values import read_entries
from crosscheck.reading.vocabulary import SOURCES, TARGETS, VALUES, is_quantity, key

Pair = tuple[str, str]  # the target, then the source, like the indices of a matrix

_SAMPLE = 1_000  # rows that are enough to tell a pair list from a matrix


def is_pair_list(grid: Grid, options: Options) -> bool:
    if options.pairs is not None:
        return True
    if options.names or grid.table.is_array or grid.table.is_keyed or min(grid.width - 1, grid.height) < 2:
        return False
    return _name_columns(grid) is not None


def read_pairs(grid: Grid, reading: Reading) -> Interactions:
    has_header = _has_header(grid, reading.options)
    body = grid.with_header() if has_header else grid
    source, target = _source_and_target(grid, body, reading.options)
    body = _rows_wanted(body, reading)
    value = _value_column(body, source, target, reading.options)
    body, growth = _split_off_growth(body, target, value, reading)
    rows = _rows_by_pair(body, source, target)
    species = _species(body, sorted((source, target)), growth)
    entries = _square(body, rows, read_entries(body.select_columns([value]), reading), species, reading)
    beside = growth + _columns_by_target(body, target, value, reading.options)
    reading.note(f"Layout: a list of {counted(len(rows), 'pair')}, with values in {body.columns.place(value)}")
    columns = body.columns.place(source), body.columns.place(target)
    return Interactions(grid.table.origin, entries, species, beside, columns)


def _name_columns(grid: Grid) -> tuple[int, int] | None:
    """Two columns that seem to hold the names of a pair, whichever of them acts."""
    header, sample = grid.cells[0], grid.select_rows(range(1, min(grid.height, _SAMPLE)))
    if not any(map(is_number, header)) and _are_row_names(header, sample.column(0)):
        return None
    columns = _directed_columns(header) or _wordy_columns(grid, sample) or _columns_before_values(header, sample)
    return columns if columns and all(_are_labels(sample.column(j)) for j in columns) else None


def _are_row_names(header: Sequence[str], first_column: Sequence[str]) -> bool:
    """Donor and recipient may well be two species of a matrix."""
    return len(set(header) & set(first_column)) > 1


def _wordy_columns(grid: Grid, sample: Grid) -> tuple[int, int] | None:
    words = [j for j in range(min(grid.width, 10)) if mostly_text(sample.column(j))]
    for j, k in combinations(words, 2):
        if set(sample.column(j)) & set(grid.column(k)) or grid.width == 3 < grid.height:
            return j, k
    return None


def _columns_before_values(header: Sequence[str], sample: Grid) -> tuple[int, int] | None:
    """Species that are numbered, as in i, j, value."""
    first = int(is_index(header[0], sample.column(0)))
    has_values = any(key(heading) in VALUES for heading in header[first + 2 :])
    return (first, first + 1) if has_values and not mostly_text(sample.column(first)) else None


def _are_labels(cells: Sequence[str]) -> bool:
    return mostly_text(cells) or all(is_whole(cell) or not is_number(cell) for cell in cells)


def _directed_columns(header: Sequence[str]) -> tuple[int, int] | None:
    sources = [j for j, heading in enumerate(header) if key(heading) in SOURCES]
    targets = [j for j, heading in enumerate(header) if key(heading) in TARGETS]
    return (sources[0], targets[0]) if len(sources) == len(targets) == 1 else None


def _has_header(grid: Grid, options: Options) -> bool:
    if options.names:
        return options.names in ("columns", "both")
    first = grid.cells[0]
    # pandas heads the values of a stacked table with 0, so a header may have a number in it.
    if _directed_columns(first) or any(name in first and not is_whole(name) for name in options.pairs or ()):
        return True
    return not any(map(is_number, first)) and not any(cell and is_gap(cell) for cell in first)


def _source_and_target(grid: Grid, body: Grid, options: Options) -> tuple[int, int]:
    if options.pairs is not None:
        source, target, *value = (_column(body, name, "--pairs") for name in options.pairs)
        if source == target or {source, target} & set(value):
            raise grid.error("--pairs names one column twice.")
        return source, target
    if directed := _directed_columns(body.columns.names or ()):
        return directed
    first, second = (_handle(body, j) for j in _name_columns(grid) or (0, 1))
    raise grid.error(
        "this looks like a pair list, but no header says which species acts on which, and tools differ. "
        f"Give --pairs {first},{second} if {quoted(first)} acts on {quoted(second)}, "
        f"or --pairs {second},{first} if it is acted on. If it is a matrix, give --names."
    )


def _handle(grid: Grid, j: int) -> str:
    """What an option calls a column."""
    return grid.columns.name(j) or str(grid.columns.numbers[j])


def _column(grid: Grid, name: str, flag: str) -> int:
    by_name = [j for j, heading in enumerate(grid.columns.names or ()) if heading == name]
    found = by_name or [j for j, number in enumerate(grid.columns.numbers) if str(number) == name]
    if len(found) != 1:
        handles = listed((_handle(grid, j) for j in range(grid.width)), most=20)
        raise grid.error(f"{flag} needs one column called {quoted(name)}, and the columns are {handles}.")
    return found[0]


def _value_column(grid: Grid, source: int, target: int, options: Options) -> int:
    if options.pairs is not None and len(options.pairs) == 3:
        return _column(grid, options.pairs[2], "--pairs")
    headings = grid.columns.names or ["?"] * grid.width
    others = [j for j in range(grid.width) if j not in (source, target) and headings[j]]
    numeric = [j for j in others if any(map(is_number, grid.column(j))) and not is_quantity(headings[j])]
    found = [j for j in others if key(headings[j]) in VALUES] or numeric
    if len(found) != 1:
        choices = f"may be in {listed(_handle(grid, j) for j in found)}" if found else "are in no column"
        raise grid.error(f"the values {choices}. Give --pairs {_handle(grid, source)},{_handle(grid, target)},COLUMN.")
    return found[0]


def _rows_wanted(grid: Grid, reading: Reading) -> Grid:
    for name, wanted in reading.options.where.items():
        cells = grid.column(_column(grid, name, "--where"))
        if wanted not in cells:
            raise grid.error(f"--where finds no {quoted(wanted)} in {quoted(name)}, only {listed(_distinct(cells))}.")
        grid = grid.select_rows(i for i, cell in enumerate(cells) if cell == wanted)
        reading.note(f"Rows: the {grid.height:,} of {len(cells):,} where {quoted(name)} is {quoted(wanted)}")
    return grid


def _distinct(cells: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(cells))


def _split_off_growth(grid: Grid, target: int, value: int, reading: Reading) -> tuple[Grid, list[Grid]]:
    """MDSINE lists growth rates and perturbations among the interactions."""
    headings = [key(heading) for heading in grid.columns.names or ()]
    if "parametertype" not in headings:
        return grid, []
    kinds = grid.column(headings.index("parametertype"))
    if others := [kind for kind in kinds if kind not in ("interaction", "growth_rate")]:
        reading.warn(
            f"{grid.table.origin}: left out {counted(len(others), 'row')} of type "
            f"{listed(_distinct(others))}, for which the model has no term."
        )
    pairs = grid.select_rows(i for i, kind in enumerate(kinds) if kind == "interaction")
    rates = grid.select_rows(i for i, kind in enumerate(kinds) if kind == "growth_rate")
    if not pairs.height:
        raise grid.error("no row has the parameter type 'interaction'.")
    return pairs, [_named_column(rates, target, value, "growth_rate")] if rates.height else []


def _named_column(grid: Grid, names: int, values: int, heading: str) -> Grid:
    column = grid.select_columns([values])
    rows = replace(grid.rows, names=grid.column(names))
    return replace(column, rows=rows, columns=Axis("column", column.columns.numbers, [heading]))


def _columns_by_target(grid: Grid, target: int, value: int, options: Options) -> list[Grid]:
    """Growth rates and capacities that are repeated on each row of the species acted on."""
    asked = (options.growth_column, options.capacity_column)
    return [
        _named_column(grid.select_rows(_row_by_target(grid, target, j).values()), target, j, heading)
        for j, heading in enumerate(grid.columns.names or ())
        if j != value and (is_quantity(heading) or heading in asked)
    ]


def _row_by_target(grid: Grid, target: int, j: int) -> dict[str, int]:
    rows: dict[str, int] = {}
    for i, row in enumerate(grid.cells):
        first = i if is_gap(row[j]) else rows.setdefault(row[target], i)
        if grid.cells[first][j] != row[j]:
            raise grid.error(
                f"{quoted(row[target])} has two values in {grid.columns.place(j)}, in "
                f"{grid.rows.place(first)} and {grid.rows.place(i)}. Make them equal, or rename the column."
            )
    return rows


def _rows_by_pair(grid: Grid, source: int, target: int) -> dict[Pair, int]:
    rows: dict[Pair, int] = {}
    for i, row in enumerate(grid.cells):
        for j in (source, target):
            if row[j] in ("", "NA"):
                raise grid.cell_error(i, j, "the name of the species is missing.")
        rows.setdefault((row[target], row[source]), i)
    if len(rows) < grid.height:
        raise _repeated(grid, rows, source, target)
    return rows


def _repeated(grid: Grid, rows: dict[Pair, int], source: int, target: int) -> InputError:
    pairs = list(zip(grid.column(target), grid.column(source), strict=True))
    again, pair = next((i, pair) for i, pair in enumerate(pairs) if rows[pair] != i)
    first = rows[pair]
    # The column with the fewest values that tells all repeats apart is likely a treatment or a site.
    apart = [j for j in range(grid.width) if len(set(zip(pairs, grid.column(j), strict=True))) == grid.height]
    j = min(apart, key=lambda j: len(set(grid.column(j))), default=None)
    is_factor = j is not None and 2 * len(set(grid.column(j))) <= grid.height
    example = f"{_handle(grid, j)}={grid.cells[first][j]}" if j is not None and is_factor else "COLUMN=VALUE"
    return grid.error(
        f"pairs repeat, in {counted(grid.height - len(rows), 'row')}. The first is the effect of "
        f"{quoted(pair[1])} on {quoted(pair[0])}, in {grid.rows.place(first)} and {grid.rows.place(again)}. "
        f"Keep one row for each pair, or pick a set of rows with --where {example}."
    )


def _species(grid: Grid, columns: Sequence[int], growth: Sequence[Grid]) -> list[str]:
    """The species in the order in which the file first names them."""
    with_rates = [name for rates in growth for name in rates.rows.names or ()]
    species = _distinct([*with_rates, *(row[j] for row in grid.cells for j in columns)])
    check_species(len(species), grid.table.origin)
    return species


def _square(
    grid: Grid,
    rows: dict[Pair, int],
    values: Sequence[Sequence[Fraction]],
    species: Sequence[str],
    reading: Reading,
) -> list[list[Fraction]]:
    fill, absent = reading.options.fill, len(species) ** 2 - len(rows)
    if absent and fill is None:
        target, source = next((t, s) for t in species for s in species if (t, s) not in rows)
        raise grid.error(
            f"{counted(absent, 'missing pair')} of {len(species) ** 2:,}, the first being the effect of "
            f"{quoted(source)} on {quoted(target)}. Give --fill 0 if unlisted pairs do not interact."
        )
    if absent:
        reading.note(f"Filled: {counted(absent, 'missing pair')} with {fill}")
    if absent and (twins := lookalikes(species)):
        reading.warn(f"{grid.table.origin}: {listed(twins)} were read as two species. Check their spelling.")
    known = {pair: values[i][0] for pair, i in rows.items()}
    default = fill or Fraction(0)
    return [[known.get((target, source), default) for source in species] for target in species]
