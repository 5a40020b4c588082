"""Turns what a user passes into exact numbers and expressions. Text is parsed, never evaluated."""

import numbers
import re
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy

_NUMBER = re.compile(r"[+-]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][+-]?0*\d{1,4})?)", re.ASCII)
_MOST_CHARACTERS = 4000
_MOST_LEVELS = 60
"""sympy recurses through an expression, with several calls for each level."""
_MOST_PARTS = 100_000
_MOST_POWER = 100_000


def exact(value: Any, name: str) -> sympy.Expr:
    """A float means the decimal that it prints as, also inside an expression."""
    if isinstance(value, sympy.Expr):
        return _real_expression(value, name)
    if isinstance(value, numbers.Rational):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    text = str(value).strip() if isinstance(value, str | Decimal | numbers.Real) else ""
    if len(text) > _MOST_CHARACTERS or not _NUMBER.fullmatch(text):
        raise ValueError(
            f"{name} is {value!r:.60}; give a finite real number, such as 2, 0.1, '1e-3' or '1/3' "
            "(exponents have up to four digits), or a sympy expression"
        )
    return sympy.Rational(*Fraction(text).as_integer_ratio())


def within(
    value: Any, name: str, low: Any, high: Any = sympy.oo, *, above: bool = False, symbols: bool = True
) -> sympy.Expr:
    """A number from `low` (or strictly `above` it) to `high`, or an expression that is not known to lie outside."""
    number = exact(value, name)
    too_low = (number - low).is_nonpositive if above else (number - low).is_negative
    if too_low or (number - high).is_positive or (number.free_symbols and not symbols):
        ceiling = "" if high == sympy.oo else f" and at most {float(high):g}"
        floor = f"{'above' if above else 'of at least'} {float(low):g}"
        raise ValueError(f"{name} is {value!r:.60}; give a number {floor}{ceiling}")
    return number


def count(value: Any, name: str, *, symbols: bool = True) -> sympy.Expr:
    number = exact(value, name)
    if number.is_integer is False or number.is_positive is False or not (symbols or number.is_Integer):
        raise ValueError(f"{name} is {value!r:.60}; give a whole number, 1 or more{', or a symbol' if symbols else ''}")
    return number


def exact_vector(values: Any, name: str) -> tuple[sympy.Expr, ...]:
    return tuple(exact(value, f"{name}[{i}]") for i, value in enumerate(_items(values, name)))


def exact_matrix(values: Any, name: str) -> sympy.ImmutableMatrix:
    check_same_order(
        getattr(values, "index", None), getattr(values, "columns", None), f"the rows and columns of {name}"
    )
    values = values.tolist() if isinstance(values, sympy.MatrixBase) else values  # it iterates over its cells
    rows = [exact_vector(row, f"{name}[{i}]") for i, row in enumerate(_items(values, name))]
    for i, row in enumerate(rows):
        if len(row) != len(rows):
            raise ValueError(f"{name} has {len(rows)} rows, but row {i} has {len(row)} entries; give a square matrix")
    return sympy.ImmutableMatrix(rows)


def check_same_order(first: Any, second: Any, what: str) -> None:
    """Of two pandas indexes. Entries go by position, so labels in two orders would mean another system."""
    if (
        hasattr(first, "equals")
        and hasattr(second, "equals")
        and set(first) == set(second)
        and not first.equals(second)
    ):
        raise ValueError(f"{what} have the same labels in different orders; put them in one order with .loc")


def is_sequence(values: Any) -> bool:
    if isinstance(values, str | bytes | Mapping | Set) or getattr(values, "ndim", 1) == 0:
        return False
    return isinstance(values, Iterable | sympy.MatrixBase)


def species_index(value: Any, name: str, species: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not 0 <= int(value) < species:
        raise ValueError(f"{name} is {value!r}; give an index from 0 to {species - 1}")
    return int(value)


def support_of(values: Any, species: int) -> tuple[int, ...]:
    if not isinstance(values, Iterable):
        raise ValueError(f"support is {values!r}; give a list of indices")
    members = sorted(species_index(value, "a member of the support", species) for value in values)
    if len(set(members)) < len(members):
        raise ValueError(f"support {members} repeats a species; name each once")
    return tuple(members)


def _items(values: Any, name: str) -> list[Any]:
    items = list(_plain(values)) if is_sequence(values) else []
    if not items:
        raise ValueError(f"{name} is {values!r:.60}; give a list with one entry for each species")
    return items


def _plain(values: Any) -> Any:
    """Arrays and data frames as lists. Single precision goes through its text, or 0.1 would gain digits."""
    for unwrap in ("to_numpy", "toarray"):
        values = getattr(values, unwrap)() if hasattr(values, unwrap) else values
    if not hasattr(values, "dtype"):
        return values
    return (values.astype(str) if values.dtype.kind == "f" and values.dtype.itemsize < 8 else values).tolist()


def _real_expression(value: sympy.Expr, name: str) -> sympy.Expr:
    if value.is_Rational:
        return value
    _check_size(value, name)
    if value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo) or value.is_real is False:
        raise ValueError(f"{name} is {value}; give a finite real number or expression")
    return value.xreplace({number: exact(str(number), name) for number in value.atoms(sympy.Float)})


def _check_size(value: sympy.Expr, name: str) -> None:
    """Without recursion, and before sympy is asked anything of it. Powers of powers multiply."""
    waiting, parts = [(value, 1, 1)], 0
    while waiting:
        part, level, power = waiting.pop()
        parts += 1
        if part.is_Pow and (part.exp.is_Rational or part.exp.is_Float):
            power *= max(abs(part.exp), 1)
        for size, most, fault in (
            (level, _MOST_LEVELS, "is nested more than {:,} deep"),
            (parts, _MOST_PARTS, "has more than {:,} parts"),
            (power, _MOST_POWER, "has a power above {:,}"),
        ):
            if size > most:
                raise ValueError(f"{name} {fault.format(most)}; give a part of it a symbol of its own")
        waiting += [(argument, level + 1, power) for argument in part.args]
