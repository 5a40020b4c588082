"""Spreads a batch over the cores. Each run is computed alone, so no result depends on the split."""

import math
import os
import threading
import warnings
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from numerics.arguments import Flags, Floats
from numerics.halting import halt, stop_if_halted
from numerics.integration import kernel, rk2
from numerics.integration.kernel import Settings
from numerics.integration.run import Run, Status
from numerics.system import System

_CHUNKS_PER_WORKER = 16
_STATUSES = np.array(list(Status), dtype=object)
_REMEDIES = {
    Status.DIVERGED: "an abundance grows without bound",
    Status.OUT_OF_STEPS: "raise max_steps or shorten the run",
    Status.STALLED: "the time is too large for the steps that are needed",
    Status.NEGATIVE: "shorten rk2_step",
}


def integrate(system: System, log_starts: Floats, times: Floats, settings: Settings, workers: int | None = None) -> Run:
    species = system.species
    shape = np.broadcast_shapes(system.batch_shape, log_starts.shape[:-1])
    count = math.prod(shape)
    # Indices, so that one matrix with many starts is not copied for each.
    systems = np.arange(math.prod(system.batch_shape)).reshape(system.batch_shape)
    which = np.broadcast_to(systems, shape).flatten()
    growth, matrices = _packed(system.growth, species), _packed(system.matrix, species, species)
    log_starts = _packed(np.broadcast_to(log_starts, (*shape, species)), species)
    packed_times = _packed(times)
    log_states, outcomes = np.full((count, len(times), species), np.nan), np.empty((count, 3))

    integrate_chunk = rk2.integrate_chunk if settings.rk2_step else kernel.integrate_chunk

    halted = np.zeros(1, bool) if (flag := halt.get()) is None else flag

    def fill(chunk: slice) -> None:
        integrate_chunk(
            growth, matrices, system.on_simplex, log_starts[chunk], packed_times, settings, halted,
            which[chunk], log_states[chunk], outcomes[chunk],
        )  # fmt: skip

    _share_out(fill, count, workers or available_cores(), halted)
    stop_if_halted()
    codes, reached, steps = outcomes.T.reshape(3, *shape)
    return Run(
        times,
        log_states.reshape(*shape, len(times), species),
        status=_STATUSES[codes.astype(int)],
        reached=reached,
        steps=steps.astype(int),
    )


def _share_out(fill: Callable[[slice], None], count: int, workers: int, halted: Flags) -> None:
    """The main thread only waits, so that it can take an interrupt and halt the kernels."""
    if workers == 1 and threading.current_thread() is not threading.main_thread():
        fill(slice(None))
        return
    size = count // (workers * _CHUNKS_PER_WORKER) + 1
    with ThreadPoolExecutor(workers) as pool:
        try:
            list(pool.map(fill, [slice(first, first + size) for first in range(0, count, size)]))
        except BaseException:
            halted[0] = True
            raise


def warn_of_failures(run: Run) -> None:
    if np.all(run.ok):
        return
    counts = Counter(np.ravel(np.array(run.status, dtype=object)))
    causes = "; ".join(f"{counts[status]} {status} ({why})" for status, why in _REMEDIES.items() if counts[status])
    warnings.warn(
        f"Not every system reached t = {run.times[-1]:g}. Of {counts.total()}: {causes}. "
        f"The first stopped at t = {np.min(run.reached):g}. Later states are NaN; see run.ok and run.status.",
        RuntimeWarning,
        stacklevel=3,
    )


def _packed(array: Floats, *trailing: int) -> Floats:
    """Contiguous and read-only, because each other layout would compile the kernel again."""
    packed = np.ascontiguousarray(array).reshape(-1, *trailing).view()
    packed.flags.writeable = False
    return packed


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
