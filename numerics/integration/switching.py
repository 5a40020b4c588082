"""When a run changes its method. Each rule compares costs; accuracy is the same either way."""

from numerics.compiling import inlined
from numerics.integration.field import DENSE, Field
from numerics.integration.runs import EXPLICIT, Progress
from numerics.integration.simd import WIDTH

MOST_SPECIES = 2000
"""For the implicit method, whose matrices are dense."""
FIRST_PATIENCE = 16

_STIFF = 3.0
"""A step times the fastest rate. Accuracy alone would keep that near 1, and the explicit method cannot pass 6."""
_NO_LONGER_STIFF = 2.0
_COST_OF_STARTING = 100
"""In explicit steps."""


@inlined
def is_due(field: Field, progress: Progress, last_time: float) -> bool:
    """Whether to look at the stiffness now: not too often, and only if the rest of the run would repay a change."""
    if progress.steps < progress.next_check or field.species > MOST_SPECIES:
        return False
    progress.next_check = progress.steps + progress.patience
    active = 0
    for at in range(field.species * field.lanes):
        active += field.abundances[at] > 0
    active = field.species if field.lanes > 1 else active
    product = field.species * active if field.bounds[0] == DENSE else WIDTH * field.bounds[field.size // WIDTH]
    return (last_time - progress.time) / progress.step > _COST_OF_STARTING + 10 * active**3 / max(product, 1)


@inlined
def is_stiff(stiffness: float) -> bool:
    return stiffness > _STIFF


@inlined
def is_no_longer_stiff(stiffness: float) -> bool:
    return stiffness < _NO_LONGER_STIFF


@inlined
def hand_back(progress: Progress, has_paid: bool) -> None:
    """After a try that did not pay, the next one waits longer, so that all of them cost a small share of the run."""
    progress.status = EXPLICIT
    progress.patience = FIRST_PATIENCE if has_paid else 4 * progress.patience
    progress.next_check = progress.steps + progress.patience
