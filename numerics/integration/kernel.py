"""The compiled loop that takes systems through their output times. It sees arrays and scalars only."""

import math
from typing import NamedTuple

import numpy as np

from numerics.arguments import Flags, Floats, Indices
from numerics.integration import dop853
from numerics.integration.compiling import compiled
from numerics.integration.field import Field, evaluate, make_field
from numerics.integration.threshold import first_crossing, remove_crossed

COMPLETED, DIVERGED, OUT_OF_STEPS, STALLED, NEGATIVE = range(5)  # the order of `Status`

_LOG_OVERFLOW = math.log(1e300)
_LOG_BLOW_UP = math.log(1e6)


class Settings(NamedTuple):
    tolerance: float
    log_threshold: float
    max_steps: int
    rk2_step: float = 0.0
    """Above zero, it selects the fixed-step method."""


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
    """Run k is system which[k] from log_starts[k]; it fills log_states[k] and outcomes[k].

    Compiled code sees no Ctrl-C, so another thread sets halted[0].
    """
    for k in range(len(which)):
        field = make_field(growth[which[k]], matrices[which[k]], on_simplex, times[-1], settings.tolerance)
        outcomes[k, 0], outcomes[k, 1], outcomes[k, 2] = _integrate(
            field, log_starts[k], times, settings, halted, log_states[k]
        )


@compiled
def _integrate(
    field: Field, log_start: Floats, times: Floats, settings: Settings, halted: Flags, log_states: Floats
) -> tuple[int, float, int]:
    """Returns the status, the time reached and the steps tried."""
    tolerance, log_threshold, max_steps, _ = settings
    logs, proposal, work = log_start.copy(), np.empty(len(log_start)), np.empty(len(log_start))
    slopes = np.empty((dop853.STAGES + 1, len(logs)))
    remove_crossed(logs, log_threshold)
    _restart(field, logs, slopes, work)
    time, steps, wanted = 0.0, 0, _first_step(logs, slopes[0])
    for output in range(len(times)):
        while time < times[output]:
            if steps >= max_steps + output or halted[0]:
                return OUT_OF_STEPS, time, steps
            end = min(time + wanted, times[output])
            if not end > time:
                return (DIVERGED if _blew_up(log_start, logs, slopes[0]) else STALLED), time, steps
            step, steps = end - time, steps + 1
            total = dop853.attempt(field, logs, step, slopes, proposal, work)
            error = dop853.error_ratio(logs, step, slopes, tolerance)
            if error > 1:
                wanted = min(wanted, step) * dop853.step_factor(error)
                continue
            _normalise(field, proposal, total)
            to_crossing = _step_to_crossing(logs, proposal, slopes, step, settings)
            if time < time + to_crossing < end:
                wanted = to_crossing
                continue
            # A step that was cut short by an output time says little about the next one.
            wanted = max(step * dop853.step_factor(error), wanted if end == times[output] else 0.0)
            time = end
            _accept(field, logs, proposal, slopes, work, log_threshold + tolerance)
            if logs.max() > _LOG_OVERFLOW:
                return DIVERGED, time, steps
        _copy(logs, log_states[output])
    return COMPLETED, time, steps


@compiled
def _step_to_crossing(logs: Floats, proposal: Floats, slopes: Floats, step: float, settings: Settings) -> float:
    if settings.log_threshold == -math.inf:
        return math.inf
    fraction = first_crossing(logs, proposal, slopes, step, settings.log_threshold, settings.tolerance)
    return fraction * step if fraction < 1 else math.inf


@compiled
def _accept(field: Field, logs: Floats, proposal: Floats, slopes: Floats, work: Floats, level: float) -> None:
    _copy(proposal, logs)
    _copy(slopes[-1], slopes[0])
    if remove_crossed(logs, level):
        _restart(field, logs, slopes, work)


@compiled
def _restart(field: Field, logs: Floats, slopes: Floats, work: Floats) -> None:
    _normalise(field, logs, evaluate(field, logs, slopes[0], work))


@compiled
def _normalise(field: Field, logs: Floats, total: float) -> None:
    if field.on_simplex:
        log_total = math.log(total)
        for i in range(len(logs)):
            logs[i] = min(logs[i] - log_total, 0.0)


@compiled
def _first_step(logs: Floats, rates: Floats) -> float:
    fastest = 0.0
    for i in range(len(logs)):
        if logs[i] > -math.inf:
            fastest = max(fastest, abs(rates[i]))
    return 0.1 / fastest


@compiled
def _blew_up(log_start: Floats, logs: Floats, rates: Floats) -> bool:
    """At a blow-up in finite time the steps vanish long before anything overflows."""
    for i in range(len(logs)):  # noqa: SIM110 (numba has no generator expressions)
        if rates[i] > 0 and logs[i] > log_start.max() + _LOG_BLOW_UP:
            return True
    return False


@compiled
def _copy(source: Floats, target: Floats) -> None:
    """Slice assignment takes numba seconds to compile."""
    for i in range(len(source)):
        target[i] = source[i]
