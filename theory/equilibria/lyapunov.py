"""Lyapunov functions of Volterra's kind, whose rate of change near a rest point is a quadratic form."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from theory.algebra import Sign, definiteness, diagonal, echelon, simple_weights, submatrix, weighted_form
from theory.equilibria.ess import ess_form
from theory.equilibria.rest_sets import RestSet
from theory.limits import MOST_SPECIES
from theory.system import System


class Lyapunov(NamedTuple):
    """A function with a strict minimum at the rest point, which falls at the rate y.form y at a displacement y."""

    form: fmpq_mat
    weights: dict[int, fmpq]
    """The weight of each species' logarithm."""
    interactions: fmpq_mat | None = None
    """The Lotka-Volterra matrix in the coordinates y, where they are those of a chart."""

    def forces_rest(self, present: int) -> bool:
        """LaSalle's principle: is the rest point the only orbit along which the function is constant?

        Such an orbit lies in the kernel of the form. If one of the `present` first species is constant
        there, its rate is zero too, which is one more linear equation; and so on.
        """
        if self.interactions is None or definiteness(self.form) is Sign.SOMEWHERE_NEGATIVE:
            return False
        rates, equations = self.interactions.tolist(), echelon(self.form)
        while equations:
            constant = [i for i, row in equations.items() if i < present and sum(map(bool, row)) == 1]
            more = echelon(fmpq_mat([*equations.values(), *(rates[i] for i in constant)]))
            if len(more) == len(equations):
                break
            equations = more
        return len(equations) == len(rates)


def lyapunov_functions(rest: RestSet, newcomers: Sequence[int]) -> Iterator[Lyapunov]:
    """Candidates on the face of the support and the `newcomers`, whose coordinates come last."""
    system, members = rest.system, [*rest.support, *newcomers]
    if system.on_simplex:
        yield from _relative_entropies(system, members)
    for order in chart_orders(rest, newcomers):
        species, interactions = system.chart(order)
        for weights in simple_weights(interactions):
            yield volterra(species, interactions, weights)


def volterra(species: Sequence[int], interactions: fmpq_mat, weights: Sequence[fmpq]) -> Lyapunov:
    return Lyapunov(weighted_form(interactions, weights), dict(zip(species, weights, strict=True)), interactions)


def chart_orders(rest: RestSet, newcomers: Sequence[int]) -> Iterator[list[int]]:
    """On the simplex each resident can be the reference of the chart, and each gives other functions."""
    every_chart = rest.system.on_simplex and rest.system.species <= MOST_SPECIES
    for first in range(len(rest.support) if every_chart else 1):
        yield [*rest.support[first:], *rest.support[:first], *newcomers]


def _relative_entropies(system: System, members: list[int]) -> Iterator[Lyapunov]:
    """The function of an ESS, also after a rescaling of the frequencies that keeps the orbits."""
    block = submatrix(system.matrix, members, members)
    size = len(members)
    attitudes = block - fmpq_mat([[block[j, j] for j in range(size)]] * size)
    for weights in simple_weights(attitudes):
        rescaled = attitudes * diagonal([1 / weight for weight in weights])
        yield Lyapunov(ess_form(rescaled, range(size)), dict(zip(members, weights, strict=True)))
