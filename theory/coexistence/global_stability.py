"""Whether one stable equilibrium attracts every orbit that starts with all species present, or almost every one."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from theory.algebra import positive_weights
from theory.coexistence.attraction import attracts_everything
from theory.coexistence.boundedness import is_proved_bounded
from theory.coexistence.certificate import Certificate, first_found
from theory.coexistence.heteroclinic import attracting_cycle
from theory.coexistence.plane import attracts_an_orbit
from theory.coexistence.time_averages import hold_no_orbit, invasion_rates, rates_and_expansion
from theory.equilibria import RestSet, Stability, all_rest_sets, describe, rest_set
from theory.limits import MOST_SPECIES_AT_INFINITY, TooLargeError
from theory.system import System

Labelled = Sequence[tuple[RestSet, Stability]]


def certify_global_stability(labelled: Labelled, complete: bool, almost: bool = False) -> Certificate:
    """From equilibria with their local stability; `complete` says that they are all there are."""
    return first_found(_attempts(labelled, complete, almost))


def _attempts(labelled: Labelled, complete: bool, almost: bool) -> Iterator[Certificate | None]:
    yield _local_obstacle(labelled, complete)
    sink = next((rest for rest, label in labelled if label is Stability.STABLE), None)
    exception = _stable_manifold(labelled, sink)
    if not almost:
        yield exception
    if sink and exception is None:
        yield attracts_everything(sink)
    if not complete:
        return
    rests = [rest for rest, _ in labelled]
    system = rests[0].system
    in_the_plane = _in_the_plane(sink, rests) if sink else None
    if in_the_plane is not None and (in_the_plane.holds or not almost):
        yield in_the_plane
    if is_proved_bounded(system):
        yield _by_time_averages(sink, rests, almost) if sink else None
        yield attracting_cycle(system, [rest for rest in rests if rest.outsiders])
    elif rests := _with_infinity(system):
        yield _escape(rests, almost)
        yield _by_time_averages(sink, rests, almost) if sink else None


def _local_obstacle(labelled: Labelled, complete: bool) -> Certificate | None:
    holding = [(rest, label) for rest, label in labelled if label in (Stability.STABLE, Stability.NEUTRAL)]
    if len(holding) > 1 or any(label is Stability.NEUTRAL for _, label in holding):
        reason = "orbits that start near one of these stay near it, so no one point attracts them all"
        return Certificate(False, "local stability", reason, tuple(rest.support for rest, _ in holding))
    if complete and all(label is Stability.UNSTABLE for _, label in labelled):
        return Certificate(False, "local stability", "every equilibrium is unstable")
    if complete and all(label is Stability.UNSTABLE or rest.dimension for rest, label in labelled):
        return Certificate(False, "local stability", "every equilibrium is unstable or lies in a continuum")
    return None


def _stable_manifold(labelled: Labelled, sink: RestSet | None) -> Certificate | None:
    for rest, label in labelled:
        may_be_the_one = rest is sink if sink else label is Stability.UNDETERMINED and not rest.dimension
        if rest.repels_invaders and not may_be_the_one:
            reason = "some interior starts stay at, or end at, an equilibrium that cannot attract them all"
            return Certificate(False, "stable manifold", reason, (rest.support,))
    return None


def _in_the_plane(sink: RestSet, rests: Sequence[RestSet]) -> Certificate | None:
    if sink.system.species - sink.system.on_simplex != 2:
        return None
    face = sink.support if sink.system.on_simplex else (*sink.support, 2)
    rests = rests if sink.system.on_simplex else _with_infinity(sink.system)
    attracts = {rest.support: attracts_an_orbit(rest) for rest in rests if rest.support != face}
    if any(attracts.values()):
        return Certificate(False, "phase plane", "some interior orbits end at another equilibrium, or at infinity")
    if not rests or None in attracts.values():
        return None
    reason = "there is no closed orbit, and no interior orbit ends at another equilibrium"
    return Certificate(True, "phase plane", reason, (sink.support,))


def _with_infinity(system: System) -> list[RestSet]:
    """The rest sets of the game with the same orbits, on whose simplex every orbit is bounded."""
    with suppress(TooLargeError):
        if system.species <= MOST_SPECIES_AT_INFINITY:
            return all_rest_sets(system.as_game())
    return []


def _escape(rests: Sequence[RestSet], almost: bool) -> Certificate | None:
    for rest in rests:
        at_infinity = rest.system.everyone[-1] not in rest.support
        if at_infinity and rest.repels_invaders and (not almost or describe(rest).stability is Stability.STABLE):
            reason = "from some interior starts, species grow without bound"
            return Certificate(False, "unbounded orbit", reason, (rest.support,))
    return None


def _by_time_averages(sink: RestSet, rests: Sequence[RestSet], almost: bool) -> Certificate | None:
    """`rests` are those of the sink's own system, or of its game, which has one more strategy."""
    face = (*sink.support, *range(sink.system.species, rests[0].system.species))
    others = [rest for rest in rests if rest.support != face]
    if not (
        _rules_its_face(sink, face, others) and hold_no_orbit(others, rates_and_expansion if almost else invasion_rates)
    ):
        return None
    held = "starts of measure zero at most" if almost else "no interior orbit"
    reason = f"it attracts every start with just its own species, and the other equilibria hold {held}"
    method = "time averages" if face == sink.support else "time averages, infinity included"
    return Certificate(True, method, reason, (sink.support,))


def _rules_its_face(sink: RestSet, face: Sequence[int], others: Sequence[RestSet]) -> bool:
    """Whether the boundary of its face repels, by Jansen's criterion, and the sink attracts all that is inside."""
    if not sink.support:
        return True
    boundary = [rest for rest in others if set(rest.support) < set(face)]
    if not positive_weights([[rates[i] for i in face] for rest in boundary for rates in rest.extreme_rates], len(face)):
        return False
    alone = sink.system.face(sink.support)
    games = [alone] if alone.on_simplex else [alone.shares(), alone.as_game()]
    return any(_attracts_inside(game) for game in games if game)


def _attracts_inside(game: System) -> bool:
    """For a permanent game with a stable interior equilibrium. In the plane, no closed orbit goes round one."""
    centre = rest_set(game, game.everyone)
    return game.species <= 3 or (centre is not None and attracts_everything(centre) is not None)
