"""Lists with one interaction a row, of which MDSINE's parameter table is one."""

import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations, islice

from crosscheck.display.text import counted, listed, quoted
from crosscheck.reading.account import Account
from crosscheck.reading.errors import InputError
from crosscheck.reading.layouts.fit import Evidence, Fit, Interactions, Misfit
from crosscheck.reading.options import Options
from crosscheck.reading.tables.cells import filled, is_gap, is_number, is_whole, mostly_text
from crosscheck.reading.tables.grid import Grid
from crosscheck.reading.tables.labels import is_index, lookalikes
from crosscheck.reading.tables.values import gap_advice, read_entries
from crosscheck.reading.tables.vocabulary import (
    DRAWS,
    PAYOFFS,
    SOURCES,
    TARGETS,
    VALUES,
    is_error,
    is_quantity,
    key,
    words,
)

Pair = tuple[str, str]  # the target, then the source, like the indices of a matrix

_SAMPLE = 1_000  # rows that are enough to tell a pair list from a matrix
_CODE = re.compile(
    r"[0-9]+(?:\.0*)?|[0-9]\.0*[eE]\+?00?|[0-9]\.[0-9]0*[eE]\+?0?1"
)  # 7, also where it was saved as a float
_LEADING = 10  # columns among which the names of a pair are sought


def recognise(grid: Grid, options: Options) -> Fit | Misfit:
    read = partial(_read, grid)
    if options.pairs is not None or (options.layout and grid.width > 2):
        return Fit(Evidence.WORDS, read)
    if options.names or grid.table.is_keyed or min(grid.width - 1, grid.height) < 2:
        return Misfit("a pair list has two columns of names and one of values.")
    columns = name_columns(grid)
    if columns is None:
        return Misfit("no two columns name the species of a pair.")
    header = grid.cells[0]
    if sum(bool(words(cell) & PAYOFFS) and not is_error(cell) for cell in header) == 2:
        return Fit(Evidence.PATTERN, read)  # It may rather be a game.
    if _directed_columns(header):
        return Fit(Evidence.WORDS, read)
    if mostly_text(grid.column(columns[0])[1:_SAMPLE]) or any(key(cell) in VALUES for cell in header):
        return Fit(Evidence.PATTERN, read)
    # Two columns of a square matrix of small whole numbers may run through all pairs by chance.
    is_headed = mostly_text(header)
    surplus = grid.width - (grid.height - is_headed)
    is_chance = surplus > 0 or (
        surplus == 0 and (not is_headed or any(cell[:1] == "0" for cell in grid.column(columns[0])))
    )
    return Fit(Evidence.CHANCE if is_chance else Evidence.SHAPE, read)


def _read(grid: Grid, account: Account) -> Interactions:
    body = grid.with_header() if _has_header(grid, account.options) else grid
    source, target = _source_and_target(grid, body, account.options)
    return read_list(body, source, target, None, account)


def read_list(body: Grid, source: int, target: int, value: int | None, account: Account) -> Interactions:
    """The matrix in three columns. Without a `value`, the options or the headings say which is the third."""
    is_sought = value is None
    account.use(body.select_columns([source, target]))
    body = _rows_wanted(body, account)
    value = _value_column(body, source, target, account.options) if value is None else value
    body, growth = _split_off_growth(body, target, value, account)
    species = _species(body, sorted((source, target)), growth)
    rows = _rows_by_pair(body, source, target, value)
    account.options.limit.check(len(species), body.table.origin)
    entries = _square(body, rows, read_entries(body.select_columns([value]), account), species, account)
    beside = growth + _columns_by_target(body, target, (source, target, value), account.options)
    if is_sought:
        account.note(f"Layout: a list of {counted(len(rows), 'pair')}, with values in {body.columns.place(value)}")
    columns = body.columns.place(source), body.columns.place(target)
    return Interactions(body.table.origin, entries, species, beside, columns)


def flag(*columns: str) -> str:
    return f"--pairs {shlex.quote(','.join(columns))}"


def name_columns(grid: Grid) -> tuple[int, int] | None:
    """Two columns that seem to hold the names of a pair, whichever of them acts."""
    header, sample = grid.cells[0], grid.select_rows(range(1, min(grid.height, _SAMPLE)))
    if grid.width < 2 or (not any(map(is_number, header)) and _are_row_names(header, sample.column(0))):
        return None
    columns = _directed_columns(header) or _wordy_columns(grid, sample) or _numbered_columns(grid, sample)
    return columns if columns and all(_are_labels(sample.column(j)) for j in columns) else None


def _are_row_names(header: Sequence[str], first_column: Sequence[str]) -> bool:
    """Donor and recipient may well be two species of a matrix."""
    return len(set(header) & set(first_column)) > 1


def _wordy_columns(grid: Grid, sample: Grid) -> tuple[int, int] | None:
    wordy = [j for j in range(min(grid.width, _LEADING)) if _are_words(sample.column(j))]
    for j, k in combinations(wordy, 2):
        if set(sample.column(j)) & set(grid.column(k)) or grid.width == 3 < grid.height:
            return j, k
    return None


def _are_words(cells: Sequence[str]) -> bool:
    return mostly_text(cells) and 2 * len(filled(cells)) > len(cells)


def _numbered_columns(grid: Grid, sample: Grid) -> tuple[int, int] | None:
    """Species that are numbered, as in i, j, value: the last such columns, as a draw or a site comes first."""
    header = grid.cells[0]
    body = grid if any(map(is_number, header)) else grid.with_header()
    values = next((j for j, heading in enumerate(header) if j > 1 and key(heading) in VALUES), None)
    if not values and mostly_text(sample.column(0)) and len(set(body.column(0))) == body.height:
        return None  # The rows have names.
    first = int(is_index(header[0], sample.column(0)))
    for j in reversed(range(first, min(values or grid.width, _LEADING) - 1)):
        one, other = body.column(j), body.column(j + 1)
        if not all(map(_CODE.fullmatch, one[:_SAMPLE] + other[:_SAMPLE])):
            continue
        is_complete = len(set(one)) > 1 and len(set(zip(one, other, strict=True))) == len(set(one)) ** 2 == len(one)
        if (values and set(one) & set(other)) or (
            is_complete and set(one) == set(other) and j + 2 < max(grid.width, 3)
        ):
            return j, j + 1
    return None


def _are_labels(cells: Sequence[str]) -> bool:
    return mostly_text(cells) or all(_CODE.fullmatch(cell) or not is_number(cell) for cell in cells)


def _directed_columns(header: Sequence[str]) -> tuple[int, int] | None:
    sources = [j for j, heading in enumerate(header) if key(heading) in SOURCES]
    targets = [j for j, heading in enumerate(header) if key(heading) in TARGETS]
    return (sources[0], targets[0]) if len(sources) == len(targets) == 1 else None


def _has_header(grid: Grid, options: Options) -> bool:
    if options.names:
        return options.names in ("columns", "both")
    first = grid.cells[0]
    # pandas heads the values of a stacked table with 0, so a header may have a number in it.
    if _directed_columns(first) or any(_headed(first, name) and not is_whole(name) for name in options.pairs or ()):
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
    first, second = (_handle(body, j) for j in name_columns(grid) or (0, 1))
    raise grid.error(
        "this looks like a pair list, but no header says which species acts on which, and tools differ. "
        f"Give {flag(first, second)} if {quoted(first)} acts on {quoted(second)}, "
        f"or {flag(second, first)} if it is acted on, as a player is by its opponent."
    )


def _handle(grid: Grid, j: int) -> str:
    """What an option calls a column."""
    return grid.columns.name(j) or str(grid.columns.numbers[j])


def _headed(headings: Sequence[str], name: str) -> list[int]:
    """The columns with this heading or, if there are none, with it in another letter case."""
    exact = [j for j, heading in enumerate(headings) if heading == name]
    return exact or [j for j, heading in enumerate(headings) if heading.casefold() == name.casefold()]


def _column(grid: Grid, name: str, option: str) -> int:
    by_name = _headed(grid.columns.names or (), name)
    found = by_name or [j for j, number in enumerate(grid.columns.numbers) if str(number) == name]
    if len(found) != 1:
        handles = listed((_handle(grid, j) for j in range(grid.width)), most=20)
        raise grid.error(f"{option} needs one column called {quoted(name)}, and the columns are {handles}.")
    return found[0]


def _value_column(grid: Grid, source: int, target: int, options: Options) -> int:
    if options.pairs is not None and len(options.pairs) == 3:
        return _column(grid, options.pairs[2], "--pairs")
    headings = grid.columns.names or ["?"] * grid.width
    others = [j for j in range(grid.width) if j not in (source, target) and headings[j]]
    numeric = [j for j in others if any(map(is_number, grid.column(j))) and not is_quantity(headings[j])]
    estimates = [j for j in numeric if not is_error(headings[j]) and key(headings[j]) not in DRAWS]
    named = [j for j in others if key(headings[j]) in VALUES]
    found = [j for j in named if key(headings[j]) != "mean"] or named or estimates
    if len(found) != 1:
        choices = (
            f"may be in {listed(_handle(grid, j) for j in found or numeric)}"
            if found or numeric
            else "are in no column"
        )
        raise grid.error(f"the values {choices}. Give {flag(_handle(grid, source), _handle(grid, target), 'COLUMN')}.")
    return found[0]


def _rows_wanted(grid: Grid, account: Account) -> Grid:
    for name, wanted in account.options.where.items():
        j = _column(grid, name, "--where")
        cells = grid.column(j)
        if wanted not in cells:
            raise grid.error(f"--where finds no {quoted(wanted)} in {quoted(name)}, only {listed(_distinct(cells))}.")
        account.use(grid.select_columns([j]))
        account.skip_rows(grid.select_rows(i for i, cell in enumerate(cells) if cell != wanted))
        grid = grid.select_rows(i for i, cell in enumerate(cells) if cell == wanted)
        account.note(f"Rows: the {grid.height:,} of {len(cells):,} where {quoted(name)} is {quoted(wanted)}")
    return grid


def _distinct(cells: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(cells))


def _split_off_growth(grid: Grid, target: int, value: int, account: Account) -> tuple[Grid, list[Grid]]:
    """MDSINE lists growth rates and perturbations among the interactions."""
    headings = [key(heading) for heading in grid.columns.names or ()]
    if "parametertype" not in headings:
        return grid, []
    kinds = grid.column(headings.index("parametertype"))
    if others := [i for i, kind in enumerate(kinds) if kind not in ("interaction", "growth_rate")]:
        account.skip_rows(grid.select_rows(others))
        account.warn(
            f"{grid.table.origin}: left out {counted(len(others), 'row')} of type "
            f"{listed(_distinct(kinds[i] for i in others))}, for which the model has no term."
        )
    pairs = grid.select_rows(i for i, kind in enumerate(kinds) if kind == "interaction")
    rates = grid.select_rows(i for i, kind in enumerate(kinds) if kind == "growth_rate")
    if not pairs.height:
        raise grid.error("no row has the parameter type 'interaction'.")
    return pairs, [_named_column(rates, target, value, "growth_rate")] if rates.height else []


def _named_column(grid: Grid, names: int, values: int, heading: str) -> Grid:
    column = grid.select_columns([values])
    rows = replace(grid.rows, names=grid.column(names))
    return replace(column, rows=rows, columns=replace(column.columns, names=[heading]))


def _columns_by_target(grid: Grid, target: int, taken: Sequence[int], options: Options) -> list[Grid]:
    """The columns whose value is repeated on each row of the species acted on, as a growth rate would be."""
    columns = []
    for j, heading in enumerate(grid.columns.names or ()):
        is_wanted = j != taken[-1] and (
            is_quantity(heading) or heading in (options.growth_column, options.capacity_column)
        )
        if not is_wanted and (j in taken or not heading or not is_number(grid.cells[0][j])):
            continue
        rows, clash = _row_by_target(grid, target, j)
        if clash and is_wanted:
            raise grid.error(f"{clash}. Make them equal, or rename the column.")
        if is_wanted or (not clash and len(set(grid.column(j))) > 1):
            column = _named_column(grid.select_rows(rows.values()), target, j, heading)
            columns.append(replace(column, repeated_in=grid.rows.numbers))
    return columns


def _row_by_target(grid: Grid, target: int, j: int) -> tuple[dict[str, int], str]:
    """The first row that gives each species a value, and the first two rows that disagree."""
    rows: dict[str, int] = {}
    for i, row in enumerate(grid.cells):
        first = i if is_gap(row[j]) else rows.setdefault(row[target], i)
        if grid.cells[first][j] != row[j]:
            places = f"in {grid.rows.place(first)} and {grid.rows.place(i)}"
            return rows, f"{quoted(row[target])} has two values in {grid.columns.place(j)}, {places}"
    return rows, ""


def _rows_by_pair(grid: Grid, source: int, target: int, value: int) -> dict[Pair, int]:
    rows: dict[Pair, int] = {}
    for i, row in enumerate(grid.cells):
        for j in (source, target):
            if row[j] in ("", "NA"):
                raise grid.cell_error(i, j, "the name of the species is missing.")
        rows.setdefault((row[target], row[source]), i)
    if len(rows) < grid.height:
        raise _repeated(grid, rows, source, target, value)
    return rows


def _repeated(grid: Grid, rows: dict[Pair, int], source: int, target: int, value: int) -> InputError:
    pairs = list(zip(grid.column(target), grid.column(source), strict=True))
    again, pair = next((i, pair) for i, pair in enumerate(pairs) if rows[pair] != i)
    first = rows[pair]
    cause = (
        f"pairs repeat, in {counted(grid.height - len(rows), 'row')}. The first is the effect of "
        f"{quoted(pair[1])} on {quoted(pair[0])}, in {grid.rows.place(first)} and {grid.rows.place(again)}."
    )
    others = [j for j in range(grid.width) if j != value and not is_error(grid.columns.name(j))]
    levels = {j: len(set(grid.column(j))) for j in others}
    draws = [j for j in others if key(grid.columns.name(j)) in DRAWS and levels[j] > 1]
    # The column with the fewest values that tells all repeats apart is likely a treatment or a site.
    apart = [j for j in others if len(set(zip(pairs, grid.column(j), strict=True))) == grid.height >= 2 * levels[j]]
    j = min(draws or apart, key=levels.__getitem__, default=None)
    where = "--where " + ("COLUMN=VALUE" if j is None else shlex.quote(f"{_handle(grid, j)}={grid.cells[first][j]}"))
    if j is not None and draws:
        what = f"this holds {counted(levels[j], 'draw')} from a fit, numbered in {grid.columns.place(j)}"
        return grid.error(f"{what}. Uncertainty is not read. For one draw alone, give {where}.")
    return grid.error(f"{cause} Keep one row for each pair, or pick a set of rows with {where}.")


def _species(grid: Grid, columns: Sequence[int], growth: Sequence[Grid]) -> list[str]:
    """The species in the order in which the file first names them."""
    with_rates = [name for rates in growth for name in rates.rows.names or ()]
    return _distinct([*with_rates, *(row[j] for row in grid.cells for j in columns)])


def _square(
    grid: Grid,
    rows: dict[Pair, int],
    values: Sequence[Sequence[Fraction]],
    species: Sequence[str],
    account: Account,
) -> list[list[Fraction]]:
    fill, absent = account.options.fill, len(species) ** 2 - len(rows)
    if absent and fill is None:
        unlisted = ((i, j) for i, t in enumerate(species) for j, s in enumerate(species) if (t, s) not in rows)
        gaps = list(islice(unlisted, len(rows) + 2 * len(species)))  # More would be neither a diagonal nor a half.
        target, source = (species[k] for k in gaps[0])
        advice = gap_advice(gaps, len(species)) if len(gaps) == absent else ""
        raise grid.error(
            f"{counted(absent, 'missing pair')} of {len(species) ** 2:,}, the first being the effect of "
            f"{quoted(source)} on {quoted(target)}. " + (advice or "Give --fill 0 if unlisted pairs do not interact.")
        )
    if absent:
        account.note(f"Filled: {counted(absent, 'missing pair')} with {fill}")
    if absent and (twins := lookalikes(species)):
        account.warn(f"{grid.table.origin}: {listed(twins)} were read as two species. Check their spelling.")
    known = {pair: values[i][0] for pair, i in rows.items()}
    default = fill or Fraction(0)
    return [[known.get((target, source), default) for source in species] for target in species]
