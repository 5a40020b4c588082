"""Games of three strategies, where every interior orbit comes to rest unless it circles an interior equilibrium."""

from flint import fmpq

from theory.algebra import dot, non_negative_rays, schur_complement
from theory.equilibria import RestSet, all_rest_sets
from theory.system import System


def attracts_an_orbit(rest: RestSet) -> bool | None:
    """Whether some interior orbit ends at a point of this set, in a game of at most three strategies."""
    if rest.uninvadable_part is None or rest.repels_invaders:
        return rest.repels_invaders
    if _tied_species_stay(rest):
        return False
    reduced = schur_complement(rest.system.chart([*rest.support, *rest.tied])[1], len(rest.support) - 1)
    if rest.dimension or reduced is None:
        return None
    # The tied species follow y_i' = y_i (B y)_i, so their shares play the game B and their total follows its payoff.
    endings = [
        (attracts_an_orbit(ray), min(dot(reduced.tolist()[ray.support[0]], shares) for shares in ray.closure.corners))
        for ray in all_rest_sets(System.game(reduced))
    ]
    if any(reached and growth < 0 for reached, growth in endings):
        return True
    return False if all(reached is False or growth > 0 for reached, growth in endings) else None


def _tied_species_stay(rest: RestSet) -> bool:
    """Whether a product of powers, positive for the tied species, never falls once the other outsiders are gone."""
    rows, residents = rest.system.chart([*rest.support, *rest.tied])[1].tolist(), len(rest.support) - 1
    spanning = [[fmpq(k == j) for j in range(residents, len(rows))] + row for k, row in enumerate(rows)]
    if residents:  # the product's rate must not depend on the one resident coordinate
        tied = len(rest.tied)
        spanning = [[*row, -row[tied]] for row in spanning]
    return any(any(ray[: len(rest.tied)]) for ray in non_negative_rays(spanning))
