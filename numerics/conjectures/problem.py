"""A statement about a family, in floating point.

Expressions and statements are nested tuples that start with the name of an operation:
("add", ("symbol", 0), ("number", 2.0)), or ("and", ("stable", (0, 1)), ("<", left, right)).
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations
from operator import add, mul
from typing import Any, NamedTuple

import numpy as np

from numerics.arguments import Floats
from numerics.conjectures.balls import Ball
from numerics.conjectures.faces import Face
from numerics.conjectures.permanence import permanence

Tree = tuple[Any, ...]

_ATOMS = ("feasible", "uninvadable", "stable", "ess", "invades")


class Range(NamedTuple):
    """The values of one symbol."""

    signs: frozenset[int]
    whole: bool


@dataclass(frozen=True)
class Problem:
    ranges: Sequence[Range]
    rows: Sequence[Sequence[Tree]]
    """Of the matrix. For Lotka-Volterra systems each ends with its growth rate."""
    premise: Tree
    violation: Tree

    @cached_property
    def cost(self) -> int:
        """The work of one sample, in units of about a microsecond."""
        nodes = set(_nodes(self.premise, self.violation, *(entry for row in self.rows for entry in row)))
        supports = {node[1] for node in nodes if node[0] in _ATOMS}
        if ("permanent",) in nodes:
            return len(nodes) // 20 + 2 ** len(self.rows) * (3 + len(self.rows) ** 2 // 4)
        return 1 + len(nodes) // 20 + sum(3 + len(support) ** 2 // 2 for support in supports)

    def margins(self, points: Floats) -> tuple[Floats, Floats]:
        """Of the premise and of the violation: positive where sure to hold, negative where sure to fail, else 0."""
        with np.errstate(all="ignore"):
            batch = _Batch(self, points)
            return batch.margin(self.premise), batch.margin(self.violation)


class _Batch:
    def __init__(self, problem: Problem, points: Floats) -> None:
        self._problem, self._points = problem, points
        self._faces: dict[tuple[int, ...], Face] = {}
        self._ones = np.ones(len(points))

    def margin(self, statement: Tree) -> Floats:
        match statement:
            case ("and", *parts):
                return reduce(np.minimum, map(self.margin, parts), self._ones)
            case ("or", *parts):
                return reduce(np.maximum, map(self.margin, parts), -self._ones)
            case ("not", part):
                return -self.margin(part)
            case ("<" | "<=" | ">" | ">=" | "==" | "!=" as relation, left, right):
                return _compared(self._value(left), relation, self._value(right))
            case ("permanent",):
                return self._permanence
            case (_, (), *_) if len(self._problem.rows) == len(self._problem.rows[0]):
                return -self._ones  # a game has no rest point without strategies
            case ("invades", support, invader):
                return self._face(support).invades(invader)
        name, support = statement
        return getattr(self._face(support), name)

    def _value(self, expression: Tree) -> Ball:
        match expression:
            case ("symbol", index):
                return Ball.exact(self._points[:, index])
            case ("number", number):
                return Ball.rounded(number * self._ones)
            case ("power", base, exponent):
                return self._value(base).power(exponent)
        name, *arguments = expression
        return _OPERATIONS[name](list(map(self._value, arguments)))

    def _face(self, support: tuple[int, ...]) -> Face:
        return self._faces.setdefault(support, Face(self._matrix, list(support)))

    @cached_property
    def _matrix(self) -> Ball:
        rows = [Ball.joined(np.stack, [self._value(entry) for entry in row], 1) for row in self._problem.rows]
        return Ball.joined(np.stack, rows, 1)

    @cached_property
    def _permanence(self) -> Floats:
        interior = self._face(tuple(range(species := len(self._problem.rows))))
        supports = (s for size in range(interior.on_simplex, species) for s in combinations(range(species), size))
        return permanence(interior, [self._face(support) for support in supports])


def _compared(left: Ball, relation: str, right: Ball) -> Floats:
    excess = (left - right).margin(left.bound + right.bound + 1)
    if relation in ("==", "!="):
        return np.abs(excess) if relation == "!=" else -np.abs(excess)
    return excess if relation[0] == ">" else -excess


def _larger(left: Ball, right: Ball) -> Ball:
    return Ball(np.maximum(left.centre, right.centre), np.maximum(left.radius, right.radius))


_OPERATIONS: dict[str, Callable[[list[Ball]], Ball]] = {
    "add": lambda balls: reduce(add, balls),
    "mul": lambda balls: reduce(mul, balls),
    "pow": lambda balls: (balls[1] * balls[0].through(np.log)).through(np.exp),
    "abs": lambda balls: _larger(balls[0], -balls[0]),
    "max": lambda balls: reduce(_larger, balls),
    "min": lambda balls: -reduce(_larger, [-ball for ball in balls]),
    "exp": lambda balls: balls[0].through(np.exp),
    "log": lambda balls: balls[0].through(np.log),
}


def _nodes(*trees: Tree) -> Iterator[Tree]:
    for tree in trees:
        yield tree
        if tree[0] not in _ATOMS:
            yield from _nodes(*(part for part in tree[1:] if isinstance(part, tuple)))
