"""How far apart two floating-point numbers can be when the exact ones are equal."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def rounding(values: ArrayLike = 1.0) -> float:
    """Relative to their size: the last quarter of their digits, which a long sum or a cancellation can spoil."""
    kind: Any = np.asarray(values).dtype
    return float(max(np.finfo(kind if kind.kind == "f" else float).eps, np.finfo(float).eps)) ** 0.75
