"""The paper's damped difference step, repeated until a stopping rule is met."""

import numpy as np

from numerics.arguments import Floats
from numerics.compiling import compiled, inlined
from numerics.evolution.community import Community

TRACE = 1e-200
"""No concentration falls below this within a relaxation: zero marks the dead, and subnormal numbers are slow."""
_DAMPING = 0.1


@compiled
def relax(community: Community, relative: bool, tolerance: float, limit: float, max_steps: int) -> tuple[int, bool]:
    """Returns the number of steps, and whether the last one met the rule."""
    x = community.concentrations[: community.used[0]]
    rates = np.zeros(len(x))
    for step in range(1, max_steps + 1):
        fill_rates(community, rates)
        factor, unsettled = _step_factor(rates), 0
        for i in range(len(x)):
            change = factor * rates[i]
            if relative:  # a species on its way out falls at a steady rate for ever, so it cannot be waited for
                unsettled += (change >= tolerance) | ((change <= -tolerance) & (x[i] >= limit))
            else:
                unsettled += abs(change * x[i]) >= tolerance
            x[i] = max(x[i] + x[i] * change, TRACE) if x[i] > 0 else 0.0
        if not unsettled:
            return step, True
    return max_steps, False


@compiled
def fill_rates(community: Community, rates: Floats) -> None:
    """Fitness minus mean fitness (eqs. 2 and 4), for each slot in use; zero for the dead."""
    _, _, x, pressures, rows, partners, received, given = community
    total = weighted = 0.0
    for i in range(len(rates)):
        own, payoff = x[i], -pressures[i] * x[i]
        if own > 0:
            for link in range(rows[i], rows[i + 1]):
                payoff += received[link] * x[partners[link]]
                rates[partners[link]] += given[link] * own
        rates[i] = payoff  # partners are older, so nothing has been added here yet
    for i in range(len(rates)):
        total += x[i]
        weighted += x[i] * rates[i]
    mean, scale = weighted / total, 1 / total
    for i in range(len(rates)):
        rates[i] = (rates[i] - mean) * scale if x[i] > 0 else 0.0


@inlined
def _step_factor(rates: Floats) -> float:
    """A step that would wipe a species out is shortened until it halves that species."""
    steepest = -1 / _DAMPING
    wipes_out = False
    for rate in rates:
        if rate <= steepest:
            steepest, wipes_out = rate, True
    return -1 / (2 * steepest) if wipes_out else _DAMPING
