"""Tasks on the workers of a Dask client. Dask itself repeats those of a worker that dies."""

import asyncio
import pickle
import time
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, Future
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from distributed import KilledWorker
from distributed.comm import CommClosedError

from numerics.tasks.errors import ClusterError
from numerics.tasks.pickling import pickled
from numerics.tasks.provenance import versions
from numerics.tasks.remote import perform
from numerics.tasks.threads import first_done

_SECONDS_BETWEEN_COUNTS = 2.0
_LEAST_THREADS = 8
"""An adaptive cluster grows only while it has tasks to spare."""


class Cluster:
    def __init__(self, task: Callable[[Any], Any], client: Any) -> None:
        self._client, self._task = client, _sendable(task)
        self._threads, self._counted_at = self._count_threads(), time.monotonic()
        self._address, self._said_waiting = client.scheduler.address, False
        self._remote: dict[Future[Any], Any] = {}

    @property
    def threads(self) -> int:
        return max(self._threads, _LEAST_THREADS)

    def submit(self, item: Any) -> Future[Any]:
        self._check_connection()
        parcel = pickle.dumps(_Parcel(self._task, _sendable(item)))
        remote = self._client.submit(pickle.loads, parcel, key=f"crosscheck-{uuid4().hex}")
        # Dask's own executor fails or hangs if a worker dies while its result is being fetched.
        future = asyncio.run_coroutine_threadsafe(_fetched(remote), self._client.loop.asyncio_loop)
        self._remote[future] = remote
        return future

    def wait(self, futures: Iterable[Future[Any]]) -> Future[Any]:
        while True:
            if time.monotonic() - self._counted_at > _SECONDS_BETWEEN_COUNTS:
                self._recount()
            if done := first_done(futures):
                return done

    def result(self, future: Future[Any]) -> Any:
        try:
            return pickle.loads(future.result())
        except KilledWorker:
            raise ClusterError("one task killed several workers in turn; give them more memory") from None
        except (CancelledError, CommClosedError):
            raise _lost() from None
        except ModuleNotFoundError as error:
            raise ClusterError(
                f"a worker cannot import {error.name}. Install there what is installed here, "
                "and import your own modules at the top of the file, not inside a function"
            ) from None
        finally:
            self._remote.pop(future).release()

    def close(self) -> None:
        for future, remote in self._remote.items():
            if self._client.status == "running":
                future.cancel()
            remote.release()

    def _recount(self) -> None:
        self._threads, self._counted_at = self._count_threads(), time.monotonic()
        if not self._threads and not self._said_waiting:
            warnings.warn(f"Waiting for workers; start one with `dask worker {self._address}`.", stacklevel=1)
        self._said_waiting = not self._threads

    def _count_threads(self) -> int:
        self._check_connection()
        try:
            return sum(self._client.nthreads().values())
        except OSError:
            raise _lost() from None

    def _check_connection(self) -> None:
        if self._client.status != "running":
            raise _lost()


@dataclass(frozen=True)
class _Parcel:
    """Unpickling it performs the task. So the scheduler sees only bytes, and needs none of our packages."""

    task: bytes
    item: bytes

    def __reduce__(self) -> tuple[Any, ...]:
        return perform, (versions(), self.task, self.item)


async def _fetched(remote: Any) -> bytes:
    return await remote


def _lost() -> ClusterError:
    return ClusterError("the connection to the scheduler is lost, or it dropped the tasks; check that it is running")


def _sendable(value: Any) -> bytes:
    try:
        return pickled(value)
    except (pickle.PicklingError, TypeError) as error:
        raise ValueError(f"the task cannot be sent to a cluster: {error}; make that object inside the task") from None
