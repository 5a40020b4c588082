"""The edges of a cone, by the double description method."""

from collections.abc import Iterator, Sequence

from flint import fmpq, fmpq_mat

from theory.algebra.matrices import Vector, echelon
from theory.limits import MOST_RAY_PAIRS, TooLargeError


def non_negative_rays(basis: Sequence[Vector]) -> list[list[fmpq]]:
    """The extreme rays of the cone of non-negative vectors in the span of `basis`."""
    rows = echelon(fmpq_mat(basis))
    rays, imposed = list(rows.values()), set(rows)
    for coordinate in range(len(basis[0])):
        if coordinate not in imposed:
            rays = [ray for ray in rays if ray[coordinate] >= 0] + list(_crossings(rays, imposed, coordinate))
            imposed.add(coordinate)
    return rays


def _crossings(rays: list[list[fmpq]], imposed: set[int], coordinate: int) -> Iterator[list[fmpq]]:
    """Where the two-dimensional faces of the cone cross the plane on which `coordinate` is zero."""
    patterns = [sum(1 << i for i in imposed if ray[i]) for ray in rays]
    above = [k for k, ray in enumerate(rays) if ray[coordinate] > 0]
    below = [k for k, ray in enumerate(rays) if ray[coordinate] < 0]
    if len(above) * len(below) > MOST_RAY_PAIRS:
        raise TooLargeError("a continuum of equilibria has too many corners to list; merge duplicated species")
    for up in above:
        for down in below:
            outside = ~(patterns[up] | patterns[down])
            if sum(not pattern & outside for pattern in patterns) == 2:  # no third ray lies on their face
                ratio = rays[up][coordinate] / rays[down][coordinate]
                yield [a - ratio * b for a, b in zip(rays[up], rays[down], strict=True)]
