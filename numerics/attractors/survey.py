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
from numerics.equilibria.finder import equilibria_on
from numerics.equilibria.record import Stability, TooLargeError
from numerics.integration.batch import available_cores, integrate
from numerics.integration.kernel import Settings
from numerics.integration.run import Status
from numerics.sampling import Seed, Stream, random_frequencies, uniforms
from numerics.system import System

_STEP_BUDGET = 6_000
"""An orbit is followed for doubling times until it has used this many steps, a measure free of units."""
_FIRST_WINDOW, _LAST_TIME = 64.0, 1e12
"""In the system's natural unit of time."""
_SAMPLES_PER_WINDOW = 64
_SETTINGS = Settings(tolerance=1e-9, log_threshold=-np.inf, max_steps=4 * _STEP_BUDGET)


def survey(system: System, count: int, seed: Seed) -> list[Attractor]:
    """The commonest fate comes first."""
    starts = random_starts(system, count, seed)
    can_rest_on = cache(partial(_can_rest_on, system))
    with ThreadPoolExecutor(available_cores()) as pool:
        fates = list(pool.map(partial(_follow, system, can_rest_on), np.log(starts)))
    groups = defaultdict(list)
    for k, fate in enumerate(fates):
        groups[fate.kind, fate.support].append(k)
    attractors = [_gathered([fates[k] for k in group], starts[group[0]], count) for group in groups.values()]
    return sorted(attractors, key=lambda attractor: -attractor.share.value)


def random_starts(system: System, count: int, seed: Seed) -> Floats:
    """Uniform on the simplex; off it, log-uniform from a thousandth of each species' scale up to that scale."""
    if system.on_simplex:
        return random_frequencies(system.species, count, seed=seed)
    return system.abundance_scale() * 1000.0 ** -uniforms((system.species,), count, seed, stream=Stream.STARTS)


def _follow(system: System, can_rest_on: Callable[[tuple[int, ...]], bool], log_start: Floats) -> Fate:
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
        if patterns.is_at_rest(run.log_states, survivors) and can_rest_on(support):
            return Fate(Kind.EQUILIBRIUM, elapsed, support, np.exp(history[-1, survivors]))
    if patterns.returning(history).any():
        recent = history[len(history) // 2 :]
        members = patterns.returning(history) | (recent.max(axis=0) > history.max(axis=0) - 10)
        return Fate(Kind.HETEROCLINIC_CYCLE, elapsed, tuple(np.flatnonzero(members).tolist()))
    return wandering.examine(system, history, elapsed)


def _can_rest_on(system: System, support: tuple[int, ...]) -> bool:
    """An orbit may stand still for ages near a saddle, or on a very slow drift; neither is its end."""
    try:
        return any(found.stability is not Stability.UNSTABLE for found in equilibria_on(system, [[support]]))
    except TooLargeError:
        return False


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
