"""Runs independent tasks, on local threads or on a Dask cluster."""

from numerics.tasks.blas import one_blas_thread
from numerics.tasks.errors import ClusterError
from numerics.tasks.provenance import is_own_file, is_own_module, versions
from numerics.tasks.runner import Runner
from numerics.tasks.threads import available_threads, within_task

__all__ = [
    "ClusterError",
    "Runner",
    "available_threads",
    "is_own_file",
    "is_own_module",
    "one_blas_thread",
    "versions",
    "within_task",
]
