"""Holds BLAS to one thread. Its rounding depends on their count, and beside our own threads they only spin.

Some libraries have one setting for the process, and some one for each thread. The first kind is set by the first
holder and restored by the last, each time from a thread made for the purpose, which leaves the second kind alone.
A holder that still sees several threads sets and restores its own. So does one inside the user's own
`threadpool_limits`, where threadpoolctl heeds no other thread; that is why both caller and task are holders.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from threading import Lock, Thread
from typing import Any

from threadpoolctl import ThreadpoolController


@contextmanager
def one_blas_thread() -> Iterator[None]:
    with _PROCESS, nullcontext() if _is_limited() else _libraries().limit(limits=1):
        yield


class _SharedLimit:
    def __init__(self) -> None:
        self._lock, self._holders = Lock(), 0
        self._limits: list[Any] = []

    def __enter__(self) -> None:
        with self._lock:
            if not self._holders:
                _in_a_new_thread(lambda: self._limits.append(_libraries().limit(limits=1)))
            self._holders += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._holders -= 1
            while self._limits and not self._holders:
                _in_a_new_thread(self._limits.pop().restore_original_limits)


_PROCESS = _SharedLimit()


def _is_limited() -> bool:
    return all(library["num_threads"] == 1 for library in _libraries().info())


def _in_a_new_thread(action: Callable[[], object]) -> None:
    (thread := Thread(target=action)).start()
    thread.join()


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")
