"""Flags that several commands share."""

from decimal import Decimal
from fractions import Fraction
from typing import Annotated

import typer

Seed = Annotated[int, typer.Option(min=0, metavar="N", help="The seed of all random draws.")]
Workers = Annotated[
    int | None, typer.Option(min=1, max=4096, metavar="N", help="The most threads; by default one for each core.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the cluster of this Dask scheduler, as tcp://HOST:8786.")
]
Tolerance = Annotated[float, typer.Option(metavar="NUMBER", help="The relative error allowed in one step.")]
MaxSteps = Annotated[int, typer.Option(min=1, metavar="N", help="When to give up a run.")]
ExtinctionThreshold = Annotated[float, typer.Option(metavar="NUMBER", help="Remove a species when it falls to this.")]


def _positive_time(until: float) -> float:
    if not 1e-300 <= until <= 1e300:
        raise typer.BadParameter("give a positive time, from 1e-300 to 1e300")
    return until


Until = Annotated[float, typer.Option(metavar="TIME", callback=_positive_time, help="The last time.")]


def numbers(text: str, flag: str) -> list[float]:
    try:
        exact = [Fraction(part) if "/" in part else Decimal(part) for part in text.split(",")]
        values = [float(number) for number in exact]
    except (ValueError, ArithmeticError):
        raise ValueError(f"{flag} is {text!r}; give numbers separated by commas, such as 0.5,0.3,0.2") from None
    if any(number and not value for number, value in zip(exact, values, strict=True)):
        raise ValueError(f"{flag} has a number that would be rounded to zero; give 0, or at least 1e-300")
    return values
