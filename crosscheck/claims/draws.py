"""What a claim drew, in words: the scope of its verdict, and the way back to one realization."""

from collections.abc import Callable, Sequence
from functools import lru_cache, wraps
from typing import Any, cast

import numpy as np

from crosscheck.display.text import counted
from numerics.notes import Draw, FailedRuns, Function, Note, listening, note

_MOST_CANDIDATES = 3
_MOST_SHOWN_NUMBERS = 64


def sources(notes: Sequence[Note]) -> tuple[str, ...]:
    """Each ensemble or law once, with the most that were drawn from it."""
    sizes: dict[str, int] = {}
    for draw in notes:
        if isinstance(draw, Draw):
            sizes[draw.source] = max(draw.size, sizes.get(draw.source, 0))
    failed = failed_runs(notes)
    drawn = [f"{size:,} of {source}" for source, size in sizes.items()]
    return tuple(drawn + [f"{counted(failed, 'run')} failed"] * bool(failed))


def failed_runs(notes: Sequence[Note]) -> int:
    return sum(failure.runs for failure in notes if isinstance(failure, FailedRuns))


def exception_found(index: int, size: int, notes: Sequence[Note]) -> str:
    """Outcomes do not say where they came from, so each draw of their size may be it. The latest comes first."""
    draws = {draw.call(index): draw for draw in reversed(notes) if isinstance(draw, Draw) and draw.size == size}
    shown = [f"{call}{_values(draw, index)}" for call, draw in list(draws.items())[:_MOST_CANDIDATES]]
    if not shown:
        return f"It fails at index {index}. No draw has that many realizations; to select some, use `given`."
    ways = f"To draw it again: {shown[0]}" if len(draws) == 1 else f"It is in one of these draws: {'; '.join(shown)}"
    return f"It fails in realization {index}. {ways}{'; and others' * (len(draws) > _MOST_CANDIDATES)}."


def remembered(most: int) -> Callable[[Function], Function]:
    """A cache for samples that several claims share. Each of them is told what was drawn, as if it were the first."""

    def decorate(function: Function) -> Function:
        @lru_cache(most)
        def with_notes(*arguments: Any, **keywords: Any) -> tuple[Any, list[Note]]:
            with listening() as notes:
                return function(*arguments, **keywords), notes

        @wraps(function)
        def recalled(*arguments: Any, **keywords: Any) -> Any:
            value, notes = with_notes(*arguments, **keywords)
            note(*notes)
            return value

        return cast(Function, recalled)

    return decorate


def _values(draw: Draw, index: int) -> str:
    if draw.again is None:
        return ""
    values = np.asarray(draw.again(index))
    return f", with the entries {values.tolist()}" if values.size <= _MOST_SHOWN_NUMBERS else ""
