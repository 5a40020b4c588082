"""Whether one stable equilibrium attracts every orbit that starts with all species present."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from theory.algebra import Sign, definiteness, stabilising_weights, to_sympy
from theory.coexistence.certificate import Certificate, undecided
from theory.equilibria import Lyapunov, RestSet, Stability, chart_orders, lyapunov_functions, rest_set, volterra
from theory.system import System

_MOST_SPECIES_FOR_EVERY_CHART = 8


def certify_global_stability(labelled: Sequence[tuple[RestSet, Stability]], complete: bool) -> Certificate:
    """From equilibria with their local stability; `complete` says that they are all there are."""
    holding = [(rest, label) for rest, label in labelled if label in (Stability.STABLE, Stability.NEUTRAL)]
    if len(holding) > 1 or any(label is Stability.NEUTRAL for _, label in holding):
        reason = "orbits that start near one of these stay near it, so no one point attracts them all"
        return Certificate(False, "local stability", reason, tuple(rest.support for rest, _ in holding))
    if complete and all(label is Stability.UNSTABLE for _, label in labelled):
        return Certificate(False, "local stability", "every equilibrium is unstable")
    if holding and (proof := attracts_everything(holding[0][0])) is not None:
        return proof
    return undecided("no Volterra-Lyapunov function was found")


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
