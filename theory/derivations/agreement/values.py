"""The many forms that a result can take, reduced to pairs of sympy expressions."""

import numbers
from collections.abc import Iterator, Mapping, Sequence, Set
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from typing import Any

import sympy
from sympy.logic.boolalg import Boolean

from theory.equilibria import Stability


def plain(value: Any) -> Any:
    """Arrays, matrices and sequences as lists, and numbers and truth values as sympy's. Text is never parsed."""
    if isinstance(value, str | bytes):
        return value
    if isinstance(value, Mapping | sympy.Dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, Set | sympy.FiniteSet):
        return frozenset(value)
    if isinstance(value, sympy.MatrixBase | sympy.NDimArray):
        return plain(value.tolist())
    if hasattr(value, "dtype") and hasattr(value, "tolist"):
        return _from_numpy(value)
    if isinstance(value, Sequence | sympy.Tuple):
        return [plain(item) for item in value]
    if isinstance(value, Decimal):
        return sympy.sympify(float(value))
    with suppress(sympy.SympifyError):
        return sympy.sympify(value, strict=True)
    return value


def _from_numpy(value: Any) -> Any:
    """Single precision is kept, since it says how much rounding to expect."""
    if value.dtype.kind != "f" or value.dtype.itemsize >= 8:
        return plain(value.astype(float).tolist() if value.dtype.kind == "f" else value.tolist())
    if value.ndim:
        return [_from_numpy(value.__array__()[k]) for k in range(len(value))]
    return sympy.Float(float(value), precision=24 if value.dtype.itemsize == 4 else 11)


def paired(left: Any, right: Any) -> Iterator[tuple[sympy.Basic, sympy.Basic] | bool | None]:
    """The parts of two plain values that must be equal; or True, False or None where the form alone tells that."""
    match left, right:
        case list(), list():
            yield from _paired_lists(left, right)
        case dict(), dict():
            yield True if left.keys() == right.keys() else None  # a key may be in another form, or a zero left out
            for key in filter(right.__contains__, left):
                yield from paired(left[key], right[key])
        case frozenset(), frozenset():
            are_indices = all(isinstance(member, numbers.Integral) for member in left | right)
            yield left == right or (False if are_indices else None)
        case str(), str():
            # Free text may say one thing in two ways. Only two labels of one closed list surely differ.
            labels = set(map(str, type(right) if isinstance(right, Enum) else Stability)) - {Stability.UNDETERMINED}
            yield left == right or (False if {left, right} <= labels else None)
        case sympy.Basic(), sympy.Basic():
            yield None if left.has(sympy.nan, sympy.zoo) or right.has(sympy.nan, sympy.zoo) else (left, right)
        case _:
            yield True if type(left) is type(right) and (left == right) is True else None


def _paired_lists(left: list[Any], right: list[Any]) -> Iterator[Any]:
    are_nested = [any(isinstance(item, list) for item in side) for side in (left, right)]
    if are_nested[0] != are_nested[1]:
        left, right = _flattened(left), _flattened(right)
    if len(left) == len(right):
        for pair in zip(left, right, strict=True):
            yield from paired(*pair)
    else:  # two supports of different sizes differ; other lists may only be laid out differently
        yield False if all(isinstance(item, sympy.Integer) for item in left + right) else None


def _flattened(rows: list[Any]) -> list[Any]:
    """A single row or column as a vector."""
    if all(isinstance(row, list) for row in rows) and (len(rows) == 1 or all(len(row) == 1 for row in rows)):
        return [item for row in rows for item in row]
    return rows


def is_condition(value: sympy.Basic) -> bool:
    return isinstance(value, Boolean) and not isinstance(value, sympy.Expr)


def symbols_in(value: Any) -> set[sympy.Symbol]:
    if isinstance(value, list | tuple | dict):
        return set().union(*map(symbols_in, value.values() if isinstance(value, dict) else value))
    found = value.free_symbols if isinstance(value, sympy.Basic) else ()
    return {symbol for symbol in found if isinstance(symbol, sympy.Symbol)}


def substituted(value: Any, point: Mapping[sympy.Symbol, sympy.Expr]) -> Any:
    if type(value) in (list, tuple):
        return type(value)(substituted(item, point) for item in value)
    return value.subs(point) if isinstance(value, sympy.Basic | sympy.MatrixBase) else value
