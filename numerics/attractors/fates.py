"""Follows many starts to their fates, and counts them."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial

import numpy as np

from numerics import intervals
from numerics.arguments import Floats
from numerics.attractors import patterns, wandering
from numerics.attractors.record import Attractor, Fate, Kind
from numerics.cores import available_cores
from numerics.equilibria import Equilibrium, Stability, TooLargeError, equilibria_on
from numerics.integration import Settings, Status, integrate
from numerics.sampling import Seed, Stream, random_frequencies, uniforms
from numerics.system import System

_STEP_BUDGET = 6_000
"""An orbit is followed for doubling times until it has used this many steps, a measure free of units."""
_FIRST_WINDOW, _LAST_TIME = 64.0, 1e12
"""In the system's natural unit of time."""
_SAMPLES_PER_WINDOW = 64
_NEAR = 1e-3
_LARGEST_LOG_UNIT = 250
_SETTINGS = Settings(tolerance=1e-9, log_threshold=-np.inf, max_steps=4 * _STEP_BUDGET)


def survey(system: System, count: int, seed: Seed) -> list[Attractor]:
    """The commonest fate comes first."""
    _check_units(system)
    starts = random_starts(system, count, seed)
    resting_place = cache(partial(_resting_place, system))
    with ThreadPoolExecutor(available_cores()) as pool:
        fates = list(pool.map(partial(_follow, system, resting_place), np.log(starts)))
    groups = defaultdict(list)
    for k, fate in enumerate(fates):
        groups[fate.kind, fate.support].append(k)
    attractors = [_gathered([fates[k] for k in group], starts[group[0]], count) for group in groups.values()]
    return sorted(attractors, key=lambda attractor: -attractor.share.value)


def _check_units(system: System) -> None:
    with np.errstate(all="ignore"):
        units = np.append(system.rate_scale(), [] if system.on_simplex else system.abundance_scale())
        if not (np.abs(np.log10(units)) < _LARGEST_LOG_UNIT).all():
            raise ValueError("the rates or abundances of this model are beyond 1e±250; restate it in other units")


def random_starts(system: System, count: int, seed: Seed) -> Floats:
    """Uniform on the simplex; off it, log-uniform from a thousandth of each species' scale to ten times it."""
    if system.on_simplex:
        return random_frequencies(system.species, count, seed=seed)
    return system.abundance_scale() * 10 ** (1 - 4 * uniforms((system.species,), count, seed, stream=Stream.STARTS))


def _follow(system: System, resting_place: Callable[[tuple[int, ...]], Equilibrium | None], log_start: Floats) -> Fate:
    unit = 1 / system.rate_scale()
    history, elapsed, steps = log_start[None], 0.0, 0
    while steps < _STEP_BUDGET and elapsed < _LAST_TIME * unit:
        times = np.linspace(0, elapsed or _FIRST_WINDOW * unit, _SAMPLES_PER_WINDOW + 1)[1:]
        run = integrate(system, history[-1], times, _SETTINGS, workers=1)
        elapsed, steps = elapsed + float(run.reached), steps + int(run.steps)
        if not run.ok:
            return Fate(Kind.DIVERGENCE if run.status is Status.DIVERGED else Kind.NOT_SETTLED, elapsed)
        history = np.concatenate([history, run.log_states])
        survivors = ~patterns.dying(run.log_states, history.max(axis=0))
        support = tuple(np.flatnonzero(survivors).tolist())
        if patterns.is_at_rest(run.log_states, survivors) and _is_at(system, history[-1], resting_place(support)):
            return Fate(Kind.EQUILIBRIUM, elapsed, support, np.exp(history[-1, survivors]))
    returning = patterns.returning(history)
    if patterns.dips_deeply(history[-_SAMPLES_PER_WINDOW:, returning]):
        recent = history[len(history) // 2 :]
        members = returning | (recent.max(axis=0) > history.max(axis=0) - 10)
        return Fate(Kind.HETEROCLINIC_CYCLE, elapsed, tuple(np.flatnonzero(members).tolist()))
    return wandering.examine(system, history, elapsed)


def _resting_place(system: System, support: tuple[int, ...]) -> Equilibrium | None:
    """An orbit may stand still for ages near a saddle, and that is not its end."""
    try:
        return next((r for r in equilibria_on(system, [[support]]) if r.stability is not Stability.UNSTABLE), None)
    except TooLargeError:
        return None


def _is_at(system: System, logs: Floats, record: Equilibrium | None) -> bool:
    """An orbit also looks still where its survivors are far slower than the rest of the system."""
    if record is None:
        return False
    support = list(record.support)
    state, block, growth = np.exp(logs[support]), system.matrix[np.ix_(support, support)], system.growth[support]
    if not record.dimension:
        return np.allclose(state, record.point[support], rtol=_NEAR, atol=0)
    if system.on_simplex:
        block = block - block[0]
    return bool((np.abs(growth + block @ state) <= _NEAR * (np.abs(growth) + np.abs(block) @ state)).all())


def _gathered(fates: list[Fate], start: Floats, count: int) -> Attractor:
    first = fates[0]
    signatures = np.array([fate.signature for fate in fates if fate.signature is not None])
    exponents = [fate.lyapunov_exponent for fate in fates if fate.lyapunov_exponent is not None]
    return Attractor(
        first.kind,
        first.support,
        intervals.share(len(fates), count),
        start,
        first.time,
        varies=not np.allclose(signatures, signatures[:1], rtol=0.05, atol=1e-4 * signatures.max(initial=0)),
        lyapunov_exponent=float(np.mean(exponents)) if exponents else None,
    )
