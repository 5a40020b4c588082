"""Grows histories in stages. Each is computed alone, so no result depends on the workers or on an interruption."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, nullcontext
from dataclasses import asdict
from functools import partial
from operator import attrgetter
from os import PathLike
from pathlib import Path
from typing import Any

from crosscheck.evolution.results import FILES, contents
from crosscheck.storage.checkpoints import Settings, Store
from crosscheck.storage.files import Folder
from numerics import Evolution, History
from numerics.arguments import whole_number
from numerics.evolution import advance, found, restored, snapshot, warn_of_unsettled
from numerics.tasks import Runner

Progress = Callable[[int, int], object]


def evolve(
    models: Evolution | Iterable[Evolution],
    speciations: int,
    *,
    runs: int | Mapping[Evolution, int] = 1,
    seed: int = 0,
    workers: int | None = None,
    client: Any = None,
    out: str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> dict[Evolution, list[History]]:
    """Independent histories of one model or of a grid. Run k is `model.run(speciations, seed=seed, realization=k)`.

    The folder `out` gets tables, figures and checkpoints, and the same call resumes from them after an interruption.
    `progress` is called now and then with the speciations done and their total. The runs share `workers` threads,
    or the cluster of a Dask `client`.
    """
    counts = _counts(models, runs)
    speciations = whole_number(speciations, "speciations", 1)
    runner = Runner(workers, client)
    places = [(setting, model, run) for setting, (model, count) in enumerate(counts.items()) for run in range(count)]
    starts = {_name(setting, run): found(model, seed, run) for setting, model, run in places}
    folder = None if out is None else Folder(Path(out), FILES)
    with Store(folder.path, "setting") if folder else nullcontext() as store:
        histories = _finished(starts, speciations, runner, store, progress or (lambda *_: None))
    grid = {model: [history for history in histories if history.model == model] for model in counts}
    if folder and store:
        parts = [
            {"setting": setting, "run": run, **part}
            for setting, _, run in places
            for part in store.earlier_parts(_name(setting, run))
        ]
        folder.write(contents(grid, parts))
    warn_of_unsettled(histories)
    return grid


def _finished(
    starts: Mapping[str, History], speciations: int, runner: Runner, store: Store | None, progress: Progress
) -> list[History]:
    latest = {name: _resumed(store, name, start, speciations) if store else start for name, start in starts.items()}
    names = {(start.model, start.realization): name for name, start in starts.items()}
    done, total = sum(history.speciations for history in latest.values()), len(latest) * speciations
    progress(done, total)
    step = partial(advance, until=speciations)
    with closing(runner.iterate(step, list(latest.values()), lambda run: run.speciations >= speciations)) as stages:
        for history in stages:
            name = names[history.model, history.realization]
            done += history.speciations - latest[name].speciations
            latest[name] = history
            if store:
                store.keep(name, _settings(history), partial(snapshot, history))
            progress(done, total)
    return list(latest.values())


def _resumed(store: Store, name: str, start: History, speciations: int) -> History:
    history = store.load(name, _settings(start), partial(restored, start), attrgetter("speciations")) or start
    if history.speciations > speciations:
        raise store.refusal(name, f"speciations {history.speciations}, not {speciations}")
    return history


def _name(setting: int, run: int) -> str:
    return f"{setting}-run-{run}"


def _settings(history: History) -> Settings:
    return {**asdict(history.model), "seed": history.seed, "run": history.realization}


def _counts(models: Evolution | Iterable[Evolution], runs: int | Mapping[Evolution, int]) -> dict[Evolution, int]:
    listed = list(models) if isinstance(models, Iterable) else [models]
    if not listed or not all(isinstance(model, Evolution) for model in listed):
        raise ValueError(f"models is {models!r:.60}; give a numerics.Evolution, or a list of them")
    return {model: whole_number(runs.get(model) if isinstance(runs, Mapping) else runs, "runs", 1) for model in listed}
