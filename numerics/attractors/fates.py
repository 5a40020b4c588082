"""Follows many starts to their fates, and counts them."""

from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial

import numpy as np

from numerics import intervals
from numerics.arguments import Floats
from numerics.attractors import patterns, trends, wandering
from numerics.attractors.record import Attractor, Fate, Kind, indices
from numerics.attractors.resting import RestingPlaces, at_rest, resting_place
from numerics.cores import available_cores
from numerics.integration import Settings, Status, integrate
from numerics.sampling import Seed, Stream, random_frequencies, uniforms
from numerics.system import System

_STEP_BUDGET = 6_000
"""An orbit is followed for doubling times until it has used this many steps, a measure free of units."""
_FIRST_WINDOW, _LAST_TIME = 64.0, 1e12
"""In the system's natural unit of time."""
_SAMPLES_PER_WINDOW = 64
_LARGEST_LOG_UNIT = 250
_SETTINGS = Settings(tolerance=1e-9, log_threshold=-np.inf, max_steps=4 * _STEP_BUDGET)


def survey(system: System, count: int, seed: Seed) -> list[Attractor]:
    """The commonest fate comes first."""
    _check_units(system)
    starts = random_starts(system, count, seed)
    places = cache(partial(resting_place, system))
    with ThreadPoolExecutor(available_cores()) as pool:
        fates = list(pool.map(partial(_follow, system, places), np.log(starts)))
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


def _follow(system: System, places: RestingPlaces, log_start: Floats) -> Fate:
    unit = 1 / system.rate_scale()
    history, elapsed, steps = log_start[None], 0.0, 0
    while steps < _STEP_BUDGET and elapsed < _LAST_TIME * unit:
        times = np.linspace(0, elapsed or _FIRST_WINDOW * unit, _SAMPLES_PER_WINDOW + 1)[1:]
        run = integrate(system, history[-1], times, _SETTINGS, workers=1)
        elapsed, steps = elapsed + float(run.reached), steps + int(run.steps)
        if run.status is Status.DIVERGED:
            return Fate(Kind.DIVERGENCE, elapsed, culprits=_culprits(system, history[-1], run.reached))
        if not run.ok:
            return _trend(system, places, history, elapsed) or Fate(Kind.NOT_SETTLED, elapsed)
        history = np.concatenate([history, run.log_states])
        survivors = ~patterns.dying(run.log_states, history.max(axis=0))
        still = patterns.is_at_rest(run.log_states, survivors)
        if still and (fate := at_rest(system, places, history[-1], survivors, elapsed)):
            return fate
    fate = _heteroclinic(system, history, elapsed) or _trend(system, places, history, elapsed)
    return fate or wandering.examine(system, places, history, elapsed)


def _culprits(system: System, log_start: Floats, end: float) -> tuple[int, ...]:
    """Just before the end, the species at least half as far above their scales as the highest, in the logarithm."""
    logs = integrate(system, log_start, end * (1 - np.geomspace(1, 1e-7, 8)), _SETTINGS, workers=1).log_states
    heights = np.vstack([log_start, logs[~np.isnan(logs).any(axis=1)]])[-1] - np.log(system.abundance_scale())
    return indices(heights >= min(heights.max(), heights.max() / 2))


def _heteroclinic(system: System, history: Floats, elapsed: float) -> Fate | None:
    returning = patterns.returning(history)
    if not patterns.dips_deeply(history[-_SAMPLES_PER_WINDOW:, returning]):
        return None
    early, recent = np.split(history, [len(history) // 2])
    if trends.climbs_far(system, early, recent):
        return None
    return Fate(Kind.HETEROCLINIC_CYCLE, elapsed, indices(returning | (recent.max(axis=0) > history.max(axis=0) - 10)))


def _trend(system: System, places: RestingPlaces, history: Floats, elapsed: float) -> Fate | None:
    windows = history[1:].reshape(-1, _SAMPLES_PER_WINDOW, system.species)
    if not len(windows):
        return None
    return trends.slow_divergence(system, windows, elapsed) or trends.slow_convergence(system, places, windows, elapsed)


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
        period=first.period,
        ranges=first.ranges,
        culprits=tuple(sorted({i for fate in fates for i in fate.culprits})),
    )
