"""The sign of a quadratic form on the whole space."""

from enum import IntEnum

from flint import fmpq, fmpq_mat


class Sign(IntEnum):
    """The best that can be said of a quadratic form away from the origin."""

    SOMEWHERE_NEGATIVE = -1
    NON_NEGATIVE = 0
    POSITIVE = 1

    @classmethod
    def of(cls, least_value: fmpq) -> "Sign":
        return cls((least_value > 0) - (least_value < 0))


def definiteness(symmetric: fmpq_mat) -> Sign:
    """The eigenvalues are real, so by Descartes' rule the characteristic polynomial's signs tell theirs."""
    return Sign.of(min((-symmetric).charpoly().coeffs()))
