"""What the equilibrium finder returns."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from numerics.arguments import Floats


class Stability(StrEnum):
    """What the linearisation shows. Neutrality needs a proof, so floating point never reports it."""

    STABLE = "stable"
    UNSTABLE = "unstable"
    NEUTRAL = "neutral"
    UNDETERMINED = "undetermined"


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """The rest points with one support: a single point, or a continuum with `point` inside it."""

    support: tuple[int, ...]
    point: Floats
    stability: Stability
    """Holds at every point of a continuum."""
    dimension: int
    corners: Floats
    """(count, n): the vertices of a continuum; none for an isolated point."""
    directions: Floats
    """(count, n): the directions in which a continuum is unbounded, each summing to 1."""
    uninvadable: bool | None
    """Whether no absent species can grow. None for a continuum."""
    near_tie: bool = False
    """An eigenvalue that is not zero decides `stability`, but rounding the entries to doubles could flip it."""

    def __repr__(self) -> str:
        point = np.array2string(self.point, 1000, separator=", ", formatter={"all": "{:.6g}".format}, threshold=20)
        extent = f" in a continuum of dimension {self.dimension}" if self.dimension else ""
        return f"<Equilibrium at {point}{extent}: {self.stability}{', a near tie' if self.near_tie else ''}>"


class TooLargeError(ValueError):
    """Listing every equilibrium would pass a stated limit on the work."""
