"""Games of three strategies, where every interior orbit comes to rest unless it circles an interior equilibrium."""

from theory.algebra import dot, schur_complement
from theory.equilibria import RestSet, all_rest_sets, rising_products
from theory.system import System


def attracts_an_orbit(rest: RestSet) -> bool | None:
    """Whether some interior orbit ends at a point of this set, in a game of at most three strategies."""
    if rest.uninvadable_part is None or rest.repels_invaders:
        return rest.repels_invaders
    interactions, residents = rest.system.chart([*rest.support, *rest.tied])[1], len(rest.support) - 1
    if any(any(powers) for powers, _ in rising_products(interactions, residents)):
        return False  # the tied species cannot all vanish
    reduced = schur_complement(interactions, residents)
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
