"""`crosscheck simulate`."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.model_file import with_model_file
from crosscheck.cli.options import ExtinctionThreshold, MaxSteps, Seed, Tolerance, Until, numbers
from crosscheck.cli.terminal import progress, say
from crosscheck.reading import ModelFile
from crosscheck.storage.files import Folder, as_csv, as_json, versions

_SCHEMA = 1
_FILES = _TABLE, _PLOT, _RECORD = ("trajectory.csv", "trajectory.png", "trajectory.json")
_MOST_CELLS = 50_000_000


@with_model_file
def simulate(
    source: ModelFile,
    start: Annotated[
        str | None, typer.Option(metavar="X,X,...", help="The state at t = 0; by default, random and summing to 1.")
    ] = None,
    until: Until = 100.0,
    points: Annotated[int, typer.Option(min=2, metavar="N", help="How many times to write, evenly spaced.")] = 1001,
    tolerance: Tolerance = 1e-8,
    extinction_threshold: ExtinctionThreshold = 0.0,
    max_steps: MaxSteps = 1_000_000,
    log: Annotated[bool, typer.Option("--log", help="Write log10 of abundance, which does not underflow.")] = False,
    seed: Seed = 0,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the table and the plot go.")] = Path("simulation"),
) -> None:
    """Integrate one orbit, and write it as CSV and as a plot."""
    count = len(source.species)
    state = numbers(start, "--start") if start is not None else None
    if state and len(state) != count:
        raise ValueError(f"--start has {len(state)} values; give one for each of the {count} species")
    if points * count > _MOST_CELLS:
        raise ValueError(f"the table would pass {_MOST_CELLS:,} cells; lower --points")
    folder = Folder(out, _FILES, source.sources)
    with progress() as begin:
        import numpy as np

        import numerics
        from crosscheck.analysis.model import numeric_model
        from crosscheck.display.figures.canvas import picture
        from crosscheck.display.figures.time_series import plot_time_series

        # Equal abundances would be a poor default: in a symmetric system they stay equal, even at a repeller.
        state = state or numerics.random_frequencies(count, 1, seed=seed)[0].tolist()
        begin("Integrating")
        model = numeric_model(source.growth, source.matrix)
        run = model.simulate(state, np.linspace(0, until, points), tolerance, extinction_threshold, max_steps=max_steps)
        values = run.log_states / np.log(10) if log else run.states
        rows = np.column_stack([run.times, values])[~np.isnan(values).any(axis=1)].tolist()
        settings = {"start": state, "tolerance": tolerance, "extinction_threshold": extinction_threshold, "log": log}
        outcome = {"status": run.status, "reached": float(run.reached), "versions": versions()}
        folder.write(
            {
                _TABLE: as_csv([["time", *source.species], *rows]),
                _PLOT: picture(partial(plot_time_series, run, species=source.species, log=log), "png"),
                _RECORD: as_json({"schema": _SCHEMA, **settings, **outcome}),
            }
        )
    say(f"Wrote {', '.join(str(out / name) for name in _FILES)}.")
    raise typer.Exit(0 if run.ok else 1)
