"""Bouzat and Zanette's integrator, for comparison: the midpoint rule on plain abundances, renormalised at each step."""

import math

import numpy as np

from numerics.arguments import Flags, Floats, Indices
from numerics.integration.compiling import compiled
from numerics.integration.kernel import COMPLETED, DIVERGED, NEGATIVE, OUT_OF_STEPS, Settings

_SMALLEST = 1e-290
"""Plain abundances underflow. Below this they become zero at once, because subnormal arithmetic is slow."""


@compiled
def integrate_chunk(
    growth: Floats,
    matrices: Floats,
    on_simplex: bool,
    log_starts: Floats,
    times: Floats,
    settings: Settings,
    halted: Flags,
    which: Indices,
    log_states: Floats,
    outcomes: Floats,
) -> None:
    for k in range(len(which)):
        outcomes[k, 0], outcomes[k, 1], outcomes[k, 2] = _integrate(
            growth[which[k]],
            matrices[which[k]],
            on_simplex,
            np.exp(log_starts[k]),
            times,
            settings,
            halted,
            log_states[k],
        )


@compiled
def _integrate(
    growth: Floats,
    matrix: Floats,
    on_simplex: bool,
    state: Floats,
    times: Floats,
    settings: Settings,
    halted: Flags,
    out: Floats,
) -> tuple[int, float, int]:
    middle, rates = np.empty(len(state)), np.empty(len(state))
    time, steps, lowest = 0.0, 0, max(math.exp(settings.log_threshold), _SMALLEST)
    status = _tidy(state, on_simplex, lowest)
    for output in range(len(times)):
        while time < times[output]:
            if steps >= settings.max_steps + output or halted[0]:
                return OUT_OF_STEPS, time, steps
            end = min(time + settings.rk2_step, times[output])
            _advance(growth, matrix, on_simplex, state, state, (end - time) / 2, rates, middle)
            _advance(growth, matrix, on_simplex, state, middle, end - time, rates, state)
            status = _tidy(state, on_simplex, lowest)
            if status != COMPLETED:
                return status, time, steps
            time, steps = end, steps + 1
        for i in range(len(state)):
            out[output, i] = np.log(state[i])
    return status, time, steps


@compiled
def _advance(
    growth: Floats, matrix: Floats, on_simplex: bool, base: Floats, at: Floats, step: float, rates: Floats, out: Floats
) -> None:
    """out = base + step * (the velocity at `at`)."""
    mean_fitness = 0.0
    for i in range(len(at)):
        rate = growth[i]
        for j in range(len(at) if at[i] else 0):
            rate += matrix[i, j] * at[j]
        rates[i] = rate
        mean_fitness += rate * at[i] if on_simplex else 0.0
    for i in range(len(at)):
        out[i] = base[i] + step * at[i] * (rates[i] - mean_fitness)


@compiled
def _tidy(state: Floats, on_simplex: bool, lowest: float) -> int:
    total = 0.0
    for i in range(len(state)):
        if state[i] < 0:
            return NEGATIVE
        if state[i] < lowest:
            state[i] = 0.0
        total += state[i]
    if not total < 1e300:
        return DIVERGED
    for i in range(len(state) if on_simplex else 0):
        state[i] /= total
    return COMPLETED
