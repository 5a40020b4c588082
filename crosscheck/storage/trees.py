"""Nested plain data as named arrays, with no pickle. One JSON text, `tree`, holds all but the arrays."""

import json
from typing import Any

import numpy as np

from crosscheck.storage.checkpoints import Arrays

_SCALARS = (type(None), bool, int, float, str)


def is_plain(value: Any) -> bool:
    """Whether it would come back just as it is. An instance of a subclass would not."""
    if type(value) is dict:
        return all(map(is_plain, value.items()))
    if type(value) in (list, tuple):
        return all(map(is_plain, value))
    if type(value) is np.ndarray or isinstance(value, np.generic):
        return not value.dtype.hasobject
    return type(value) in _SCALARS


def packed(tree: Any) -> Arrays:
    arrays: dict[str, Any] = {}

    def described(value: Any) -> Any:
        if type(value) in _SCALARS:
            return value
        if isinstance(value, dict | list | tuple):
            parts = value.items() if isinstance(value, dict) else value
            return [type(value).__name__, [described(part) for part in parts]]
        arrays[name := str(len(arrays))] = value
        return ["array" if isinstance(value, np.ndarray) else "scalar", name]

    return {"tree": json.dumps(described(tree)).encode(), **arrays}


def unpacked(arrays: Arrays) -> Any:
    def built(node: Any) -> Any:
        if not isinstance(node, list):
            return node
        kind, content = node
        if kind in ("array", "scalar"):
            return arrays[content] if kind == "array" else arrays[content][()]
        return {"dict": dict, "list": list, "tuple": tuple}[kind](map(built, content))

    return built(json.loads(arrays["tree"].item()))
