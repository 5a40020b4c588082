"""Stops work in other threads, which see no Ctrl-C."""

from contextvars import ContextVar

from numerics.arguments import Flags

halt: ContextVar[Flags | None] = ContextVar("halt", default=None)
"""Within a task, one flag that is raised when its result is no longer wanted. An array, so that kernels can read it."""


class Halted(BaseException):
    """Unwinds a halted task. Like KeyboardInterrupt, it passes through `except Exception`."""


def stop_if_halted() -> None:
    if (flag := halt.get()) is not None and flag[0]:
        raise Halted
