"""How many cores this process may use, and how many threads are worth starting."""

import os

_HARMLESS_THREADS = 8


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def usable_threads(workers: int | None) -> int:
    """Threads beyond the cores gain nothing, and each takes memory. No result depends on their count."""
    cores = available_cores()
    return min(workers or cores, max(cores, _HARMLESS_THREADS))
