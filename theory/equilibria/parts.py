"""A continuum whose label changes along it, cut into convex parts that have one each."""

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpq, fmpq_mat

from theory.algebra import Vector, trace
from theory.equilibria.linearisation import face_jacobian
from theory.equilibria.rest_sets import Polyhedron, RestSet
from theory.equilibria.stability import GROWS, INVADED, Ruling, stability_of, stability_on_a_border


def labelled_parts(rest: RestSet) -> Iterator[tuple[Polyhedron, Ruling]]:
    """Where each invader grows, and where the trace is positive, it is unstable. What remains comes last."""
    states = [*rest.closure.corners, *rest.closure.directions]
    cuts = [([rates[i] for rates in rest.extreme_rates], INVADED) for i in rest.invaders]
    if max(traces := [trace(face_jacobian(rest, state)) for state in states]) > 0:
        cuts.append((traces, GROWS))
    made: list[Vector] = []
    remainder: Polyhedron | None = rest.closure
    for values, ruling in cuts:
        beyond, before = rest.part_below([*made, [-value for value in values]]), remainder
        made.append(values)
        remainder = rest.part_below(made)
        if beyond and remainder != before:
            yield beyond, ruling
        if remainder is None:
            return
    if cuts and remainder:
        part = replace(rest, closure=remainder)
        is_thin = _dimension(remainder) < rest.dimension
        yield remainder, stability_on_a_border(part) if is_thin else stability_of(part)


def _dimension(part: Polyhedron) -> int:
    generators = [[*corner, fmpq(1)] for corner in part.corners] + [[*ray, fmpq()] for ray in part.directions]
    return fmpq_mat(generators).rank() - 1
