"""Tasks as bytes. The user's own code travels whole, so that a worker needs no copy and never runs an old one."""

import io
import sys
import threading
from contextlib import ExitStack
from functools import lru_cache
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle

from numerics.tasks.provenance import is_own_module

_Cached = type(lru_cache(print))
_REGISTRY = threading.RLock()
"""cloudpickle has one list, for the whole process, of the modules that travel whole."""


def pickled(value: Any) -> bytes:
    buffer = io.BytesIO()
    with _REGISTRY, ExitStack() as registrations:
        _Pickler(buffer, registrations).dump(value)
    return buffer.getvalue()


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, buffer: io.BytesIO, registrations: ExitStack) -> None:
        super().__init__(buffer)
        self._registrations = registrations

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, _Cached) and is_own_module(value.__module__):  # which pickle would send by name
            return _cached, (value.__wrapped__, value.cache_parameters())
        if isinstance(value, ModuleType):
            self._send_whole(value.__name__)
        elif isinstance(value, FunctionType | type):
            self._send_whole(value.__module__)
        return super().reducer_override(value)

    def _send_whole(self, name: str) -> None:
        if name in sys.modules and is_own_module(name) and name not in cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(sys.modules[name])
            self._registrations.callback(cloudpickle.unregister_pickle_by_value, sys.modules[name])


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return lru_cache(**parameters)(function)
