"""Looks for values of the symbols that violate a statement: at random, on simple numbers, and then uphill."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from numerics.arguments import Floats, Indices
from numerics.conjectures.problem import Problem, Range

LAW = (
    "log-normal sizes and random signs, for which each system draws its own median (0.01 to 100), "
    "spread of logarithms (0.1 to 3) and share of positive signs"
)

_SIMPLE = np.array([0, 1, 2, 0.5, 3, 4, 1.5, 0.25, 5, 0.75, 1.25, 8])
"""Exact in binary, and the simplest first."""
_WORK = 60_000
"""Draws, times their cost, in a hunt of effort 1."""
_MOST_DRAWS, _LEAST_DRAWS = 1024, 128
_WORK_PER_BATCH = 200_000
_ROUNDS = 12
_DRAWS_PER_CALL = 120
"""What a round of the climb costs, however few its walkers."""
_MOST_KEPT = 48


@dataclass(frozen=True)
class Hunt:
    """The counts are of the distinct samples from `LAW`. The points have one row each, and the simplest come first."""

    samples: int
    upheld: int
    """They surely met the premise, and surely did not violate the statement."""
    undecided: int
    tried: int
    """With the simple numbers and the climb."""
    violations: Floats
    """Rounding cannot explain these."""
    ties: Floats
    """Simple points that are too close to call."""
    witnesses: Floats
    """Points that surely meet the premise."""


def hunt(problem: Problem, seed: int, effort: int = 1) -> Hunt:
    generator = np.random.default_rng([seed, effort])
    draws = max(_LEAST_DRAWS, effort * min(_WORK // problem.cost, _MOST_DRAWS))
    simple, random = _simple(problem.ranges, draws, generator), _random(problem.ranges, draws, generator)
    points = np.concatenate([simple, random])
    premise, violation = _margins(problem, points)
    is_random = np.arange(len(points)) >= len(simple)
    violations = np.concatenate([simple[violation[~is_random] > 0], _clearest(random, violation[is_random])])
    tried = len(points)
    if not len(violations) and problem.ranges:
        rounds = min(int(_ROUNDS * effort**0.5), 1 + effort * _WORK // (_DRAWS_PER_CALL * problem.cost))
        starts = _starts(np.where(is_random, violation, 0), 2 * draws // max(rounds, _ROUNDS), generator)
        violations = _clearest(*_climb(problem, points[starts], violation[starts], rounds, generator))
        tried += rounds * len(starts)
    return Hunt(
        samples=len(random),
        upheld=int((is_random & (premise > 0) & (violation < 0)).sum()),
        undecided=int((is_random & (violation == 0)).sum()),
        tried=tried,
        violations=violations[:_MOST_KEPT],
        ties=points[violation == 0][:_MOST_KEPT],
        witnesses=points[premise > 0][:_MOST_KEPT],
    )


def _climb(
    problem: Problem, points: Floats, margins: Floats, rounds: int, generator: np.random.Generator
) -> tuple[Floats, Floats]:
    """Each walker keeps the steps that bring it nearer to a violation, and lengthens its stride after those."""
    strides = np.full((len(points), 1), 0.5)
    for _ in range(rounds if len(points) else 0):
        moved = generator.random(points.shape) < generator.uniform(0.3, 1.3, strides.shape)
        trials = _within(problem.ranges, points * np.exp(strides * moved * generator.normal(size=points.shape)))
        reached = _margins(problem, trials)[1]
        better = (reached > margins) & (reached != 0)
        points[better], margins[better] = trials[better], reached[better]
        strides = np.minimum(strides * np.where(better, 1.5, 0.8)[:, None], 2.0)
    return points, margins


def _clearest(points: Floats, margins: Floats) -> Floats:
    return points[np.argsort(-margins, kind="stable")[: (margins > 0).sum()]]


def _starts(margins: Floats, count: int, generator: np.random.Generator) -> Indices:
    """Half are the nearest to a violation. Many of those only approach a tie, so the others are anywhere."""
    sure = np.flatnonzero(margins < 0)
    nearest = sure[np.argsort(-margins[sure], kind="stable")]
    return np.union1d(nearest[: count // 2], generator.permutation(sure)[: count // 2])


def _margins(problem: Problem, points: Floats) -> tuple[Floats, Floats]:
    """Cut to three digits, so that the last bits of one machine's arithmetic do not steer the climb."""
    batches = np.array_split(points, 1 + len(points) * problem.cost // _WORK_PER_BATCH)
    premise, violation = (
        _coarse(np.concatenate(parts), 10) for parts in zip(*map(problem.margins, batches), strict=True)
    )
    return premise, violation


def _simple(ranges: Sequence[Range], count: int, generator: np.random.Generator) -> Floats:
    """Ties, which random numbers never meet, are common here."""
    ranks = generator.integers(0, generator.integers(2, len(_SIMPLE) + 1, (count, 1)), (count, len(ranges)))
    ranks += np.array([0 not in signs for signs, _ in ranges], dtype=bool) & (ranks == 0)
    points = _within(ranges, _SIMPLE[ranks] * _signs(ranges, count, generator))
    return _distinct(points[np.argsort(ranks.sum(axis=1), kind="stable")])


def _random(ranges: Sequence[Range], count: int, generator: np.random.Generator) -> Floats:
    median = 10 ** (2 * generator.uniform(-1, 1, (count, 1)) ** 3)
    spread = 0.1 * 30 ** generator.random((count, 1)) ** 0.5
    sizes = median * np.exp(spread * generator.normal(size=(count, len(ranges))))
    return _distinct(_within(ranges, sizes * _signs(ranges, count, generator)))


def _signs(ranges: Sequence[Range], count: int, generator: np.random.Generator) -> Floats:
    """Each system has a share of positive numbers of its own, or hardly any would have nearly all of one sign."""
    either = np.where(generator.random((count, len(ranges))) < generator.random((count, 1)), 1.0, -1.0)
    is_free = np.array([signs >= {-1, 1} for signs, _ in ranges], dtype=bool)
    return np.where(is_free, either, [sum(signs) for signs, _ in ranges])


def _within(ranges: Sequence[Range], points: Floats) -> Floats:
    whole = np.array([whole for _, whole in ranges], dtype=bool)
    points = _coarse(points, 24)
    return np.where(whole, np.sign(points) * np.ceil(np.abs(points)), points) + 0.0


def _coarse(values: Floats, bits: int) -> Floats:
    mantissa, exponent = np.frexp(values)
    return np.ldexp(np.round(mantissa * 2**bits), exponent - bits)


def _distinct(points: Floats) -> Floats:
    return points[np.sort(np.unique(points, axis=0, return_index=True)[1])] if points.size else points[:1]
