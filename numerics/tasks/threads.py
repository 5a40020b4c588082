"""Tasks on local threads. The caller's own thread only waits, so that it can take an interrupt."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextvars import Context, ContextVar, copy_context
from queue import SimpleQueue
from threading import Thread
from typing import Any

import numpy as np

from numerics.arguments import Flags
from numerics.cores import available_cores
from numerics.halting import halt, stop_if_halted
from numerics.notes import listening, note
from numerics.tasks.blas import one_blas_thread

allowance: ContextVar[int | None] = ContextVar("allowance", default=None)
"""Within a task, how many threads it may use in turn."""

_SECONDS_TO_HALT = 0.5
_SECONDS_BETWEEN_LOOKS = 0.2


def within_task() -> bool:
    return allowance.get() is not None


def available_threads() -> int:
    return allowance.get() or available_cores()


def first_done(futures: Iterable[Future[Any]]) -> Future[Any] | None:
    """Waits only briefly, as an endless wait would hide Ctrl-C on Windows, and a halt everywhere."""
    stop_if_halted()
    return next(iter(wait(futures, _SECONDS_BETWEEN_LOOKS, FIRST_COMPLETED).done), None)


class Threads:
    """Daemons, unlike those of ThreadPoolExecutor: a task that is compiling, or a user's own, may not heed the halt."""

    def __init__(self, task: Callable[[Any], Any], count: int, workers: int) -> None:
        self.threads = max(min(workers, count), 1)
        self._task, self._allowance = task, workers // self.threads
        self._queue: SimpleQueue[tuple[Future[Any], Context, Any] | None] = SimpleQueue()
        self._flags: dict[Future[Any], Flags] = {}
        self._started: list[Thread] = []

    def submit(self, item: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self._flags[future] = np.zeros(1, bool)
        self._queue.put((future, copy_context(), item))
        if len(self._started) < self.threads:
            (thread := Thread(target=self._serve, daemon=True)).start()
            self._started.append(thread)
        return future

    def wait(self, futures: Iterable[Future[Any]]) -> Future[Any]:
        while not (done := first_done(futures)):
            pass
        return done

    def result(self, future: Future[Any]) -> Any:
        del self._flags[future]
        result, notes = future.result()
        note(*notes)  # here, so that their order is that of the results
        return result

    def close(self) -> None:
        for flag in self._flags.values():
            flag[0] = True
        for _ in range(self.threads):
            self._queue.put(None)
        deadline = time.monotonic() + _SECONDS_TO_HALT
        for thread in self._started:
            thread.join(max(deadline - time.monotonic(), 0))

    def _serve(self) -> None:
        for future, context, item in iter(self._queue.get, None):
            try:
                future.set_result(context.run(self._run, item, self._flags[future]))
            except BaseException as error:
                future.set_exception(error)

    def _run(self, item: Any, flag: Flags) -> Any:
        halt.set(flag)
        allowance.set(self._allowance)
        stop_if_halted()
        with one_blas_thread(), listening() as notes:
            return self._task(item), notes
