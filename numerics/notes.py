"""Tells whoever listens what was drawn and which runs failed, so that a verdict can say what it rests on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from inspect import signature
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])


class Draw(NamedTuple):
    source: str
    """The Python expression that draws, without its count and seed."""
    seed: str
    first: int
    size: int
    call: Callable[[int], str]
    """The Python expression that draws one of these realizations again."""
    again: Callable[[int], Any] | None = None
    """The entries of one realization."""


class FailedRuns(NamedTuple):
    runs: int


Note = Draw | FailedRuns
_notes: ContextVar[list[Note] | None] = ContextVar("notes", default=None)


@contextmanager
def listening() -> Iterator[list[Note]]:
    """For this thread alone. An outer listener hears nothing meanwhile."""
    notes: list[Note] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)


def note(*made: Note) -> None:
    if (notes := _notes.get()) is not None:
        notes += made


def noted(draw: Function) -> Function:
    """For a function of `count`, `seed` and `first` that returns an array of realizations."""

    @wraps(draw)
    def with_note(*arguments: Any, **keywords: Any) -> Any:
        values = draw(*arguments, **keywords)
        if _notes.get() is not None:
            given = signature(draw).bind(*arguments, **keywords)
            given.apply_defaults()
            *fixed, count, seed, first = given.arguments.values()
            note(
                Draw(
                    spelled_call(draw.__name__, *fixed),
                    spelled(seed),
                    first,
                    count,
                    lambda k: spelled_call(draw.__name__, *fixed, 1, seed=seed, first=first + k) + "[0]",
                    lambda k: draw(*fixed, 1, seed=seed, first=first + k)[0],
                )
            )
        return values

    return cast(Function, with_note)


def without_notes(function: Any) -> Any:
    return function.__wrapped__ if function.__globals__ is globals() and hasattr(function, "__wrapped__") else function


def spelled(value: Any) -> str:
    """An argument as one would type it, as far as that can be told."""
    if hasattr(getattr(value, "dist", value), "xk"):  # a law from a table of values
        return "<your law>"
    if isinstance(value, float) and not np.isfinite(value):
        return f"float('{value}')"
    if hasattr(getattr(value, "dist", None), "name"):
        return f"stats.{spelled_call(value.dist.name, *value.args, **value.kwds)}"
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if hasattr(value, "ppf") and hasattr(value, "name"):
        return f"stats.{value.name}"
    text = getattr(value, "__name__", None) or repr(value)
    return text if len(text) <= 80 and " at 0x" not in text else f"<{type(value).__name__}>"


def spelled_call(name: str, /, *arguments: Any, **keywords: Any) -> str:
    parts = [*map(spelled, arguments), *(f"{key}={spelled(value)}" for key, value in keywords.items())]
    return f"{name}({', '.join(parts)})"
