"""A digest of a task: its code, and all the data and code of the user's that it refers to.

A pickle would not do, as its bytes differ from one process to the next.
"""

import copyreg
import dis
import hashlib
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

from numerics.notes import without_notes
from numerics.tasks import is_own_file, is_own_module

_ATOMS = (type(None), type(...), bool, int, float, complex, str, bytes, range)
_BOOKKEEPING = {
    "__builtins__", "__cached__", "__loader__", "__spec__", "__warningregistry__",
    "__dict__", "__weakref__", "__slotnames__", "__dataclass_fields__", "_abc_impl",
}  # fmt: skip


def fingerprint(value: Any) -> str | None:
    """None where something in it cannot be seen through. What has no fingerprint must not be stored."""
    try:
        return _digest(value)
    except Exception:  # the user's objects may raise anything
        return None


def _digest(root: Any) -> str:
    digest, waiting = hashlib.sha256(), [root]
    seen: dict[int, tuple[int, Any]] = {}  # holds each object, so that its id is not reused
    while waiting:
        value = waiting.pop()
        if type(value) in _ATOMS:
            token = hashlib.sha256(value).hexdigest() if type(value) is bytes else repr(value)
        elif id(value) in seen:
            token = f"#{seen[id(value)][0]}"
        else:
            if not isinstance(value, tuple | frozenset | CodeType):  # whether equal constants are shared is chance
                seen[id(value)] = len(seen), value
            waiting += (parts := _data(value))
            token = str(len(parts))
        digest.update(f"{type(value).__name__} {token}\0".encode())
    return digest.hexdigest()[:32]


def _data(value: Any) -> list[Any]:
    if type(value) in (tuple, list):
        return list(value)
    if type(value) in (dict, MappingProxyType):
        return list(value.items())
    if type(value) in (set, frozenset):
        return sorted(map(_digest, value))
    if type(value) is np.ndarray and not value.dtype.hasobject:
        return [str(value.dtype), value.shape, value.tobytes()]
    if value is np.random.mtrand._rand:  # unseeded, and held by every scipy law
        return []
    return _code(value)


def _code(value: Any) -> list[Any]:
    if isinstance(value, CodeType):
        signature = value.co_argcount, value.co_kwonlyargcount, value.co_flags, value.co_varnames, value.co_freevars
        return [value.co_code, value.co_consts, value.co_names, value.co_exceptiontable, signature]
    if isinstance(value, FunctionType):
        value = without_notes(value)  # they change no number
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        context = [vars(value), *_globals(value)] if is_own_file(value.__code__.co_filename) else [value.__module__]
        return [value.__qualname__, value.__code__, value.__defaults__, value.__kwdefaults__, cells, context]
    if isinstance(value, ModuleType):
        return [value.__name__, _members(value) if is_own_module(value.__name__) else None]
    if isinstance(value, type):
        own = is_own_module(value.__module__)
        return [value.__module__, value.__qualname__, (value.__bases__, _members(value)) if own else None]
    if isinstance(value, property):
        return [value.fget]
    return _state(value)


def _state(value: Any) -> list[Any]:
    if isinstance(value, staticmethod | classmethod) or hasattr(value, "cache_info") or hasattr(value, "py_func"):
        return [value.__wrapped__]
    reduced = copyreg.dispatch_table.get(type(value), lambda _: value.__reduce_ex__(4))(value)
    if isinstance(reduced, str):  # only a name
        if is_own_module(getattr(value, "__module__", None) or type(value).__module__):
            raise TypeError(f"{reduced} is opaque")
        return [reduced, getattr(value, "__module__", None)]
    return [list(part) if isinstance(part, Iterator) else part for part in reduced]


def _members(owner: ModuleType | type) -> list[tuple[str, Any]]:
    return [(name, value) for name, value in vars(owner).items() if name not in _BOOKKEEPING]


def _globals(function: FunctionType) -> Iterator[tuple[str, Any]]:
    for step in _instructions(function.__code__):
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and step.argval in function.__globals__:
            yield step.argval, function.__globals__[step.argval]
        elif step.opname == "IMPORT_NAME" and not _is_library(step.argval.partition(".")[0]):
            raise TypeError(f"{step.argval} is only read when the task runs")


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _is_library(package: str) -> bool:
    if package in sys.stdlib_module_names:
        return True
    spec = find_spec(package)
    return bool(spec and spec.origin and not is_own_file(spec.origin))
