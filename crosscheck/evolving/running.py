"""Spreads histories over threads. Each is computed alone, so no result depends on the split or on an interruption."""

import threading
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from crosscheck.evolving.checkpoints import Checkpoint
from crosscheck.evolving.writing import FILES, contents
from crosscheck.output.files import Folder
from numerics import Evolution, History
from numerics.arguments import whole_number
from numerics.evolution.model import advance, found, warn_of_unsettled
from numerics.integration.batch import available_cores

Progress = Callable[[int, int], object]

_SECONDS_BETWEEN_SAVES = 5
_SECONDS_BETWEEN_REPORTS = 0.25


def evolve(
    models: Evolution | Iterable[Evolution],
    speciations: int,
    *,
    runs: int | Mapping[Evolution, int] = 1,
    seed: int = 0,
    workers: int | None = None,
    out: str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> dict[Evolution, list[History]]:
    """Independent histories of one model or of a grid. Run k is `model.run(speciations, seed=seed, realization=k)`.

    The folder `out` gets tables, figures and checkpoints, and the same call resumes from them after an interruption.
    `progress` is called now and then with the speciations done and their total.
    """
    counts = _counts(models, runs)
    speciations = whole_number(speciations, "speciations", 1)
    workers = available_cores() if workers is None else whole_number(workers, "workers", 1)
    jobs = {
        f"setting-{index}-run-{run}.npz": Job(found(model, seed, run))
        for index, (model, count) in enumerate(counts.items())
        for run in range(count)
    }
    folder = None if out is None else Folder(Path(out), FILES)
    if folder:
        store = Folder(folder.path / "checkpoints", jobs)
        for name, job in jobs.items():
            job.checkpoint = Checkpoint(store, name)
            job.history = job.checkpoint.resume(job.history, speciations)
    finish(list(jobs.values()), speciations, workers, progress)
    histories = [job.history for job in jobs.values()]
    grid = {model: [history for history in histories if history.model == model] for model in counts}
    if folder:
        folder.write(contents(grid))
    warn_of_unsettled(histories)
    return grid


@dataclass
class Job:
    history: History
    checkpoint: Checkpoint | None = None

    def work(self, speciations: int, stop: threading.Event) -> None:
        saved, saved_at = self.history, time.monotonic()
        while self.history.speciations < speciations and not stop.is_set():
            self.history = advance(self.history, speciations)
            if self.checkpoint and time.monotonic() - saved_at > _SECONDS_BETWEEN_SAVES:
                self.checkpoint.save(self.history)
                saved, saved_at = self.history, time.monotonic()
        if self.checkpoint and self.history is not saved:
            self.checkpoint.save(self.history)


def finish(jobs: Sequence[Job], speciations: int, workers: int, progress: Progress | None = None) -> None:
    """Whatever stops the waiting, an interrupt or an error, each thread ends its stage and saves it."""
    stop = threading.Event()
    with ThreadPoolExecutor(workers) as pool:
        try:
            pending = {pool.submit(job.work, speciations, stop) for job in jobs}
            while pending:
                done, pending = wait(pending, _SECONDS_BETWEEN_REPORTS, FIRST_EXCEPTION)
                for future in done:
                    future.result()
                if progress:
                    progress(sum(job.history.speciations for job in jobs), len(jobs) * speciations)
        finally:
            stop.set()


def _counts(models: Evolution | Iterable[Evolution], runs: int | Mapping[Evolution, int]) -> dict[Evolution, int]:
    listed = list(models) if isinstance(models, Iterable) else [models]
    if not listed or not all(isinstance(model, Evolution) for model in listed):
        raise ValueError(f"models is {models!r:.60}; give a numerics.Evolution, or a list of them")
    return {model: whole_number(runs.get(model) if isinstance(runs, Mapping) else runs, "runs", 1) for model in listed}
