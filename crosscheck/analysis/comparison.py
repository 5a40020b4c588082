"""Where the two witnesses contradict each other. An undetermined label contradicts nothing."""

from collections.abc import Iterator, Sequence

import numpy as np

import numerics
import theory
from crosscheck.analysis.model import NamedModel
from crosscheck.display.numbers import to_float

_CLOSE = 1e-7
_WITH_NO_BOUND = ("phase plane", "time averages, infinity included")
"""Under these proofs an orbit may pass the largest float before it returns."""


def equilibrium_disagreements(
    model: NamedModel, exact: Sequence[theory.Equilibrium], numeric: Sequence[numerics.Equilibrium]
) -> Iterator[str]:
    derived, computed = {record.support: record for record in exact}, {record.support: record for record in numeric}
    for support in sorted(derived.keys() | computed.keys()):
        if support not in derived or support not in computed:
            problems = [f"only {'theory' if support in derived else 'numerics'} finds an equilibrium"]
        else:
            problems = list(_differences(derived[support], computed[support]))
        yield from (f"With {model.names(support)}: {problem}." for problem in problems)


def attractor_disagreements(
    model: NamedModel,
    exact: Sequence[theory.Equilibrium],
    attractors: Sequence[numerics.Attractor],
    certificates: Sequence[theory.Certificate],
) -> Iterator[str]:
    """A finite run cannot contradict a statement about the limit, unless it came to rest or blew up."""
    possible = {record.support for record in exact if _may_attract(record)}
    bounded = any(proof.holds and proof.method not in _WITH_NO_BOUND for proof in certificates)
    for attractor in attractors:
        if attractor.kind is numerics.Kind.EQUILIBRIUM and attractor.support not in possible:
            yield f"With {model.names(attractor.support)}: orbits come to rest, but theory says that they cannot."
        if attractor.kind is numerics.Kind.DIVERGENCE and bounded:
            yield "Orbits diverge, but theory proves them bounded."


def _may_attract(record: theory.Equilibrium) -> bool:
    """Where rates are tied, an unstable equilibrium may still draw in an open set of starts."""
    tied = record.invasion_rates.count(0) > len(record.support)
    return record.stability != theory.Stability.UNSTABLE or (record.uninvadable and (tied or record.dimension > 0))


def _differences(exact: theory.Equilibrium, numeric: numerics.Equilibrium) -> Iterator[str]:
    if exact.dimension != numeric.dimension:
        yield f"theory finds dimension {exact.dimension}, numerics {numeric.dimension}"
    elif exact.dimension:
        if not (_same_states(exact.corners, numeric.corners) and _same_states(exact.directions, numeric.directions)):
            yield "the continua have different corners"
    elif any(abs(to_float(a) - b) > _CLOSE * abs(b) for a, b in zip(exact.point, numeric.point.tolist(), strict=True)):
        yield "the points differ"
    if numeric.uninvadable is not None and numeric.uninvadable != exact.uninvadable:
        yield "the witnesses differ on whether it can be invaded"
    if "undetermined" not in (exact.stability, numeric.stability) and str(exact.stability) != str(numeric.stability):
        yield f"theory says {exact.stability}, numerics {numeric.stability}"


def _same_states(exact: Sequence[Sequence[object]], numeric: np.ndarray) -> bool:
    """The corners of one continuum differ in which species they lack, so that puts both lists in one order."""
    states = [[to_float(value) for value in state] for state in exact]
    left, right = (
        sorted(side, key=lambda state: [value > 0 for value in state]) for side in (states, numeric.tolist())
    )
    return len(left) == len(right) and np.allclose(left, right, rtol=_CLOSE, atol=0)
