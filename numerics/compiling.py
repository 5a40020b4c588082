"""How the kernels are compiled and cached, and how the user hears of the wait."""

import hashlib
import logging
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import Any

import numba
from numba.core import event

# Not the whole of fastmath: -inf marks an absent species, and a NaN rejects a step.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}
# Counting references to a view takes an atomic operation, which costs as much as a small system's whole field.
_PART = {**_OPTIONS, "_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}

part = numba.njit(**_PART)
"""For a function that allocates nothing, and that only compiled code may call: it has no entry for Python."""
inlined = numba.njit(forceinline=True, **_PART)
"""The same, where a call would cost more than the work."""
pasted = numba.njit(inline="always", **_PART)
"""The same, for one that calls much else. numba optimises all that again for each caller on the way up to a kernel."""


def compiled(function: Callable[..., Any], **options: Any) -> Any:
    """Cached beside the source or, where that is read-only, in the user's cache folder."""
    # numba watches only the function's own file, and would keep stale code after an upgrade of what it calls.
    function.__qualname__ += f"_{_digest(function.__module__.rpartition('.')[0])}"
    try:
        return numba.njit(function, cache=True, **_OPTIONS, **options)
    except RuntimeError:  # no folder can be written
        return numba.njit(function, **_OPTIONS, **options)


def kernel(function: Callable[..., Any]) -> Any:
    """`compiled`, for a function that allocates nothing."""
    return compiled(function, _nrt=False, no_cfunc_wrapper=True)


@cache
def _digest(package: str) -> str:
    sources = [file for file in files(package).iterdir() if file.name.endswith(".py")]
    sources = [files("numerics") / "compiling.py", *sorted(sources, key=lambda file: file.name)]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sources)).hexdigest()[:12]


class _Announcer(event.Listener):  # type: ignore[misc]
    """numba raises the event only when it has nothing in its cache."""

    def __init__(self) -> None:
        self.depth = 0
        self.announced: set[str] = set()

    def on_start(self, compilation: Any) -> None:
        dispatcher = compilation.data["dispatcher"]
        self.depth += 1
        package, _, module = dispatcher.py_func.__module__.partition(".")
        subject = _SUBJECTS.get(module) or _SUBJECTS.get(module.partition(".")[0])
        if self.depth == 1 and package == "numerics" and subject and subject not in self.announced:
            self.announced.add(subject)
            later = "later runs reuse it" if dispatcher.stats.cache_path else "set NUMBA_CACHE_DIR to keep it"
            logging.getLogger("numerics").warning(f"Compiling {subject}, which takes some seconds; {later}.")

    def on_end(self, compilation: Any) -> None:
        self.depth -= 1


_SUBJECTS = {
    "integration": "the integrator",
    "integration.implicit": "the method for stiff systems",
    "integration.rk2": "the fixed-step method",
    "evolution": "the evolution model",
}
event.register("numba:compile", _Announcer())
