"""What happens to a task on a cluster's worker."""

import pickle
from collections.abc import Callable, Mapping
from contextvars import copy_context
from typing import Any

from numerics.tasks.blas import one_blas_thread
from numerics.tasks.errors import ClusterError
from numerics.tasks.pickling import pickled
from numerics.tasks.provenance import versions
from numerics.tasks.threads import allowance


def perform(wanted: Mapping[str, str], task: bytes, item: bytes) -> bytes:
    """Every task checks the versions, since a worker may join at any time."""
    found = versions()
    if differences := [f"{name} {found.get(name)}, not {v}" for name, v in wanted.items() if found.get(name) != v]:
        raise ClusterError(f"a worker has {'; '.join(differences)}. Install the same there as here, and restart it")
    return pickled(copy_context().run(_on_one_thread, pickle.loads(task), pickle.loads(item)))


def _on_one_thread(task: Callable[[Any], Any], item: Any) -> Any:
    allowance.set(1)
    with one_blas_thread():
        return task(item)
