"""Arguments that an equilibrium attracts every interior orbit, which need no list of the other equilibria."""

from collections.abc import Iterator

from flint import fmpq

from theory.algebra import Sign, definiteness, stabilising_weights, to_sympy
from theory.coexistence.certificate import Certificate
from theory.equilibria import Lyapunov, RestSet, chart_orders, lyapunov_functions, rest_set, volterra
from theory.system import System

_MOST_SPECIES_FOR_EVERY_CHART = 8


def attracts_everything(rest: RestSet) -> Certificate | None:
    """For an isolated equilibrium that is stable or interior."""
    system = rest.system
    residents = len(rest.support) - system.on_simplex
    if system.on_simplex and _undominated(system) == set(rest.support) and not residents:
        reason = "every other strategy is removed by iterated strict dominance"
        return Certificate(True, "dominance", reason, (rest.support,))
    if system.on_simplex and system.species == 2 and not rest_set(system, system.everyone):
        reason = "two species move on a line, and there is no equilibrium between its ends"
        return Certificate(True, "phase line", reason, (rest.support,))
    for function in _candidates(rest):
        if definiteness(function.form) is Sign.POSITIVE or function.forces_rest(residents):
            weights = to_sympy(function.weights.get(i, fmpq()) for i in system.everyone)
            method = "relative entropy" if function.interactions is None else "Volterra-Lyapunov"
            reason = "a Lyapunov function falls to this equilibrium from every interior state"
            return Certificate(True, method, reason, (rest.support,), (weights,))
    return None


def _candidates(rest: RestSet) -> Iterator[Lyapunov]:
    yield from lyapunov_functions(rest, rest.outsiders)
    orders = list(chart_orders(rest, rest.outsiders))
    for order in orders if rest.system.species <= _MOST_SPECIES_FOR_EVERY_CHART else orders[:1]:
        species, interactions = rest.system.chart(order)
        if weights := stabilising_weights(interactions):
            yield volterra(species, interactions, weights)


def _undominated(system: System) -> set[int]:
    payoff, left = system.matrix, set(system.everyone)
    while beaten := {i for i in left if any(all(payoff[k, j] > payoff[i, j] for j in left) for k in left)}:
        left -= beaten
    return left
