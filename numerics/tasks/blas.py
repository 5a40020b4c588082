"""Holds BLAS to one thread. Its rounding depends on their count, and beside our own threads they only spin."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any

from threadpoolctl import ThreadpoolController


def one_blas_thread() -> AbstractContextManager[Any]:
    """Some libraries have one setting for the process, and some one for each thread. So both caller and task set it."""
    return _libraries().limit(limits=1, user_api="blas")


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()
