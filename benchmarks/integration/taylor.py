"""heyoka, set up for one workload: eight systems in a batch, the matrix as parameters, and a thread for each core."""

import copy
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import Any

import numpy as np
from solvers import CORES, Solve, abundances
from workloads import Work

BATCH = 8


def heyoka_batches(work: Work, in_logs: bool) -> Solve:
    import heyoka

    heyoka.llvm_state.set_diskcache_enabled(False)  # or the compile time would be that of a look-up
    heyoka.llvm_state.clear_memcache()
    species = work.starts.shape[1]
    unknowns = [heyoka.expression(f"x{i}") for i in range(species)]
    equations = _equations(heyoka, work, unknowns, in_logs)
    starts = np.log(work.starts) if in_logs else work.starts
    grid = np.append(0, work.times)
    options = {"compact_mode": species > 8, "fast_math": True}

    @cache
    def integrators(tolerance: float) -> list[Any]:
        if work.is_sparse:
            return [heyoka.taylor_adaptive(equations, starts[0], tol=tolerance, **options)]
        events = [
            heyoka.t_event_batch(x - work.threshold, callback=partial(_remove, i))
            for i, x in enumerate(unknowns if work.threshold else [])
        ]
        first = heyoka.taylor_adaptive_batch(
            equations, np.zeros((species, BATCH)), tol=tolerance, t_events=events, **options
        )
        return [copy.deepcopy(first) for _ in range(CORES)]

    def one_system(tolerance: float) -> np.ndarray:
        (integrator,) = integrators(tolerance)
        integrator.time, integrator.state[:] = 0, starts[0]
        return integrator.propagate_grid(grid)[-1][None, 1:]

    def batches(tolerance: float) -> np.ndarray:
        states = np.empty((len(starts), len(work.times), species))
        entries = work.matrices[:, _pattern(work)]

        def fill(core: int, integrator: Any) -> None:
            for first in range(core * BATCH, len(starts), CORES * BATCH):
                chosen = np.arange(first, first + BATCH).clip(max=len(starts) - 1)
                integrator.set_time(0.0)
                integrator.state[:], integrator.pars[:] = starts[chosen].T, entries[chosen].T
                if work.threshold:
                    integrator.reset_cooldowns()
                orbits = integrator.propagate_grid(np.tile(grid[:, None], BATCH), max_steps=10**4)[-1]
                states[chosen] = orbits[1:].transpose(2, 0, 1)

        with ThreadPoolExecutor(CORES) as pool:
            list(pool.map(fill, range(CORES), integrators(tolerance)))
        return states

    solve = one_system if work.is_sparse else batches
    return (lambda tolerance: abundances(work, solve(tolerance))) if in_logs else solve


def _remove(species: int, integrator: Any, _: int, lane: int) -> bool:
    integrator.state[species, lane] = 0
    return True


def _pattern(work: Work) -> np.ndarray:
    return (work.matrices != 0).any(axis=0)


def _equations(heyoka: Any, work: Work, unknowns: list[Any], in_logs: bool) -> list[tuple[Any, Any]]:
    x = [heyoka.exp(y) for y in unknowns] if in_logs else unknowns
    if in_logs and work.growth is None:
        total = heyoka.sum(x)
        x = [weight / total for weight in x]
    rows: list[list[Any]] = [[] for _ in x]
    entries = work.matrices.tocoo() if work.is_sparse else None
    for k, (i, j) in enumerate(zip(*(entries.coords if work.is_sparse else _pattern(work).nonzero()), strict=True)):
        rows[i].append((entries.data[k] if work.is_sparse else heyoka.par[k]) * x[j])
    fitness = [heyoka.sum(row) for row in rows]
    if work.growth is None:
        mean = heyoka.sum([share * own for share, own in zip(x, fitness, strict=True)])
        mean = mean if in_logs else mean / heyoka.sum(x)  # or rounding could drive the total away from 1
        rates = [own - mean for own in fitness]
    else:
        rates = [own + growth for own, growth in zip(fitness, work.growth[0].tolist(), strict=True)]
    return [(unknown, rate if in_logs else unknown * rate) for unknown, rate in zip(unknowns, rates, strict=True)]
