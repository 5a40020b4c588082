"""How often kappa n = 1 has a positive solution, for a random matrix of competition."""

from functools import cache
from itertools import product
from typing import Any

import sympy
from flint import fmpq, fmpq_mat

from theory import entries
from theory.algebra import column, diagonal
from theory.derivations.record import Derivation, Step, vanishes

_M = sympy.Symbol("M", integer=True, positive=True)
_SIZES_COUNTED = range(1, 8)


def feasibility_probability(species: Any) -> sympy.Expr:
    """2^(1-M), for independent positive entries from one continuous law that is symmetric about its centre."""
    return sympy.powsimp(_probability().subs(_M, entries.count(species, "species")))


def derive_feasibility() -> Derivation:
    """Its result is the probability as a function of M."""
    centre = sympy.Symbol("c", positive=True)
    spread, flips, ones = (
        sympy.MatrixSymbol("U", _M, _M),
        sympy.MatrixSymbol("D", _M, _M),
        sympy.MatrixSymbol("e", _M, 1),
    )
    direction = spread.inv() * ones
    image = (centre * ones * ones.T + spread) * direction
    counted = [sympy.Rational(_feasible_reflections(size), 2**size) for size in _SIZES_COUNTED]
    return Derivation(
        "every M, for independent positive entries from one continuous law that is symmetric about its centre",
        (
            Step(
                "Split the matrix into its centre c and a deviation U; e is the vector of ones. The law is "
                "continuous, so almost surely κ and U are invertible, and w has no zero entry.",
                r"\kappa = c \, e e^T + U, \qquad w = U^{-1} e",
                cites="a nonzero polynomial in independent continuous variables is almost surely nonzero",
            ),
            Step(
                "The matrix sends w to a multiple of e, so the equilibrium n is a multiple of w.",
                r"\kappa w = \left( 1 + c \, e^T w \right) e",
                _is_zero(image - ones - centre * ones * (ones.T * direction)),
            ),
            Step(
                "A positive matrix cannot send a negative vector to a positive one. So n is positive exactly when "
                "all entries of w have one sign."
            ),
            Step(
                "Reflecting some columns about the centre replaces U by U D, where D is diagonal with entries ±1 "
                "and is its own inverse. That flips the signs of the same entries of w.",
                r"(U D)^{-1} e = D^{-1} w = D w",
                _is_zero((spread * flips).inv() * ones - flips.inv() * direction),
            ),
            Step(
                "Here the symmetry of the law is needed: it makes all reflections equally likely. Each sign of w "
                "is then a fair coin, and two patterns are feasible.",
                rf"P = 2 \prod_{{j=1}}^{{M}} \frac12 = {sympy.latex(_probability())}",
            ),
            Step(
                f"To check the count, solve every reflection of one matrix exactly, for M = 1 to {_SIZES_COUNTED[-1]}.",
                r", \; ".join(map(sympy.latex, counted)),
                counted == [feasibility_probability(size) for size in _SIZES_COUNTED],
            ),
        ),
        (((_M,), _probability()),),
    )


def derive_exponential_feasibility() -> Derivation:
    """The exact probability at M = 3 for exponential entries, a law with no symmetry. Its result is for M = 3."""
    position, gain, loss, entry = sympy.symbols("s u v t", positive=True)
    survival = sympy.integrate(sympy.exp(-entry) * sympy.exp(-entry * loss / gain), (entry, 0, sympy.oo))
    normal = sympy.ones(3, 1).cross(sympy.Matrix([position, 1 - position, 0]))
    share = sympy.factor(sympy.prod(survival.subs({gain: normal[1], loss: -normal[k]}) for k in (0, 2)))
    integrand, half = share**2 + (1 - share) ** 2, sympy.S.Half
    primitive = sympy.integrate(sympy.apart(integrand), position)
    outside = primitive.subs(position, 1) - primitive.subs(position, half)
    poles = sympy.solve(sympy.denom(share), position)
    probability = sympy.expand_log(sympy.expand(1 - 3 * outside))
    return Derivation(
        "M = 3, independent exponential entries",
        (
            Step(
                "The equilibrium is positive when the vector of ones lies in the cone of the three columns. A column "
                "of exponential entries, divided by its sum, is uniform on a triangle. So this is the chance that "
                "three uniform points surround the triangle's centre.",
                cites="independent exponentials, divided by their sum, have the flat Dirichlet law",
            ),
            Step(
                "They fail to surround it when they lie in a half-plane through it. Then just one of them has both "
                "others on its left, as seen from the centre. Let H be the share of the triangle on that side.",
                r"P = 1 - 3 \, \mathrm{E} \left[ H^2 \right]",
                cites="points in a plane surround a centre unless a line separates them from it (Gordan's theorem)",
            ),
            Step(
                "By symmetry the line of sight meets the edge at (s, 1 − s, 0), with s uniform on (1/2, 1), or at a "
                "mirror image, where H becomes 1 − H. Integrating the exponential densities gives H, and the area "
                "that the line cuts off agrees.",
                rf"H(s) = {sympy.latex(share)}",
                any(vanishes(side - _corner_cut_off(position)) for side in (share, 1 - share)),
            ),
            Step(
                "Integrate. The primitive is checked by differentiating it, and H has no pole in the range.",
                rf"P = 1 - 3 \int_{{1/2}}^1 \left( H^2 + (1 - H)^2 \right) ds"
                rf" = {sympy.latex(probability, ln_notation=True)} = {probability.evalf(5)}\ldots",
                vanishes(primitive.diff(position) - integrand) and all(pole < half for pole in poles),
            ),
        ),
        (((sympy.Integer(3),), probability),),
    )


def _corner_cut_off(position: sympy.Symbol) -> sympy.Expr:
    """The share of the triangle between the vertex (0, 1, 0) and the line from (s, 1 - s, 0) through the centre."""
    far = sympy.Dummy()
    ends = [[position, 1 - position, 0], [0, 1 - far, far]]
    (crossing,) = sympy.solve(sympy.Matrix([*ends, [1, 1, 1]]).det(), far)
    return sympy.Matrix([ends[0], [0, 1, 0], ends[1]]).det().subs(far, crossing)


@cache
def _probability() -> sympy.Expr:
    all_alike = sympy.Product(sympy.S.Half, (sympy.Dummy(integer=True), 1, _M)).doit()
    return sympy.powsimp(2 * all_alike)


def _is_zero(matrix: sympy.MatrixExpr) -> bool:
    return isinstance(matrix.expand().doit(), sympy.ZeroMatrix)


def _feasible_reflections(size: int) -> int:
    """Of a matrix of ones plus half of Hilbert's, which is totally positive and so in general position."""
    ones, deviation = fmpq_mat(size, size, [1] * size**2), fmpq_mat.hilbert(size, size) * fmpq(1, 2)
    reflections = (ones + deviation * diagonal(signs) for signs in product((1, -1), repeat=size))
    return sum(kappa.det() != 0 and min(kappa.solve(column([1] * size)).entries()) > 0 for kappa in reflections)
