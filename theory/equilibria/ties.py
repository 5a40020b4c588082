"""Quadratic terms on the non-negative orthant. They decide where invasion rates are exactly zero."""

from collections.abc import Iterator

from flint import fmpq, fmpq_mat

from theory.algebra import Sign, Vector, definiteness, dot, non_negative_rays, schur_complement, submatrix
from theory.equilibria.definite_search import DefiniteSearch
from theory.equilibria.rest_sets import isolated_rest_sets, rest_set
from theory.limits import MOST_TIE_STEPS, MOST_TIES, TooLargeError
from theory.system import System


def radial_decay(matrix: fmpq_mat) -> Sign | None:
    """The sign of the slowest decay along the invariant rays of y_i' = y_i (B y)_i; None if there are too many.

    It is positive exactly when the origin attracts the whole orthant. For a symmetric B it is the
    sign of -y.B y on the orthant, because the extremes of that form on the simplex are such rays.
    """
    size = matrix.nrows()
    alone = Sign.of(min((-matrix[i, i] for i in range(size)), default=fmpq(1)))
    if alone is Sign.SOMEWHERE_NEGATIVE or max(matrix.entries(), default=0) <= 0:
        return alone
    overall = definiteness(-matrix - matrix.transpose())
    if overall >= alone:
        return alone
    try:
        for growth in _radial_growth(matrix):
            alone = min(alone, Sign.of(-growth))
            if alone is Sign.SOMEWHERE_NEGATIVE:
                break
    except TooLargeError:
        return None
    return alone


def keeps_boxes(matrix: fmpq_mat) -> bool:
    """Whether, for some w > 0, no orbit of y_i' = y_i (B y)_i leaves a box 0 <= y <= c w."""
    every = range(matrix.nrows())
    # At the wall y_i = w_i, the rate is at its highest with each helper at its own wall, and each rival absent.
    spanning = [
        [fmpq(i == j) for i in every] + [-matrix[i, j] if i == j else -max(matrix[i, j], fmpq()) for i in every]
        for j in every
    ]
    rays = non_negative_rays(spanning)
    return all(any(ray[i] for ray in rays) for i in every)


def rising_products(interactions: fmpq_mat, free: int) -> list[tuple[Vector, Vector]]:
    """Products of powers c whose logarithm has the rate b.y, where b >= 0 is zero for the first `free` species.

    For each edge of their cone, c and b for the other species; their powers are non-negative too.
    """
    rows = interactions.tolist()
    tied = range(free, len(rows))
    # The equations come first, each as two inequalities, so that the cone is small by the time it is cut.
    spanning = [
        [*(fmpq(k == j) for j in tied), *row[:free], *(-entry for entry in row[:free]), *row[free:]]
        for k, row in enumerate(rows)
    ]
    return [(ray[: len(tied)], ray[len(rows) + free :]) for ray in non_negative_rays(spanning)]


def sign_on_cone(form: fmpq_mat, free: int) -> Sign | None:
    """The sign of y.Q y where the first `free` coordinates are any, and the others are non-negative."""
    within = definiteness(submatrix(form, range(free), range(free)))
    if within is Sign.SOMEWHERE_NEGATIVE or (remainder := schur_complement(form, free)) is None:
        return Sign.SOMEWHERE_NEGATIVE
    across = radial_decay(-remainder)
    return None if across is None else min(within, across)


def _radial_growth(matrix: fmpq_mat) -> Iterator[fmpq]:
    """The invariant rays are the rest points of the game B, and each grows at its mean payoff."""
    rows, game = matrix.tolist(), System.game(matrix)
    if game.species <= MOST_TIES:
        rests = isolated_rest_sets(game)
    elif matrix == matrix.transpose():  # the fastest ray is among these
        rests = filter(None, (rest_set(game, support) for support in DefiniteSearch(game, most=MOST_TIE_STEPS)))
    else:
        raise TooLargeError(f"more than {MOST_TIES} species are tied")
    for rest in rests:
        yield dot(rows[rest.support[0]], rest.closure.corners[0])
