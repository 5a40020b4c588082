"""The one entry point: from files and options to a model."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from os import PathLike
from pathlib import Path

from crosscheck.reading.echo import describe_equation, describe_traits
from crosscheck.reading.equation import Equation, diagonal
from crosscheck.reading.errors import InputError, InputWarning
from crosscheck.reading.formats import STANDARD_INPUT, load_tables
from crosscheck.reading.grid import Grid
from crosscheck.reading.interactions import Interactions
from crosscheck.reading.matrix import read_matrix
from crosscheck.reading.model_file import ModelFile
from crosscheck.reading.options import (
    DecimalMark,
    File,
    Names,
    Number,
    Options,
    Reading,
    number_option,
    number_or_file,
)
from crosscheck.reading.pairs import is_pair_list, read_pairs
from crosscheck.reading.rates import RateFinder
from crosscheck.reading.sheets import choose_matrix, companions, listed_species
from crosscheck.reading.table import Table
from crosscheck.reading.traits import trait_column
from crosscheck.reading.trimming import trim
from crosscheck.reading.vocabulary import CAPACITY, GROWTH

Given = Fraction | File | None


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
        file: Delimited text, xlsx, npy, npz, mat or JSON; "-" is standard input.
        growth: A file of growth rates, or one number for all species.
        capacity: Carrying capacities, likewise, for r_i x_i (1 - sum_j alpha_ij x_j / K_i).
        competitive: Positive entries mean competition, as they always do with capacities.
        transpose: Row i, column j of the file is the effect of i on j.
        growth_column: The column, row, sheet or variable with the rates, in `growth` or else in `file`.
        capacity_column: The same for carrying capacities.
        sheet: The sheet, variable or key with the matrix.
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
    if not isinstance(file, str | PathLike):
        raise InputError(f"read_model takes a path, not a {type(file).__name__}. Pass a matrix to theory.Replicator.")
    options = Options(
        growth_column=growth_column,
        capacity_column=capacity_column,
        sheet=sheet,
        names=names,
        pairs=None if pairs is None else _column_names(pairs),
        where={column: str(value) for column, value in (where or {}).items()},
        fill=None if fill is None else number_option("--fill", fill),
        decimal=decimal,
        encoding=encoding,
    )
    rates, capacities = number_or_file("--growth", growth), number_or_file("--capacity", capacity)
    sources = _sources(file, rates, capacities)
    reading = Reading(options)
    tables = load_tables(file, reading)
    grid = trim(choose_matrix(tables, sheet), reading)
    # Each of these options says that the user means a matrix.
    has_rates = rates is not None or capacities is not None
    means_matrix = any((has_rates, competitive, transpose, growth_column, pairs, names, where))
    if not means_matrix and (column := trait_column(grid)):
        result = describe_traits(column, sources, reading)
    else:
        equation = _read_equation(tables, grid, rates, capacities, competitive, transpose, reading)
        result = describe_equation(equation, sources, reading)
    for warning in result.warnings:
        warnings.warn(warning, InputWarning, stacklevel=2)
    return result


def _column_names(pairs: str | Sequence[str | int]) -> list[str]:
    return [str(name).strip() for name in (pairs.split(",") if isinstance(pairs, str) else pairs)]


def _sources(*inputs: Given) -> tuple[Path, ...]:
    files = [given for given in inputs if given is not None and not isinstance(given, Fraction)]
    if files.count(STANDARD_INPUT) > 1:
        raise InputError("Standard input can be read only once. Give a file for all but one '-'.")
    return tuple(dict.fromkeys(Path(file).absolute() for file in files if file != STANDARD_INPUT))


def _read_equation(
    tables: Sequence[Table],
    grid: Grid,
    growth: Given,
    capacity: Given,
    competitive: bool,
    transpose: bool,
    reading: Reading,
) -> Equation:
    options = reading.options
    table = choose_matrix(tables, options.sheet)
    siblings, related = [other for other in tables if other is not table], companions(tables, table)
    finder = RateFinder(_read_interactions(grid, related, reading), siblings, related, reading)
    rates = finder.find(GROWTH, growth, options.growth_column)
    # A K that nobody asked for is a capacity only beside coefficients that are positive for competition.
    is_asked = capacity is not None or options.capacity_column is not None
    may_have_capacities = is_asked or (rates is not None and min(diagonal(finder.matrix)) > 0)
    capacities = finder.find(CAPACITY, capacity, options.capacity_column) if may_have_capacities else None
    finder.warn_of_leftovers(has_capacities=capacities is not None)
    species = finder.matrix.species or [str(i) for i in range(finder.matrix.size)]
    return Equation(finder.matrix, species, rates, capacities, competitive, transpose)


def _read_interactions(grid: Grid, others: Sequence[Table], reading: Reading) -> Interactions:
    matrix = (read_pairs if is_pair_list(grid, reading.options) else read_matrix)(grid, reading)
    return replace(matrix, species=matrix.species or listed_species(others, matrix.size))
