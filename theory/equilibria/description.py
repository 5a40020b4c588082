"""From a rest set to the record that a user sees."""

from theory.algebra import to_sympy
from theory.equilibria.ess import is_ess
from theory.equilibria.parts import labelled_parts
from theory.equilibria.record import Equilibrium, Part, Stability
from theory.equilibria.rest_sets import Polyhedron, RestSet
from theory.equilibria.stability import stability_of
from theory.limits import TooLargeError

_NOTHING = Polyhedron((), ())


def describe(rest: RestSet) -> Equilibrium:
    point = (rest.uninvadable_part or rest.closure).inner_point()
    rates = rest.system.rates(point, rest.support) if rest.dimension else rest.extreme_rates[0]
    whole, safe = (rest.closure, rest.uninvadable_part or _NOTHING) if rest.dimension else (_NOTHING, _NOTHING)
    stability, reason = stability_of(rest)
    return Equilibrium(
        rest.support,
        to_sympy(point),
        stability,
        reason,
        invasion_rates=to_sympy(rates),
        uninvadable=rest.uninvadable_part is not None,
        ess=is_ess(rest, stability) if rest.system.on_simplex else None,
        dimension=rest.dimension,
        corners=tuple(map(to_sympy, whole.corners)),
        directions=tuple(map(to_sympy, whole.directions)),
        uninvadable_corners=tuple(map(to_sympy, safe.corners)),
        uninvadable_directions=tuple(map(to_sympy, safe.directions)),
        parts=_parts(rest) if rest.dimension and stability is Stability.UNDETERMINED else (),
    )


def _parts(rest: RestSet) -> tuple[Part, ...]:
    try:
        return tuple(
            Part(*ruling, tuple(map(to_sympy, piece.corners)), tuple(map(to_sympy, piece.directions)))
            for piece, ruling in labelled_parts(rest)
        )
    except TooLargeError:
        return ()
