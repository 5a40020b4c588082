"""The spectrum of the Jacobian within a face, at one rest point or all along a continuum."""

from flint import fmpq, fmpq_mat

from theory.algebra import (
    Spectrum,
    Vector,
    diagonal,
    dot,
    echelon,
    has_no_positive_root,
    mirrored,
    spectrum,
    submatrix,
    trace,
)
from theory.equilibria.rest_sets import RestSet

_LARGEST_SEGMENT_RANK = 6


def face_jacobian(rest: RestSet, state: Vector) -> fmpq_mat:
    """Similar to a positive multiple of the Jacobian within the face, and linear in the state."""
    species, interactions = rest.system.chart(rest.support)
    return interactions * diagonal([state[i] for i in species])


def face_spectrum(rest: RestSet) -> Spectrum | None:
    """What holds at every point of the set; None where the spectrum may change along a continuum."""
    at_centre = spectrum(face_jacobian(rest, rest.closure.inner_point()))
    if rest.dimension == 0:
        return at_centre
    cores = _jacobian_cores(rest)
    traces = [trace(core) for core in cores]
    if min(traces) >= 0 and max(traces) > 0:
        return Spectrum(grows=True)
    block = submatrix(rest.system.matrix, rest.support, rest.support)
    # With symmetric interactions the eigenvalues are real, and Sylvester's law of inertia fixes their signs.
    if block == block.transpose() or _proportional(cores) or _never_crosses_the_axis(cores):
        return at_centre
    return None


def _jacobian_cores(rest: RestSet) -> list[fmpq_mat]:
    """For each corner and direction, a matrix with the Jacobian's eigenvalues, less the zeros along the set.

    With the interactions factored as U V of full rank, U V D and V D U differ by zero eigenvalues only.
    """
    species, interactions = rest.system.chart(rest.support)
    rows = echelon(interactions)
    left = submatrix(interactions, range(len(species)), list(rows))
    right = fmpq_mat(len(rows), len(species), [entry for row in rows.values() for entry in row])
    states = [*rest.closure.corners, *rest.closure.directions]
    return [right * diagonal([state[i] for i in species]) * left for state in states]


def _proportional(cores: list[fmpq_mat]) -> bool:
    """So it is where species are duplicated."""
    flat = [core.entries() for core in cores if any(core.entries())]
    return not flat or (fmpq_mat(flat).rank() == 1 and all(dot(entries, flat[0]) > 0 for entries in flat))


def _never_crosses_the_axis(cores: list[fmpq_mat]) -> bool:
    """Along a segment or a ray: p(s) and p(-s) would share a root where an eigenvalue crossed."""
    rank = cores[0].nrows()
    if len(cores) != 2 or rank > _LARGEST_SEGMENT_RANK:
        return False

    def resultant(position: int) -> fmpq:
        polynomial = (cores[0] + cores[1] * position).charpoly()
        return polynomial.resultant(mirrored(polynomial))

    return has_no_positive_root(resultant, rank**2)
