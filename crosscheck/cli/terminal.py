"""Progress and warnings, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from crosscheck.reading.messages import printable


def say(message: str) -> None:
    print(printable(message), file=sys.stderr, flush=True)


@contextmanager
def progress(total: int | None = None) -> Iterator[Callable[[str], None]]:
    """Gives a function to call as each of `total` stages begins. A terminal gets a bar, and a log gets lines."""
    console = Console(stderr=True)
    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task, begun = bar.add_task("Loading", total=total), 0

        def begin(stage: str) -> None:
            nonlocal begun
            bar.update(task, description=printable(stage), completed=begun)
            begun += 1
            if not console.is_terminal:
                say(f"[{begun}/{total}] {stage}" if total else stage)

        yield begin
