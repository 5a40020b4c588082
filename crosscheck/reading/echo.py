"""The model that was read, with the lines that echo what was understood."""

from collections.abc import Sequence
from pathlib import Path

from crosscheck.display.text import listed, printable
from crosscheck.reading.equation import Equation
from crosscheck.reading.grid import Grid
from crosscheck.reading.matrix import warn_of_margins
from crosscheck.reading.model_file import ModelFile
from crosscheck.reading.options import (
    Reading,
)
from crosscheck.reading.traits import TraitMatrix
from crosscheck.reading.values import read_column


def _headline(origin: str, size: int, names: Sequence[str] | None) -> str:
    return f"Read {origin}: {size:,} species, {listed(names, most=4) if names else 'without names, counted from 0'}"


def describe_traits(column: Grid, sources: tuple[Path, ...], reading: Reading) -> ModelFile:
    traits, names = tuple(read_column(column, reading)), column.rows.names
    warn_of_margins(column, names or (), reading)
    if column.columns.names:
        reading.note(f"Traits: {column.columns.place(0)}")
    summary = (
        _headline(column.table.origin, len(traits), names),
        "Equation: invader-driven replicator, x_i' = x_i ((A x)_i - x.A x), as the file has one column",
        "Orientation: species i earns its value against every other species, and 0 against its own",
    )
    understood = (*map(printable, summary), *reading.notes)
    species = tuple(names or map(str, range(len(traits))))
    return ModelFile(species, TraitMatrix(traits), None, understood, tuple(reading.warnings), sources, traits)


def describe_equation(equation: Equation, sources: tuple[Path, ...], reading: Reading) -> ModelFile:
    if warning := equation.sign_warning():
        reading.warn(warning)
    interactions = equation.interactions
    summary = (
        _headline(interactions.origin, interactions.size, interactions.species),
        f"Equation: {equation.formula()}",
        f"Orientation: {equation.orientation()}",
    )
    return ModelFile(
        species=tuple(equation.species),
        matrix=equation.matrix(),
        growth=None if equation.growth is None else tuple(equation.growth),
        understood=(*map(printable, summary), *reading.notes),
        warnings=tuple(reading.warnings),
        sources=sources,
    )
