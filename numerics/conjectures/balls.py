"""Arrays of numbers that carry a bound on their error, so that rounding never passes for a sign."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from numerics.arguments import Floats

_ROUNDING = 2.0**-46
"""64 units in the last place: ample for one operation, or for a sum of 20 products."""
_UNDERFLOW = 1e-150
"""Its square is still a normal number, so that bounds never fall into slow arithmetic."""


@dataclass(frozen=True)
class Ball:
    """The true value is within `radius` of `centre`. Where either is NaN, nothing is known."""

    centre: Floats
    radius: Floats

    @classmethod
    def exact(cls, values: Any) -> "Ball":
        values = np.asarray(values, dtype=float)
        return cls(values, np.zeros_like(values))

    @classmethod
    def rounded(cls, centre: Floats, radius: Floats | float = 0.0) -> "Ball":
        return cls(centre, radius * (1 + _ROUNDING) + _ROUNDING * np.abs(centre) + _UNDERFLOW)

    @classmethod
    def joined(cls, join: Callable[..., Floats], balls: Sequence["Ball"], axis: int) -> "Ball":
        return cls(join([ball.centre for ball in balls], axis), join([ball.radius for ball in balls], axis))

    @property
    def bound(self) -> Floats:
        return np.abs(self.centre) + self.radius

    @property
    def transposed(self) -> "Ball":
        return Ball(self.centre.mT, self.radius.mT)

    def __getitem__(self, index: Any) -> "Ball":
        return Ball(self.centre[index], self.radius[index])

    def __neg__(self) -> "Ball":
        return Ball(-self.centre, self.radius)

    def __add__(self, other: "Ball") -> "Ball":
        return Ball.rounded(self.centre + other.centre, self.radius + other.radius)

    def __sub__(self, other: "Ball") -> "Ball":
        return self + -other

    def __mul__(self, other: "Ball") -> "Ball":
        return Ball.rounded(self.centre * other.centre, self.bound * other.radius + self.radius * np.abs(other.centre))

    def __matmul__(self, other: "Ball") -> "Ball":
        size = np.abs(other.centre)
        return Ball(
            self.centre @ other.centre,
            self.bound @ (other.radius + _ROUNDING * size) + self.radius @ size + _UNDERFLOW,
        )

    def through(self, function: Callable[[Floats], Floats]) -> "Ball":
        """For a function that is monotone on the ball."""
        reach = self.radius + _ROUNDING * np.abs(self.centre)
        centre = function(self.centre)
        ends = (np.abs(function(self.centre + side * reach) - centre) for side in (-1, 1))
        return Ball.rounded(centre, np.maximum(*ends))

    def power(self, exponent: int) -> "Ball":
        if exponent < 0:
            apart = np.where(np.abs(self.centre) > 2 * self.radius, self.centre, np.nan)
            return Ball(apart, self.radius).through(np.reciprocal).power(-exponent)
        if exponent == 1:
            return self
        half = (self * self).power(exponent // 2)
        return half * self if exponent % 2 else half

    def margin(self, scale: Floats | float) -> Floats:
        """The value as a share of `scale`, or 0 where its sign is in doubt. The 2 covers the bound's rounding."""
        share = np.where(np.abs(self.centre) > 2 * self.radius, self.centre / scale, 0.0)
        return np.where(np.isfinite(share), share, 0.0)


def solved(matrix: Ball, right: Ball) -> Ball:
    """A batch of linear systems, with Yamamoto's bound. Where a matrix may be singular, nothing is known."""
    identity = np.eye(matrix.centre.shape[-1])
    inverse = Ball.exact(inverted(matrix.centre))
    solution = inverse.centre @ right.centre
    defect = (Ball.exact(identity) - inverse @ matrix).bound.sum(axis=-1, keepdims=True)
    step = (inverse @ (right - matrix @ Ball.exact(solution))).bound
    radius = step + 2 * defect * step.max(axis=-2, keepdims=True)
    return Ball(np.where(defect.max(axis=-2, keepdims=True) < 0.5, solution, np.nan), radius)


def inverted(matrices: Any) -> Any:
    """NaN for those that are singular, where numpy would give up the whole batch."""
    with suppress(np.linalg.LinAlgError):
        return np.linalg.inv(finite(matrices))
    usable = np.isfinite(np.linalg.slogdet(finite(matrices)).logabsdet)[:, None, None]
    return np.where(usable, np.linalg.inv(np.where(usable, matrices, np.eye(matrices.shape[-1]))), np.nan)


def finite(matrices: Any) -> Any:
    """LAPACK takes no NaN. A matrix that has one becomes zero."""
    return np.where(np.isfinite(matrices).all(axis=(-2, -1), keepdims=True), matrices, 0.0)
