"""Evolutionary stability."""

from collections.abc import Sequence

from flint import fmpq_mat

from theory.algebra import Sign, submatrix, symmetrised
from theory.equilibria.record import Stability
from theory.equilibria.rest_sets import RestSet
from theory.equilibria.ties import sign_on_cone
from theory.system import System


def is_ess(rest: RestSet, stability: Stability) -> bool | None:
    """A Nash state is an ESS when y.A y < 0 for every move y towards another best reply."""
    if rest.dimension or stability is Stability.UNSTABLE:  # an ESS is isolated, and attracts
        return False
    sign = sign_on_cone(ess_form(rest.system.matrix, [*rest.support, *rest.tied]), len(rest.support) - 1)
    return None if sign is None else sign is Sign.POSITIVE


def ess_form(payoff: fmpq_mat, members: Sequence[int]) -> fmpq_mat:
    """-2 y.A y on the moves among `members` that sum to zero, in the coordinates of all but the first."""
    others, advantages = System.game(payoff).chart(members)
    first = [members[0]] * len(others)
    return -symmetrised(advantages - submatrix(payoff, others, first) + submatrix(payoff, first, first))
