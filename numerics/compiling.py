"""How the kernels are compiled and cached, and how the user hears of the wait."""

import hashlib
import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.resources import files
from typing import Any

import numba
from numba.core.registry import CPUDispatcher

_OPTIONS = {"nogil": True, "error_model": "numpy"}
_FAST = {
    "fastmath": {"contract", "reassoc", "nsz"},  # no more: -inf marks an absent species, and a NaN rejects a step
    "_nrt": False,  # counting references to a view costs as much as a small system's whole field
    "no_cfunc_wrapper": True,
}
_SUBJECTS = {
    "integration": "the integrator",
    "integration.implicit": "the method for stiff systems",
    "integration.rk2": "the fixed-step method",
    "evolution": "the evolution model",
}
"""What the user is told of, by the module or subpackage that takes long to compile."""


def inlined(function: Callable[..., Any]) -> Any:
    """For a function that allocates nothing, and that only compiled code may call.

    Were it called and not inlined, a fresh kernel would use another copy than a cached one, and may round differently.
    """
    return _without_entry(function, forceinline=True)


def pasted(function: Callable[..., Any]) -> Any:
    """The same, for one that calls much else. numba optimises all that again for each caller on the way to a kernel."""
    return _without_entry(function, inline="always")


class _Inner(CPUDispatcher):  # type: ignore[misc]
    """An entry for Python takes long to compile, so there is none, and numba would jump to a null address."""

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        raise TypeError(f"only compiled code can call {self.__name__}; call it from a function marked numba.njit")


def _without_entry(function: Callable[..., Any], **options: Any) -> Any:
    dispatcher = numba.njit(function, no_cpython_wrapper=True, **_OPTIONS, **_FAST, **options)
    if isinstance(dispatcher, CPUDispatcher):  # unless NUMBA_DISABLE_JIT is set
        dispatcher.__class__ = _Inner
    return dispatcher


def compiled(function: Callable[..., Any], **options: Any) -> Any:
    """Cached beside the source or, where that is read-only, in the user's cache folder."""
    # numba watches only the function's own file, and would keep stale code after an upgrade of what it calls.
    function.__qualname__ += f"_{_digest(function.__module__.rpartition('.')[0])}"
    dispatcher = numba.njit(function, **_OPTIONS, **options)
    if isinstance(dispatcher, CPUDispatcher):
        with suppress(RuntimeError):  # no folder can be written
            dispatcher.enable_caching()
        dispatcher._cache = _Cache(dispatcher._cache, function.__module__.removeprefix("numerics."))
    return dispatcher


def kernel(function: Callable[..., Any]) -> Any:
    """`compiled` with freer arithmetic, for a function that allocates nothing and that only Python calls."""
    return compiled(function, **_FAST)


@cache
def _digest(package: str) -> str:
    sources = [file for file in files(package).iterdir() if file.name.endswith(".py")]
    sources = [files("numerics") / "compiling.py", *sorted(sources, key=lambda file: file.name)]
    return hashlib.sha256(b"".join(file.read_bytes() for file in sources)).hexdigest()[:12]


class _Cache:
    """Stands before numba's cache of one function. A miss is announced, and a file that fails costs a compilation."""

    def __init__(self, stored: Any, module: str) -> None:
        self._stored, self.cache_path = stored, stored.cache_path
        self._subject = _SUBJECTS.get(module) or _SUBJECTS.get(module.partition(".")[0])

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            code = self._stored.load_overload(signature, context)
        except Exception:  # a damaged pickle may raise anything
            code = None
            self.flush()
        if code is None and self._subject:
            _announce(self._subject, is_kept=bool(self.cache_path))
        return code

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(Exception):  # a full disk, or a damaged index that could not be replaced
            self._stored.save_overload(signature, code)

    def flush(self) -> None:
        with suppress(OSError):
            self._stored.flush()


@cache  # so that each is said once
def _announce(subject: str, is_kept: bool) -> None:
    later = "later runs reuse it" if is_kept else "set NUMBA_CACHE_DIR to keep it"
    logging.getLogger("numerics").warning(f"Compiling {subject}, which takes some seconds; {later}.")
