"""`crosscheck ensemble`."""

from dataclasses import asdict
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

from crosscheck.cli.options import ExtinctionThreshold, MaxSteps, Scheduler, Seed, Tolerance, Until, Workers, numbers
from crosscheck.cli.scheduler import connected
from crosscheck.cli.terminal import progress_through, resumable, say
from crosscheck.display.sections import show
from crosscheck.storage.files import Folder, as_csv, as_json
from crosscheck.storage.provenance import provenance


class Kind(StrEnum):
    FULL = "full"
    DIAGONAL = "diagonal"
    BANDED = "banded"
    DILUTED = "diluted"
    REWIRED = "rewired"
    COMPETITIVE = "competitive"
    INVADER_DRIVEN = "invader-driven"
    ZERO_SUM = "zero-sum"
    GAUSSIAN = "gaussian"


def _flag(metavar: str | None, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel="The ensemble")


def ensemble(
    kind: Annotated[Kind, typer.Argument(metavar="KIND", help=f"One of {', '.join(Kind)}.")],
    species: Annotated[int, _flag("N", "How many species.")] = 32,
    centre: Annotated[
        float | None, _flag("NUMBER", "Of the uniform law: 0, but 1 if competitive and 0.5 for traits.")
    ] = None,
    width: Annotated[float | None, _flag("NUMBER", "Of the uniform law: 1.")] = None,
    law: Annotated[str | None, _flag("NAME(...)", "Another law of scipy.stats, such as 'norm(0, 1)'.")] = None,
    diagonals: Annotated[int | None, _flag("K", "For banded and rewired: an odd number.")] = None,
    p: Annotated[float | None, _flag("NUMBER", "For diluted: the probability of a link.", "--p")] = None,
    q: Annotated[float | None, _flag("NUMBER", "For rewired: the probability that a link moves.", "--q")] = None,
    symmetric: Annotated[bool, _flag(None, "For competitive: a symmetric matrix.", "--symmetric")] = False,
    deviation: Annotated[float | None, _flag("NUMBER", "For gaussian: the standard deviation of an entry.")] = None,
    mean: Annotated[float | None, _flag("NUMBER", "For gaussian: the mean of an entry: 0.")] = None,
    correlation: Annotated[float | None, _flag("NUMBER", "For gaussian: between a pair's two entries: 0.")] = None,
    connectance: Annotated[float | None, _flag("NUMBER", "For gaussian: the share of pairs that interact: 1.")] = None,
    regulation: Annotated[float | None, _flag("NUMBER", "For gaussian: minus the diagonal: 1.")] = None,
    growth: Annotated[float | None, _flag("NUMBER", "For gaussian: the growth rate of every species: 1.")] = None,
    sweep: Annotated[str | None, typer.Option(metavar="NAME=X,X,...", help="Run for each value of one flag.")] = None,
    samples: Annotated[int, typer.Option(min=1, max=10**12, metavar="N", help="Realizations for each value.")] = 1000,
    until: Until = 10_000.0,
    points: Annotated[
        int, typer.Option(min=2, max=10_000, metavar="N", help="Times to observe, over four decades.")
    ] = 25,
    threshold: Annotated[
        float | None,
        typer.Option(metavar="NUMBER", help="Count survivors above this: 0.001/N, or 1e-6 for densities."),
    ] = None,
    extinction_threshold: ExtinctionThreshold = 0.0,
    rk2_step: Annotated[
        float | None, typer.Option(metavar="NUMBER", help="Use renormalised RK2 with this step.")
    ] = None,
    tolerance: Tolerance = 1e-7,
    max_steps: MaxSteps = 1_000_000,
    seed: Seed = 0,
    workers: Workers = None,
    scheduler: Scheduler = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the table and the figures go.")] = Path("ensemble"),
) -> None:
    """Run a random ensemble, sweep one parameter, and write tidy CSV and figures. After an interruption, it resumes."""
    from crosscheck.display.figures.canvas import picture
    from crosscheck.display.figures.charts import draw_chart
    from crosscheck.ensembles.results import charts, summary, table
    from crosscheck.ensembles.settings import Settings
    from crosscheck.ensembles.sweep import Protocol, earlier_parts, run_sweep
    from crosscheck.storage.checkpoints import Store
    from numerics.tasks import Runner

    base = Settings(
        str(kind), species, law, centre, width, diagonals, p, q, symmetric or None,
        deviation, mean, correlation, connectance, regulation, growth,
        threshold, extinction_threshold, rk2_step, tolerance, max_steps,
    )  # fmt: skip
    parameter, _, listed = (sweep or f"species={species}").partition("=")
    variants = {
        value: base.varied(parameter, value) for value in numbers(listed, f"the list in --sweep {parameter}=...")
    }
    for settings in variants.values():
        settings.check()  # so that a bad last value is refused before the first one runs
    folder = Folder(out, ["ensemble.csv", "ensemble.json"])
    with (
        resumable(out),
        connected(scheduler) as client,
        Store(out, "ensemble") as store,
        progress_through("realizations") as report,
    ):
        protocol = Protocol(samples, until, points, seed)
        results = run_sweep(variants, protocol, Runner(workers, client), store, report)
        figures = {
            f"{name}.png": picture(partial(draw_chart, chart), "png")
            for name, chart in charts(parameter, results).items()
        }
        runs = {"parameter": parameter, "runs": [asdict(settings) for settings in variants.values()]}
        record = provenance("ensemble", runs | protocol._asdict(), earlier_parts=earlier_parts(variants, store))
        folder.write({"ensemble.csv": as_csv(table(parameter, results)), "ensemble.json": as_json(record), **figures})
        store.clear()
    show([summary(parameter, results)], Console())
    say(f"Wrote ensemble.csv, ensemble.json and {len(figures)} figures to {out}.")
    raise typer.Exit(
        int(any(row.estimate for rows in results.values() for row in rows if row.observable == "failed share"))
    )
