"""The exact mean and variance of the mean attitude G, under three patterns of links."""

from typing import NamedTuple

import sympy
from sympy import Rational, latex

from theory.derivations.record import Derivation, Step

_ENTRY = sympy.Symbol("a")
_RANGE = (_ENTRY, Rational(-3, 2), Rational(-1, 2))


class Links(NamedTuple):
    """Of the number of off-diagonal entries in a column that is chosen at random."""

    mean: Rational
    variance: Rational


def band_links(species: int, diagonals: int) -> Links:
    return _mixture([Links(Rational(count), Rational(0)) for count in _in_band(species, diagonals)])


def diluted_links(species: int, probability: Rational) -> Links:
    return Links((species - 1) * probability, (species - 1) * probability * (1 - probability))


def fully_rewired_links(species: int, diagonals: int) -> Links:
    """All links are placed anew outside the band, so a column's count is hypergeometric."""
    inside = _in_band(species, diagonals)
    moved, places = sum(inside), species * (species - 1) - sum(inside)
    shares = [Rational(species - 1 - count, places) for count in inside]
    return _mixture([Links(moved * s, moved * s * (1 - s) * Rational(places - moved, places - 1)) for s in shares])


def attitude_moments(species: int, links: Links) -> tuple[Rational, Rational]:
    """For entries uniform on (-3/2, -1/2)."""
    centre = sympy.integrate(_ENTRY, _RANGE)
    spread = sympy.integrate((_ENTRY - centre) ** 2, _RANGE)
    variance = links.mean * spread + links.variance * centre**2 + (species - 1) ** 2 * spread
    return (links.mean - (species - 1)) * centre / species, variance / species**2


def derive_attitude_spreads(species: int, ordered: Links, disordered: Links) -> Derivation:
    """Its result is by how much the mean and the variance of G are higher in the disordered pattern."""
    (mean, variance), (other_mean, other_variance) = (
        attitude_moments(species, ordered),
        attitude_moments(species, disordered),
    )
    steps = (
        Step(
            "Count the links c of a column that is chosen at random. A band fixes the count of each column, dilution "
            "makes it binomial, and placing all links anew makes it hypergeometric.",
            rf"\mathrm{{E}} \, c = {latex(ordered.mean)}, \; {latex(disordered.mean)}, \qquad "
            rf"\mathrm{{Var}} \, c = {latex(ordered.variance)}, \; {latex(disordered.variance)}",
            cites="the moments of the binomial and hypergeometric laws",
        ),
        Step(
            "G_j sums the c entries of column j that are off the diagonal, and subtracts the diagonal one N − 1 times. "
            "With independent entries of mean μ and variance σ², its variance depends on that of c.",
            r"N^2 \, \mathrm{Var} \, G = \sigma^2 \, \mathrm{E} \, c + \mu^2 \, \mathrm{Var} \, c + (N - 1)^2 \sigma^2",
            cites="the law of total variance",
        ),
        Step(
            "Both patterns have the same mean number of links, and so the same mean of G.",
            rf"\mathrm{{E}} \, G = {latex(mean)}",
            mean == other_mean,
        ),
        Step(
            "But that number varies more in the disordered one, so the standard deviations of G differ.",
            rf"\sqrt{{{latex(variance)}}} = {sympy.sqrt(variance).evalf(4)}, \qquad "
            rf"\sqrt{{{latex(other_variance)}}} = {sympy.sqrt(other_variance).evalf(4)}",
            bool(variance < other_variance),
        ),
    )
    results = (((), (other_mean - mean, other_variance - variance)),)
    return Derivation(f"N = {species}, entries uniform on (−3/2, −1/2)", steps, results)


def _in_band(species: int, diagonals: int) -> list[int]:
    return [sum(0 < abs(i - j) <= diagonals // 2 for i in range(species)) for j in range(species)]


def _mixture(columns: list[Links]) -> Links:
    mean = sum(column.mean for column in columns) / len(columns)
    return Links(mean, sum(column.variance + (column.mean - mean) ** 2 for column in columns) / len(columns))
