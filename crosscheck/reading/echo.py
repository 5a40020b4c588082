"""The model that was read, with the lines that echo what was understood."""

from collections.abc import Sequence
from pathlib import Path

from crosscheck.display.text import listed, printable
from crosscheck.reading.account import Account
from crosscheck.reading.equation import Equation, TraitMatrix
from crosscheck.reading.layouts.fit import Traits
from crosscheck.reading.model_file import ModelFile


def _headline(origin: str, size: int, names: Sequence[str] | None) -> str:
    return f"Read {origin}: {size:,} species, {listed(names, most=4) if names else 'without names, counted from 0'}"


def describe_traits(found: Traits, sources: tuple[Path, ...], account: Account) -> ModelFile:
    traits, names = found.values, found.species
    summary = (
        _headline(found.origin, len(traits), names),
        "Equation: invader-driven replicator, x_i' = x_i ((A x)_i - x.A x), as each species has one value",
        "Orientation: species i earns its value against every other species, and 0 against its own",
    )
    understood = (*map(printable, summary), *account.notes)
    species = tuple(names or map(str, range(len(traits))))
    return ModelFile(species, TraitMatrix(traits), None, understood, tuple(account.warnings), sources, traits)


def describe_equation(equation: Equation, sources: tuple[Path, ...], account: Account) -> ModelFile:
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
        understood=(*map(printable, summary), *account.notes),
        warnings=tuple(account.warnings),
        sources=sources,
    )
