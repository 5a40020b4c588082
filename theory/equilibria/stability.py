"""Stability among non-negative states: the linearisation first, and proofs where it cannot decide.

Species with a negative invasion rate decay exponentially, so by the reduction principle they do not
affect the answer. All that follows takes place on the face of the residents and the tied species.
"""

from typing import NamedTuple

from theory.algebra import Sign, Spectrum, schur_complement
from theory.equilibria.linearisation import face_spectrum
from theory.equilibria.lyapunov import lyapunov_functions
from theory.equilibria.record import Stability
from theory.equilibria.rest_sets import RestSet
from theory.equilibria.ties import radial_decay, sign_on_cone


class Ruling(NamedTuple):
    stability: Stability
    reason: str


def stability_of(rest: RestSet) -> Ruling:
    """A label for a continuum holds at every point of it."""
    if rest.uninvadable_part is None:
        return Ruling(Stability.UNSTABLE, "an absent species can invade")
    within = face_spectrum(rest)
    if within and within.grows:
        return Ruling(Stability.UNSTABLE, "an eigenvalue has a positive real part")
    if rest.invaders:
        return Ruling(Stability.UNDETERMINED, "part of the continuum can be invaded, and part cannot")
    if within and within.decays and not rest.tied:
        return Ruling(Stability.STABLE, "every eigenvalue has a negative real part")
    if within and _only_slides(rest, within):
        return Ruling(Stability.NEUTRAL, "it lies in a continuum of equilibria that attracts its neighbours")
    return _beyond_linearisation(rest, within)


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
    # One species that helps itself grows whatever the residents do, as a sum of logarithms shows.
    helps_itself = reduced is not None and not rest.dimension and any(reduced[i, i] > 0 for i in range(reduced.nrows()))
    if helps_itself or (settles and decay is Sign.SOMEWHERE_NEGATIVE):
        return Ruling(Stability.UNSTABLE, "tied species grow at second order")
    return _by_lyapunov(rest, residents, has_neighbours=rest.dimension > 0 or decay is Sign.NON_NEGATIVE)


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
