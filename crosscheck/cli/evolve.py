"""`crosscheck evolve`."""

from enum import StrEnum
from itertools import product
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

from crosscheck.cli.options import Scheduler, Seed, Workers, numbers
from crosscheck.cli.scheduler import connected
from crosscheck.cli.terminal import progress_through, resumable, say
from crosscheck.display.sections import show
from crosscheck.evolution import grid


class Stopping(StrEnum):
    ABSOLUTE = "absolute"
    RELATIVE = "relative"
    CONVERGED = "converged"


def _values(text: str) -> Any:
    return typer.Option(metavar="X,X,...", help=text, rich_help_panel="The grid: one value or several")


def evolve(
    connectivity: Annotated[str | None, _values("The probability c of a link: 0.1.")] = None,
    symmetry: Annotated[str | None, _values("Γ, from -1 to 1: -1.")] = None,
    pressure: Annotated[str | None, _values("The within-species interaction u: 1.")] = None,
    tolerance: Annotated[str | None, _values("1e-4 if absolute, 1e-2 if relative, 1e-8 if converged.")] = None,
    full: Annotated[bool, typer.Option("--full", help="The paper's grid, with 8 runs at c = 0.01.")] = False,
    stopping: Annotated[Stopping, typer.Option(help="The rule that ends a relaxation.")] = Stopping.ABSOLUTE,
    speciations: Annotated[int, typer.Option(min=1, metavar="N", help="In each run.")] = grid.SPECIATIONS,
    runs: Annotated[int | None, typer.Option(min=1, max=100_000, metavar="N", help="For each setting: 1.")] = None,
    extinction_limit: Annotated[float, typer.Option(metavar="NUMBER", help="Also where newcomers start.")] = 1e-3,
    max_steps: Annotated[int, typer.Option(min=1, metavar="N", help="Then a relaxation is unsettled.")] = 100_000,
    seed: Seed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="For tables, figures and checkpoints.")] = Path("evolve"),
) -> None:
    """Evolve ecosystems by speciation and extinction, and write CSV and figures. The same command resumes."""
    from crosscheck.evolution import histories
    from crosscheck.evolution.results import FILES, summary
    from numerics import Evolution

    def axis(text: str | None, flag: str, paper: tuple[float, ...], default: float) -> list[float]:
        return numbers(text, flag) if text is not None else list(paper) if full else [default]

    settings = product(
        axis(connectivity, "--connectivity", grid.CONNECTIVITIES, 0.1),
        axis(pressure, "--pressure", grid.PRESSURES, 1),
        axis(symmetry, "--symmetry", grid.SYMMETRIES, -1),
        [None] if tolerance is None else numbers(tolerance, "--tolerance"),
    )
    models = [Evolution(c, gamma, u, str(stopping), tol, extinction_limit, max_steps) for c, u, gamma, tol in settings]
    counts = {model: runs or (grid.paper_runs(model.connectivity) if full else 1) for model in models}
    with resumable(out), connected(scheduler) as client, progress_through("speciations") as report:
        results = histories.evolve(
            models, speciations, runs=counts, seed=seed, workers=workers, client=client, out=out, progress=report
        )
    show([summary(results)], Console())
    say(f"Wrote {', '.join(FILES)} and figures to {out}.")
