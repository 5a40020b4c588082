"""Where tasks run, and in what order their results come back."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from numerics.arguments import whole_number
from numerics.cores import usable_threads
from numerics.tasks.blas import one_blas_thread
from numerics.tasks.threads import Threads, available_threads

Item = TypeVar("Item")
Result = TypeVar("Result")

_TASKS_PER_THREAD = 4
"""Enough in hand that one slow task idles nobody, and few enough that the waiting results take little memory."""


class Pool(Protocol):
    """Applies one task to the items that it is given."""

    @property
    def threads(self) -> int: ...

    def submit(self, item: Any) -> Future[Any]: ...

    def wait(self, futures: Iterable[Future[Any]]) -> Future[Any]:
        """The first of them to finish."""

    def result(self, future: Future[Any]) -> Any: ...

    def close(self) -> None:
        """Abandons whatever is unfinished."""


@dataclass(frozen=True)
class Runner:
    """On `workers` local threads, by default one for each core, or on the cluster of a Dask `client`."""

    workers: int | None = None
    client: Any = None

    def __post_init__(self) -> None:
        if self.workers is not None:
            whole_number(self.workers, "workers", 1)
        if self.client is not None and getattr(self.client, "asynchronous", True):
            raise ValueError(f"client is {self.client!r:.60}; give a dask.distributed.Client that is not asynchronous")

    def map(self, task: Callable[[Item], Result], items: Sequence[Item]) -> Generator[Result, None, None]:
        """`task(item)` for each item, in their order. Closing the generator stops the work."""
        with one_blas_thread(), closing(self._pool(task, len(items))) as pool:
            pending: deque[Future[Any]] = deque()
            for item in items:
                pending.append(pool.submit(item))
                if len(pending) >= _TASKS_PER_THREAD * pool.threads:
                    yield pool.result(pool.wait([pending.popleft()]))
            while pending:
                yield pool.result(pool.wait([pending.popleft()]))

    def iterate(
        self, step: Callable[[Item], Item], starts: Sequence[Item], finished: Callable[[Item], bool]
    ) -> Generator[Item, None, None]:
        """Takes each start through `step` until it is finished, and yields every state on the way as it arrives."""
        waiting = deque(start for start in starts if not finished(start))
        with one_blas_thread(), closing(self._pool(step, len(waiting))) as pool:
            pending: set[Future[Any]] = set()
            while waiting or pending:
                while waiting and len(pending) < _TASKS_PER_THREAD * pool.threads:
                    pending.add(pool.submit(waiting.popleft()))
                pending.remove(done := pool.wait(pending))
                yield (state := pool.result(done))
                if not finished(state):
                    waiting.appendleft(state)  # so that few are under way, and few need saving

    def _pool(self, task: Callable[[Any], Any], count: int) -> Pool:
        if self.client is None:
            return Threads(task, count, usable_threads(self.workers or available_threads()))
        from numerics.tasks.cluster import Cluster  # Dask is optional

        return Cluster(task, self.client)
