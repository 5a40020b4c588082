"""Progress and warnings, on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from crosscheck.display.text import printable

_STAGES = 10
_INTERRUPTED = 130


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


@contextmanager
def progress_through(things: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function to call with how many of the things are done, and their total. Writing comes last."""
    with progress(_STAGES + 1) as begin:
        begun = 0

        def report(done: int, total: int) -> None:
            nonlocal begun
            while begun <= _STAGES * done // total:
                begin("Writing" if begun == _STAGES else f"{begun / _STAGES:.0%} of {total:,} {things} done")
                begun += 1

        yield report


@contextmanager
def resumable(out: Path) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        saved = out / "checkpoints"
        say(f"Interrupted. The same command resumes from {saved}." if saved.exists() else "Interrupted.")
        raise typer.Exit(_INTERRUPTED) from None
