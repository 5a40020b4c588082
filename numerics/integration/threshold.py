"""Extinction at a threshold: finding the crossing inside a step, and removing the species."""

import math

from numerics.arguments import Floats
from numerics.integration.compiling import compiled


@compiled
def first_crossing(logs: Floats, proposal: Floats, slopes: Floats, step: float, level: float, slack: float) -> float:
    """The fraction of the step at which a species first meets `level`; 1 if none goes `slack` below it."""
    earliest = 1.0
    for i in range(len(logs)):
        if logs[i] > -math.inf:
            start, end = logs[i] - level, proposal[i] - level
            earliest = min(earliest, _first_root(start, end, step * slopes[0, i], step * slopes[-1, i], slack))
    return earliest


@compiled
def remove_crossed(logs: Floats, level: float) -> bool:
    removed = False
    for i in range(len(logs)):
        if -math.inf < logs[i] < level:
            logs[i] = -math.inf
            removed = True
    return removed


@compiled
def _first_root(start: float, end: float, start_slope: float, end_slope: float, slack: float) -> float:
    """The first root in (0, 1) of the cubic with these ends, which also sees a dip that recovers."""
    square = 3 * (end - start) - 2 * start_slope - end_slope
    cube = 2 * (start - end) + start_slope + end_slope
    trough = -start_slope / (square + math.sqrt(square**2 - 3 * cube * start_slope))
    if 0 < trough < 1 and start + trough * (start_slope + trough * (square + trough * cube)) < -slack:
        below = trough
    elif end < -slack:
        below = 1.0
    else:
        return 1.0
    above = 0.0
    for _ in range(60):
        middle = (above + below) / 2
        if start + middle * (start_slope + middle * (square + middle * cube)) > 0:
            above = middle
        else:
            below = middle
    return above
