"""Stability among non-negative states: the linearisation first, and proofs where it cannot decide.

Species with a negative invasion rate decay exponentially, so by the reduction principle they do not
affect the answer. All that follows takes place on the face of the residents and the tied species.
"""

from typing import NamedTuple

from theory.algebra import Sign, Spectrum, schur_complement, trace
from theory.equilibria.hopf import first_lyapunov_coefficient
from theory.equilibria.linearisation import face_jacobian, face_spectrum
from theory.equilibria.lyapunov import lyapunov_functions
from theory.equilibria.record import Stability
from theory.equilibria.rest_sets import RestSet, rest_set
from theory.equilibria.ties import keeps_boxes, radial_decay, rising_products, sign_on_cone

_MOST_TIES_FOR_CONES = 6


class Ruling(NamedTuple):
    stability: Stability
    reason: str


INVADED = Ruling(Stability.UNSTABLE, "an absent species can invade")
GROWS = Ruling(Stability.UNSTABLE, "an eigenvalue has a positive real part")


def stability_of(rest: RestSet) -> Ruling:
    """A label for a continuum holds at every point of it."""
    if rest.uninvadable_part is None:
        return INVADED
    within = face_spectrum(rest)
    if within and within.grows:
        return GROWS
    if rest.invaders:
        return Ruling(Stability.UNDETERMINED, "part of the continuum can be invaded, and part cannot")
    if within and within.decays and not rest.tied:
        return Ruling(Stability.STABLE, "every eigenvalue has a negative real part")
    if within and _only_slides(rest, within):
        return Ruling(Stability.NEUTRAL, "it lies in a continuum of equilibria that attracts its neighbours")
    ruling = _beyond_linearisation(rest, within)
    if ruling.stability is Stability.UNDETERMINED:
        return _by_shares(rest) or _by_rotation(rest, within) or _by_ties(rest) or _by_shear(rest) or ruling
    return ruling


def stability_on_a_border(part: RestSet) -> Ruling:
    """For a part of a continuum that has a lower dimension, so that the points beside it are unstable."""
    if (within := face_spectrum(part)) and within.grows:
        return GROWS
    return _by_lyapunov(part, len(part.support) - part.system.on_simplex, has_neighbours=True)


def _only_slides(rest: RestSet, within: Spectrum) -> bool:
    """Whether the centre manifold consists of equilibria."""
    species, interactions = rest.system.chart([*rest.support, *rest.tied])
    return not within.oscillates and len(species) - interactions.rank() == within.zeros + len(rest.tied)


def _beyond_linearisation(rest: RestSet, within: Spectrum | None) -> Ruling:
    residents = len(rest.support) - rest.system.on_simplex
    # Once the residents have adjusted, the tied species follow y_i' = y_i (B y)_i with this B.
    reduced = schur_complement(rest.system.chart([*rest.support, *rest.tied])[1], residents)
    decay = None if rest.dimension or reduced is None else radial_decay(reduced)
    settles = within is not None and within.decays
    if settles and decay is Sign.POSITIVE:
        return Ruling(Stability.STABLE, "the tied species decline at second order")
    if any(_helps_itself(rest, j) for j in rest.tied) or (settles and decay is Sign.SOMEWHERE_NEGATIVE):
        return Ruling(Stability.UNSTABLE, "tied species grow, or drive the others away, at second order")
    return _by_lyapunov(rest, residents, has_neighbours=rest.dimension > 0 or decay is Sign.NON_NEGATIVE)


def _helps_itself(rest: RestSet, tied: int) -> bool:
    """Whether its logarithm, plus some multiples of the residents', rises in proportion to its own abundance."""
    interactions = rest.system.chart([*rest.support, tied])[1]
    reduced = schur_complement(interactions, interactions.nrows() - 1)
    return reduced is None or reduced[0, 0] > 0


def _by_shares(rest: RestSet) -> Ruling | None:
    """With equal growth rates the total settles by itself, and the shares decide."""
    game = rest.system.face([*rest.support, *rest.tied]).shares() if rest.support else None
    shares = game and rest_set(game, tuple(range(len(rest.support))))
    if not shares or (ruling := stability_of(shares)).stability is Stability.UNDETERMINED:
        return None
    return Ruling(ruling.stability, f"in the game of the species' shares, {ruling.reason}")


def _by_rotation(rest: RestSet, within: Spectrum | None) -> Ruling | None:
    if rest.dimension or rest.tied or not (within and within.oscillates):
        return None
    species, interactions = rest.system.chart(rest.support)
    if len(species) == 2:
        return Ruling(Stability.NEUTRAL, "it is a centre in the plane, where the orbits round it are closed")
    point = rest.closure.corners[0]
    unit = point[rest.support[0]] if rest.system.on_simplex else 1
    coefficient = first_lyapunov_coefficient(interactions, [point[i] / unit for i in species])
    if not coefficient:
        return None
    label, sign = (Stability.STABLE, "negative") if coefficient < 0 else (Stability.UNSTABLE, "positive")
    return Ruling(label, f"it is a Hopf point, and its first Lyapunov coefficient is {sign}")


def _by_ties(rest: RestSet) -> Ruling | None:
    if not 0 < len(rest.tied) <= _MOST_TIES_FOR_CONES:
        return None
    species, matrix = rest.system.chart([*rest.support, *rest.tied])
    residents = len(species) - len(rest.tied)
    products = rising_products(matrix, residents)
    if any(any(c[k] for c, _ in products) and any(b[k] for _, b in products) for k in range(len(rest.tied))):
        return Ruling(Stability.UNSTABLE, "tied species together grow, or drive the others away")
    if not residents and radial_decay(matrix) is Sign.NON_NEGATIVE and keeps_boxes(matrix):
        return Ruling(Stability.NEUTRAL, "the tied species cannot leave a small box, which holds other equilibria")
    return None


def _by_shear(rest: RestSet) -> Ruling | None:
    """A hyperplane of rest points with a trace of zero: the orbits beside it run along it, and never reach it."""
    residents, states = len(rest.support) - rest.system.on_simplex, [*rest.closure.corners, *rest.closure.directions]
    if 0 < rest.dimension == residents - 1 and not any(trace(face_jacobian(rest, state)) for state in states):
        return Ruling(Stability.UNSTABLE, "the orbits beside the continuum drift along it")
    return None


def _by_lyapunov(rest: RestSet, residents: int, has_neighbours: bool) -> Ruling:
    """`has_neighbours`: other equilibria come arbitrarily close, so the point does not attract."""
    reason = "the linearisation cannot decide, and no proof was found"
    for function in lyapunov_functions(rest, rest.tied):
        if not any(function.form.entries()):
            return Ruling(Stability.NEUTRAL, "a conserved quantity has a strict minimum here")
        sign = sign_on_cone(function.form, residents)
        if sign is Sign.POSITIVE or function.forces_rest(residents):
            return Ruling(Stability.STABLE, "a Lyapunov function falls to it")
        if sign is Sign.NON_NEGATIVE and has_neighbours:
            return Ruling(Stability.NEUTRAL, "a Lyapunov function holds orbits near, among other equilibria")
        if sign is Sign.NON_NEGATIVE:
            reason = "a Lyapunov function holds orbits near, but whether they converge is not decided"
        elif sign_on_cone(-function.form, residents) is Sign.POSITIVE:
            return Ruling(Stability.UNSTABLE, "a Lyapunov function rises away from it")
    return Ruling(Stability.UNDETERMINED, reason)
