"""How far apart two floating-point numbers can be when the exact ones are equal."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def rounding(values: ArrayLike = 1.0) -> float:
    """Relative to their size: the last quarter of a double's digits, which a long sum or a cancellation can spoil."""
    kind: Any = np.asarray(values).dtype
    coarsest = 16 * float(np.finfo(kind).eps) if kind.kind == "f" else 0.0
    return max(float(np.finfo(float).eps) ** 0.75, coarsest)


def is_whole(values: ArrayLike) -> bool:
    """Truth values and integers have no rounding, and no NaN to mark a failed run."""
    return np.asarray(values).dtype.kind in "biu"
