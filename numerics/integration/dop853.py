"""One step of Dormand and Prince's eighth-order Runge-Kutta method, with its error estimate."""

import math

import numpy as np
from scipy.integrate import DOP853

from numerics.arguments import Floats
from numerics.integration.compiling import compiled
from numerics.integration.field import Field, evaluate

STAGES = 12
_WEIGHTS = np.vstack([DOP853.A, DOP853.B])
_FIFTH_ORDER_ERROR = np.array(DOP853.E5)
_THIRD_ORDER_ERROR = np.array(DOP853.E3)
_ROUNDING = 1e-15


@compiled
def attempt(field: Field, logs: Floats, step: float, slopes: Floats, proposal: Floats, work: Floats) -> float:
    """From `logs` and slopes[0], fill `proposal` and the other slopes; the last is the proposal's own.

    Returns the proposal's total abundance.
    """
    species = len(logs)
    total = 0.0
    for stage in range(1, STAGES + 1):
        for i in range(species):
            proposal[i] = _WEIGHTS[stage, 0] * slopes[0, i]
        for earlier in range(1, stage):
            weight = _WEIGHTS[stage, earlier]
            if weight != 0.0:
                for i in range(species):
                    proposal[i] += weight * slopes[earlier, i]
        for i in range(species):
            proposal[i] = logs[i] + step * proposal[i]
        total = evaluate(field, proposal, slopes[stage], work)
    return total


@compiled
def error_ratio(logs: Floats, step: float, slopes: Floats, tolerance: float) -> float:
    """The error of the attempt over what is allowed: at most 1 for a good step, never NaN.

    An absolute error in a logarithm is a relative error in abundance, whatever the units.
    """
    fifth = third = 0.0
    for i in range(len(logs)):
        fifth_here = third_here = 0.0
        for stage in range(STAGES + 1):
            fifth_here += _FIFTH_ORDER_ERROR[stage] * slopes[stage, i]
            third_here += _THIRD_ORDER_ERROR[stage] * slopes[stage, i]
        if not abs(fifth_here + third_here) < math.inf:  # fastmath would optimise isfinite away
            return math.inf
        if logs[i] > -math.inf:
            scale = step / (tolerance + _ROUNDING * abs(step * slopes[0, i]))
            fifth = max(fifth, abs(fifth_here * scale))
            third = max(third, abs(third_here * scale))
    if fifth == 0.0 or fifth == math.inf:
        return fifth
    return fifth / math.hypot(1.0, 0.1 * third / fifth)


@compiled
def step_factor(error: float) -> float:
    """By how much to scale a step whose error ratio was `error`."""
    return min(10.0, max(0.2, 0.9 * error**-0.125))
