"""The one entry point: from files and options to a model."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from crosscheck.reading.account import Account
from crosscheck.reading.echo import describe_equation, describe_traits
from crosscheck.reading.equation import Equation, diagonal
from crosscheck.reading.errors import InputError, InputWarning
from crosscheck.reading.formats import STANDARD_INPUT, load_tables
from crosscheck.reading.layouts import read_layout
from crosscheck.reading.layouts.fit import Interactions, Traits
from crosscheck.reading.layouts.rates import RateFinder
from crosscheck.reading.model_file import ModelFile
from crosscheck.reading.options import DecimalMark, File, LayoutName, Names, Number, Options
from crosscheck.reading.tables.sheets import choose_matrix, companions, listed_species
from crosscheck.reading.tables.table import Table
from crosscheck.reading.tables.trimming import trim
from crosscheck.reading.tables.vocabulary import CAPACITY, GROWTH


def read_model(
    file: File,
    *,
    growth: File | Number | None = None,
    capacity: File | Number | None = None,
    competitive: bool = False,
    transpose: bool = False,
    growth_column: str | None = None,
    capacity_column: str | None = None,
    sheet: str | None = None,
    layout: LayoutName | None = None,
    names: Names | None = None,
    pairs: str | Sequence[str | int] | None = None,
    where: Mapping[str, object] | None = None,
    fill: Number | None = None,
    decimal: DecimalMark | None = None,
    encoding: str | None = None,
) -> ModelFile:
    """Read a payoff matrix or, where growth rates are given or stand in the file, a Lotka-Volterra model.

    One column of numbers is the traits of an invader-driven replicator.

    Args:
        file: Text, a workbook, npy, npz, mat, JSON or nfg; "-" is standard input.
        growth: A file of growth rates, or one number for all species.
        capacity: Carrying capacities, likewise, for r_i x_i (1 - sum_j alpha_ij x_j / K_i).
        competitive: Positive entries mean competition, as they always do with capacities.
        transpose: Row i, column j of the file is the effect of i on j.
        growth_column: The column, row, sheet or variable with the rates, in `growth` or else in `file`.
        capacity_column: The same for carrying capacities.
        sheet: The sheet, variable or key with the matrix.
        layout: What the table is, where it could be read in two ways.
        names: Which sides of the matrix hold names, where they look like values.
        pairs: The columns of a pair list, by name or counted from 1: source, target and perhaps value.
        where: Keep the rows of a pair list that have these values in these columns.
        fill: The value of missing cells and pairs, in the file's own signs.
        decimal: The decimal mark, where the file leaves it open.
        encoding: The encoding of text that is not Unicode.

    Raises:
        InputError: A ValueError that names the place, the cause and the option that settles it.

    Warns:
        InputWarning: Once for each line of the result's `warnings`.
    """
    result = read(Options.checked(locals()))
    for warning in result.warnings:
        warnings.warn(warning, InputWarning, stacklevel=2)
    return result


def read(options: Options) -> ModelFile:
    sources = _sources(options.file, options.growth, options.capacity)
    account = Account(options)
    tables = load_tables(options.file, account)
    table = choose_matrix(tables, options.sheet)
    found = read_layout(trim(table, account), account)
    if isinstance(found, Traits):
        account.close(table)
        return describe_traits(found, sources, account)
    equation = _equation(found, tables, table, account)
    account.close(table)
    if not table.is_stored and (warning := equation.sign_warning()):
        account.warn(warning)
    elif table.is_stored and (options.competitive or options.transpose):
        account.warn(f"{table.file} is a stored result, to which --competitive and --transpose were applied anew.")
    return describe_equation(equation, sources, account)


def _sources(*inputs: Fraction | File | None) -> tuple[Path, ...]:
    files = [given for given in inputs if given is not None and not isinstance(given, Fraction)]
    if files.count(STANDARD_INPUT) > 1:
        raise InputError("Standard input can be read only once. Give a file for all but one '-'.")
    return tuple(dict.fromkeys(Path(file).absolute() for file in files if file != STANDARD_INPUT))


def _equation(matrix: Interactions, tables: Sequence[Table], table: Table, account: Account) -> Equation:
    options = account.options
    siblings, related = [other for other in tables if other is not table], companions(tables, table)
    matrix = replace(matrix, species=matrix.species or listed_species(related, matrix.size, account))
    finder = RateFinder(matrix, siblings, related, account)
    rates = finder.find(GROWTH, options.growth, options.growth_column)
    # A K that nobody asked for is a capacity only beside coefficients that are positive for competition.
    is_asked = options.capacity is not None or options.capacity_column is not None
    may_have_capacities = is_asked or (rates is not None and min(diagonal(finder.matrix)) > 0)
    capacities = finder.find(CAPACITY, options.capacity, options.capacity_column) if may_have_capacities else None
    finder.hint_at_leftovers(has_rates=rates is not None, has_capacities=capacities is not None)
    species = finder.matrix.species or [str(i) for i in range(finder.matrix.size)]
    return Equation(finder.matrix, species, rates, capacities, options.competitive, options.transpose)
