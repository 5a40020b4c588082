"""On which side of the imaginary axis the eigenvalues lie, with no tolerance.

Ball arithmetic goes first. Its enclosures are rigorous, so a sign that it shows is proved; only
an exact tie, or a very near one, goes on to rational arithmetic.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from flint import acb_mat, arb, arb_mat, ctx, fmpq, fmpq_mat, fmpq_poly

_LARGEST_BY_POLYNOMIAL = 40
"""Past this, enclosing the eigenvalues themselves is the faster way."""


class Spectrum(NamedTuple):
    grows: bool
    """Some eigenvalue has a positive real part."""
    zeros: int = 0
    """The multiplicity of the eigenvalue 0; known only where nothing grows, as is the next field."""
    oscillates: bool = False
    """Some other eigenvalue lies on the imaginary axis."""

    @property
    def decays(self) -> bool:
        return not (self.grows or self.zeros or self.oscillates)


def spectrum(matrix: fmpq_mat) -> Spectrum:
    if (decays := _decays_by_balls(matrix)) is not None:
        return Spectrum(grows=not decays)
    zeros, polynomial = _without_zero_roots(matrix.charpoly())
    # The roots that come in pairs +s and -s include all those on the axis.
    paired = polynomial.gcd(mirrored(polynomial))
    simple = paired // paired.gcd(paired.derivative())
    # By Hermite and Biehler, an even p has its roots on the axis exactly when p + p' is stable.
    on_axis = _is_hurwitz(simple + simple.derivative())
    return Spectrum(not (on_axis and _is_hurwitz(polynomial // paired)), zeros, paired.degree() > 0)


def mirrored(polynomial: fmpq_poly) -> fmpq_poly:
    """p(-s)."""
    return polynomial(fmpq_poly([0, -1]))


def has_no_positive_root(function: Callable[[int], fmpq], degree: int) -> bool:
    """For a polynomial, given by its values and a bound on its degree."""
    nodes = range(degree + 1)
    vandermonde = fmpq_mat([[node**power for power in nodes] for node in nodes])
    polynomial = fmpq_poly(vandermonde.solve(fmpq_mat([[function(node)] for node in nodes])).entries())
    if polynomial == 0:
        return False
    _, polynomial = _without_zero_roots(polynomial)
    return all(root.imag != 0 or root.real < 0 for root, _ in polynomial.complex_roots())


def _decays_by_balls(matrix: fmpq_mat) -> bool | None:
    size = matrix.nrows()
    if size <= _LARGEST_BY_POLYNOMIAL:
        with ctx.workprec(128 + 32 * size):
            return _routh(arb_mat(matrix).charpoly().coeffs()) if size else True
    with ctx.workprec(128):
        parts = [eigenvalue.real for eigenvalue in acb_mat(arb_mat(matrix)).eig(nonstop=True)]
    if any(part > 0 for part in parts):
        return False
    return True if all(part < 0 for part in parts) else None


def _without_zero_roots(polynomial: fmpq_poly) -> tuple[int, fmpq_poly]:
    coefficients = polynomial.coeffs()
    zeros = next(power for power, coefficient in enumerate(coefficients) if coefficient)
    return zeros, fmpq_poly(coefficients[zeros:])


def _is_hurwitz(polynomial: fmpq_poly) -> bool:
    monic = (polynomial / polynomial.leading_coefficient()).coeffs()
    with ctx.workprec(128 + 32 * len(monic)):
        decays = _routh([arb(coefficient) for coefficient in monic])
    return bool(_routh(monic) if decays is None else decays)


def _routh(monic: Sequence[Any]) -> bool | None:
    """True if all roots are in the open left half-plane, False if one is in the open right, None at a zero pivot."""
    if any(coefficient < 0 for coefficient in monic):
        return False
    upper, lower = list(monic[::-2]), list(monic[-2::-2])
    while lower:
        if not lower[0] > 0:
            return False if lower[0] < 0 else None
        ratio = upper[0] / lower[0]
        upper, lower = lower, [a - ratio * b for a, b in zip(upper[1:], [*lower[1:], 0], strict=False)]
    return True
