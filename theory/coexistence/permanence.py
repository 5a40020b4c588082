"""Permanence: every orbit that starts with all species ends up bounded, and bounded away from any extinction."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from theory.algebra import Sign, definiteness, positive_weights, to_sympy, trace
from theory.coexistence.attraction import attracts_everything
from theory.coexistence.boundedness import is_proved_bounded
from theory.coexistence.certificate import Certificate, first_found
from theory.coexistence.global_stability import certify_global_stability
from theory.coexistence.heteroclinic import attracting_cycle
from theory.coexistence.invasion_graph import graph_of_invasions, is_acyclic
from theory.equilibria import RestSet, Stability, face_jacobian, lyapunov_functions, rest_set
from theory.limits import MOST_GRAPH_NODES, TooLargeError
from theory.system import System


def certify_permanence(system: System, labelled: Sequence[tuple[RestSet, Stability]], complete: bool) -> Certificate:
    """From equilibria with their local stability; `complete` says that they are all there are."""
    return first_found(_attempts(system, labelled, complete))


def certify_persistence(system: System, labelled: Sequence[tuple[RestSet, Stability]], complete: bool) -> Certificate:
    """Whether each interior orbit keeps within bounds, and away from extinction, by margins of its own."""
    for rest, label in labelled:
        if rest.outsiders and (label is Stability.STABLE or rest.repels_invaders):
            reason = "some interior orbits end at an equilibrium that lacks species"
            return Certificate(False, "uninvadable boundary equilibrium", reason, (rest.support,))
    interior = _interior(system)
    for function in lyapunov_functions(interior, []) if interior else ():
        if definiteness(function.form) is not Sign.SOMEWHERE_NEGATIVE:
            method = "Lyapunov function" if any(function.form.entries()) else "conserved quantity"
            reason = "a function never rises that is infinite wherever a species is absent or unbounded"
            weights = to_sympy(function.weights.get(i, fmpq()) for i in system.everyone)
            return Certificate(True, method, reason, (system.everyone,), (weights,))
    permanence = certify_permanence(system, labelled, complete)
    return first_found([permanence] if permanence.holds or permanence.method == "attracting heteroclinic cycle" else [])


def _attempts(
    system: System, labelled: Sequence[tuple[RestSet, Stability]], complete: bool
) -> Iterator[Certificate | None]:
    boundary, interior = [rest for rest, _ in labelled if rest.outsiders], _interior(system)
    yield _boundary_trap([(rest, label) for rest, label in labelled if rest.outsiders])
    if interior and not interior.dimension:
        yield attracts_everything(interior)
    if bounded := complete and is_proved_bounded(system):
        if interior:
            yield _average_lyapunov_function(system, boundary)
            yield _acyclic_invasions(boundary)
        yield attracting_cycle(system, boundary)
    yield _interior_obstacle(interior)
    if bounded and (attraction := certify_global_stability(labelled, complete)).holds:
        yield attraction  # of the interior equilibrium, since no boundary one is stable


def _interior(system: System) -> RestSet | None:
    try:
        return rest_set(system, system.everyone)
    except TooLargeError:  # the equations are singular, so there is no isolated solution either way
        return None


def _boundary_trap(labelled: Sequence[tuple[RestSet, Stability]]) -> Certificate | None:
    for rest, label in labelled:
        if label in (Stability.STABLE, Stability.NEUTRAL) or rest.repels_invaders:
            reason = "some interior orbits approach, or stay close to, an equilibrium that lacks species"
            return Certificate(False, "uninvadable boundary equilibrium", reason, (rest.support,))
    return None


def _average_lyapunov_function(system: System, boundary: Sequence[RestSet]) -> Certificate | None:
    """Jansen's criterion. Time averages on the boundary are equilibria, so those are all that need a check."""
    weights = positive_weights([rates for rest in boundary for rates in rest.extreme_rates], system.species)
    if weights is None:
        return None
    reason = "orbits are bounded, and the weighted sum of the invasion rates is positive at every boundary equilibrium"
    return Certificate(True, "average Lyapunov function", reason, weights=(to_sympy(weights),))


def _acyclic_invasions(boundary: Sequence[RestSet]) -> Certificate | None:
    regular = all(rest.invaders and not rest.tied and not rest.dimension for rest in boundary)
    if regular and len(boundary) <= MOST_GRAPH_NODES and is_acyclic(graph_of_invasions(boundary)):
        reason = "orbits are bounded, every boundary equilibrium can be invaded, and invasions never form a cycle"
        return Certificate(True, "invasion graph", reason)
    return None


def _interior_obstacle(interior: RestSet | None) -> Certificate | None:
    """A permanent system has one interior equilibrium, with the index of a sink, where volumes contract."""
    if interior is None:
        return Certificate(False, "interior equilibrium", "no isolated equilibrium has every species present")
    jacobian = face_jacobian(interior, interior.closure.inner_point())
    if interior.dimension:
        reason = "a continuum of interior equilibria reaches the boundary or infinity"
    elif trace(jacobian) >= 0:
        reason = "the trace at the interior equilibrium is not negative, so volumes do not contract on average"
    elif (-jacobian).det() < 0:
        reason = "the determinant at the interior equilibrium has the sign of a saddle"
    else:
        return None
    return Certificate(False, "interior equilibrium", reason, (interior.support,))
