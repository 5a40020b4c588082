"""Whether an orbit that has slowed down is at its end."""

from collections.abc import Callable

import numpy as np

from numerics.arguments import Flags, Floats
from numerics.attractors.record import Fate, Kind, indices
from numerics.equilibria import Equilibrium, Stability, TooLargeError, equilibria_on
from numerics.system import System

RestingPlaces = Callable[[tuple[int, ...]], Equilibrium | None]

_NEAR = 1e-3


def resting_place(system: System, support: tuple[int, ...]) -> Equilibrium | None:
    """An orbit may stand still for ages near a saddle, and that is not its end."""
    try:
        return next((r for r in equilibria_on(system, [[support]]) if r.stability is not Stability.UNSTABLE), None)
    except TooLargeError:
        return None


def at_rest(
    system: System, places: RestingPlaces, logs: Floats, survivors: Flags, time: float, within: float = 0.0
) -> Fate | None:
    """The fate, if the survivors are at a resting place, or `within` this relative distance of one."""
    support = indices(survivors)
    record = places(support) if support or not system.on_simplex else None
    if record is None or not _is_at(system, logs, record, max(within, _NEAR)):
        return None
    state = np.exp(logs[survivors]) if record.dimension else record.point[survivors]
    return Fate(Kind.EQUILIBRIUM, time, support, state)


def _is_at(system: System, logs: Floats, record: Equilibrium, near: float) -> bool:
    """An orbit also looks still where its survivors are far slower than the rest of the system."""
    support = list(record.support)
    state, block, growth = np.exp(logs[support]), system.matrix[np.ix_(support, support)], system.growth[support]
    if not record.dimension:
        return np.allclose(state, record.point[support], rtol=near, atol=0)
    if system.on_simplex:
        block = block - block[0]
    return bool((np.abs(growth + block @ state) <= near * (np.abs(growth) + np.abs(block) @ state)).all())
