"""Find growth rates or carrying capacities: one number, a file of their own, or the matrix's file."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from crosscheck.reading.cells import is_number
from crosscheck.reading.formats import load_tables
from crosscheck.reading.grid import Grid
from crosscheck.reading.interactions import Interactions
from crosscheck.reading.messages import InputError, listed, quoted
from crosscheck.reading.options import File, Reading
from crosscheck.reading.table import Table
from crosscheck.reading.trimming import trim
from crosscheck.reading.vectors import heading, read_vector, value_columns
from crosscheck.reading.vocabulary import Quantity


@dataclass
class RateFinder:
    """Hands out the vectors that go with one matrix, and keeps track of those that nobody took."""

    matrix: Interactions
    siblings: Sequence[Table]  # the other sheets or variables of the matrix's file
    reading: Reading
    _taken: list[Grid] = field(default_factory=list)

    def find(
        self, quantity: Quantity, given: Fraction | File | None, name: str | None
    ) -> list[Fraction] | None:
        """The values that the options give or, failing that, those that the matrix's file holds."""
        if isinstance(given, Fraction):
            return self._same_for_all(quantity, given, name)
        column = (
            self._in_matrix_file(quantity, name) if given is None else self._in_file(quantity, given, name)
        )
        if column is None:
            return None
        self._taken.append(column)
        values = read_vector(column, self.matrix, quantity, self.reading)
        if self.matrix.species is None and column.height == self.matrix.size:
            self.matrix = replace(self.matrix, species=column.rows.names)
        return values

    def warn_of_leftovers(self) -> None:
        used = [column.table for column in self._taken]
        names = [_handle(column) for column in self.matrix.beside if column not in self._taken]
        names += [table.name for table in self.siblings if table not in used and self._may_hold_rates(table)]
        if names:
            self.reading.warn(
                f"{self.matrix.origin}: the model does not use {listed(names)}. "
                "--growth-column and --capacity-column pick values from this file."
            )

    def _may_hold_rates(self, table: Table) -> bool:
        numbers = sum(sum(map(is_number, row)) for row in table.rows[: self.matrix.size + 10])
        return self.matrix.size <= numbers and (numbers < self.matrix.size**2 or len(table.rows) == 1)

    def _same_for_all(self, quantity: Quantity, value: Fraction, name: str | None) -> list[Fraction]:
        if name is not None:
            raise InputError(
                f"{quantity.flag} is a number, so {quantity.flag}-column has nothing to pick from."
            )
        self.reading.note(f"{quantity.plural.capitalize()}: {value} for every species")
        return [value] * self.matrix.size

    def _in_file(self, quantity: Quantity, file: File, name: str | None) -> Grid:
        tables = load_tables(file, self.reading, self.matrix.species or ())
        if len(tables) > 1:
            mentioned = [table for table in tables if _mentions(table, quantity, name)]
            tables = mentioned or [table for table in tables if self._may_hold_rates(table)] or tables
        columns = self._columns(tables)
        if not columns:
            raise InputError(f"{tables[0].file} has no row or column of {quantity.plural}.")
        found = _matching(columns, quantity, name)
        return _only(found or (columns if name is None else []), columns, quantity, name, tables[0].file)

    def _in_matrix_file(self, quantity: Quantity, name: str | None) -> Grid | None:
        tables = [table for table in self.siblings if _mentions(table, quantity, name)]
        columns = [*self.matrix.beside, *self._columns(tables)]
        found = _matching(columns, quantity, name)
        if name is None and not found:
            return None
        return _only(found, columns, quantity, name, self.matrix.origin)

    def _columns(self, tables: Sequence[Table]) -> list[Grid]:
        return [
            column for table in tables for column in value_columns(trim(table, self.reading), self.matrix)
        ]


def _mentions(table: Table, quantity: Quantity, name: str | None) -> bool:
    """Whether the name of a sheet or variable, or one of its headings, says that it is wanted."""
    headings = [cell for row in table.rows[:10] for cell in row]
    if name is not None:
        return (
            name == table.name
            or name.startswith(f"{table.name}/")
            or (name in headings and not table.is_array)
        )
    if quantity.goes_by(_leaf(table)):
        return True
    # In another matrix, r is more likely rock than a growth rate.
    return any(quantity.goes_by(cell) and headings.count(cell) == 1 for cell in headings)


def _leaf(table: Table) -> str:
    return table.name.rpartition(".")[2]


def _matching(columns: Sequence[Grid], quantity: Quantity, name: str | None) -> list[Grid]:
    """The columns that go by the name, or by a usual one. A heading counts for more than a sheet's name."""
    if name is None:
        by_heading = [column for column in columns if quantity.goes_by(heading(column))]
        headed = [column.table for column in by_heading]
        others = [column for column in columns if column.table not in headed]
        return by_heading + [column for column in others if quantity.goes_by(_leaf(column.table))]
    by_heading = [column for column in columns if name in (heading(column), _handle(column), _path(column))]
    return by_heading or [column for column in columns if name == column.table.name]


def _handle(column: Grid) -> str:
    """What an option calls a column."""
    if (
        column.table.is_array
        and column.table.name
        and 1 in (len(column.table.rows), len(column.table.rows[0]))
    ):
        return column.table.name
    return heading(column) or str(column.columns.numbers[0])


def _path(column: Grid) -> str:
    table, handle = column.table.name, _handle(column)
    return f"{table}/{handle}" if table not in ("", handle) else handle


def _only(
    found: Sequence[Grid], columns: Sequence[Grid], quantity: Quantity, name: str | None, origin: str
) -> Grid:
    if len(found) == 1:
        return found[0]
    flag = f"{quantity.flag}-column"
    if found:
        raise InputError(
            f"{origin}: the {quantity.plural} may be any of {_choices(found)}. Give {flag} NAME."
        )
    others = (
        f"It has {_choices(columns)}." if columns else f"If another file has it, give {quantity.flag} FILE."
    )
    raise InputError(f"{origin} has no {quoted(name or '')} for {flag}, apart from the matrix. {others}")


def _choices(columns: Sequence[Grid]) -> str:
    in_one_table = len({column.table.name for column in columns}) == 1
    return listed(map(_handle if in_one_table else _path, columns), most=20)
