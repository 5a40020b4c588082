"""A stated function against one derived case: on the symbols themselves, and at points."""

import dis
from collections.abc import Callable, Iterator, Mapping
from itertools import islice, product
from types import CodeType
from typing import Any

import sympy

from theory.derivations.agreement.conditions import parting_point
from theory.derivations.agreement.enclosures import differ
from theory.derivations.agreement.identities import identical
from theory.derivations.agreement.values import is_condition, paired, plain, substituted, symbols_in

Point = Mapping[sympy.Symbol, sympy.Expr]

_FRACTIONS = (sympy.Rational(*pair) for pair in ((1, 2), (1, 10), (5, 3), (-1, 3)))
_VALUES = tuple(map(sympy.S, (1, 2, 0, -1, 3, *_FRACTIONS, *range(4, 11), -2, -7)))
_MOST_POINTS = 48
_LARGEST_PROBE = 10_000
_COMPARISONS = ("COMPARE_OP", "CONTAINS_OP")
_REFUSALS = (TypeError, ValueError, AttributeError, LookupError, ArithmeticError)


def agreement(stated: Callable[..., Any], arguments: tuple[Any, ...], derived: Any) -> bool | None:
    """A function may take one branch for a symbol and another for a number, as in `if n == 1`. So both must agree."""
    answer, codes = _called(stated, arguments), list(_codes(getattr(stated, "__code__", None)))
    if isinstance(derived, list) and _is_reordering(answer, derived):  # a list, such as of roots, may have no order
        return None
    given, derived = plain(answer), plain(derived)
    pairs, symbols = list(paired(given, derived)), symbols_in((plain(arguments), derived))
    if not symbols_in(given) <= symbols:  # another symbol, perhaps of the same name, could stand for anything
        return None
    points = [*_points(symbols), *_parting_points(pairs, symbols), *_named_points(codes, symbols)]
    if witnesses := [point for point in points if _some_differ(pairs, point)]:
        return (
            False if any(not point or _differs_at(point, stated, arguments, derived) for point in witnesses) else None
        )
    if not all(pair is True or (isinstance(pair, tuple) and identical(*pair)) for pair in pairs):
        return None
    compares = any(step.opname in _COMPARISONS for code in codes for step in dis.get_instructions(code))
    if compares and symbols and isinstance(answer, bool):  # == on symbols compares their forms
        return None
    exceptions = sum(_differs_at(point, stated, arguments, derived) for point in points if point)
    # A function that works on the symbol as such, by `coeff` or `subs`, means nothing at almost any number.
    return True if not exceptions or (not compares and 2 * exceptions > len(points)) else None


def _is_reordering(given: Any, derived: list[Any]) -> bool:
    if not isinstance(given, list | tuple):
        return False
    first, second = (list(map(str, plain(side))) for side in (given, derived))
    return first != second and sorted(first) == sorted(second)


def _codes(code: Any) -> Iterator[CodeType]:
    if isinstance(code, CodeType):
        yield code
        for constant in code.co_consts:
            yield from _codes(constant)


def _named_points(codes: list[CodeType], symbols: set[sympy.Symbol]) -> Iterator[Point]:
    """Where a symbol is one of the numbers in the function's own text, on which it may branch."""
    groups = (c if isinstance(c, tuple | frozenset) else [c] for code in codes for c in code.co_consts)
    numbers = {n for group in groups for n in group if type(n) in (int, float) and abs(n) <= _LARGEST_PROBE}
    for base in islice(_points(symbols), 1):
        for symbol, value in product(base, sorted({sympy.Rational(str(n)) for n in numbers} - set(_VALUES))):
            if _allows(symbol, value):
                yield {**base, symbol: value}


def _called(stated: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    try:
        return stated(*arguments)
    except _REFUSALS as error:
        raise ValueError(
            f"the stated function fails on the derivation's arguments {arguments!r:.80} ({error}); give one that takes "
            "them, with sympy's functions and Piecewise in place of math, numpy and `if` where they are symbols"
        ) from error


def _differs_at(point: Point, stated: Callable[..., Any], arguments: tuple[Any, ...], derived: Any) -> bool:
    try:
        given = plain(stated(*substituted(arguments, point)))
    except Exception:  # it need only take the derivation's own arguments
        return False
    return _some_differ(list(paired(given, derived)), point)


def _some_differ(pairs: list[Any], point: Point) -> bool:
    return any(pair is False or (isinstance(pair, tuple) and differ(pair[0], pair[1], point)) for pair in pairs)


def _points(symbols: set[sympy.Symbol]) -> Iterator[Point]:
    """A fixed few that meet the assumptions: first with values that differ between the symbols, then a small grid."""
    order = sorted(symbols, key=sympy.default_sort_key)
    choices = [[value for value in _VALUES if _allows(symbol, value)] for symbol in order]
    if not all(choices):
        return
    turns = range(max(map(len, choices), default=0))
    staggered = [tuple(values[(turn + k) % len(values)] for k, values in enumerate(choices)) for turn in turns]
    for values in dict.fromkeys([*staggered, *islice(product(*(c[:5] for c in choices)), _MOST_POINTS - len(turns))]):
        yield dict(zip(order, values, strict=True))


def _parting_points(pairs: list[Any], symbols: set[sympy.Symbol]) -> Iterator[Point]:
    """Two conditions may differ on so thin a set that only a solver finds it."""
    for pair in pairs:
        if isinstance(pair, tuple) and all(map(is_condition, pair)) and (found := parting_point(*pair)):
            for base in islice(_points(symbols), 1):
                point = {symbol: found.get(symbol, value) for symbol, value in base.items()}
                if all(_allows(*item) for item in point.items()):
                    yield point


def _allows(symbol: sympy.Symbol, value: sympy.Expr) -> bool:
    return all(getattr(value, f"is_{fact}", None) is holds for fact, holds in symbol.assumptions0.items())
