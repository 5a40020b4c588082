"""A stated function against one derived case: on the symbols themselves, and at points."""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice, product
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
_REFUSALS = (TypeError, ValueError, AttributeError, LookupError, ArithmeticError)


def agreement(stated: Callable[..., Any], arguments: tuple[Any, ...], derived: Any) -> bool | None:
    """A function may take one branch for a symbol and another for a number, as in `if n == 1`. So both must agree."""
    given, derived = plain(_called(stated, arguments)), plain(derived)
    pairs, symbols = list(paired(given, derived)), symbols_in((plain(arguments), derived))
    if not symbols_in(given) <= symbols:  # another symbol, perhaps of the same name, could stand for anything
        return None
    points = [*_points(symbols), *_parting_points(pairs, symbols)]
    if witnesses := [point for point in points if _some_differ(pairs, point)]:
        return (
            False if any(not point or _differs_at(point, stated, arguments, derived) for point in witnesses) else None
        )
    if all(pair is True or (isinstance(pair, tuple) and identical(*pair)) for pair in pairs):
        return None if any(_differs_at(point, stated, arguments, derived) for point in points if point) else True
    return None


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
    except _REFUSALS:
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
