import numpy as np
import pytest

from numerics import Replicator, random_frequencies


@pytest.mark.parametrize(("least", "most", "varies"), [(0, 0.04, False), (0.06, 0.09, True)])
def test_rest_points_that_differ_by_more_than_a_few_per_cent_are_a_family(least, most, varies):
    """In a game with no payoffs every orbit stays at its start, so the seed chooses how far apart two of them end."""
    pairs = ((seed, *random_frequencies(2, 2, seed=seed)) for seed in range(10_000))
    seed = next(seed for seed, first, second in pairs if least < np.abs(second / first - 1).max() < most)
    (attractor,) = Replicator(np.zeros((2, 2))).attractors(2, seed=seed)
    assert attractor.varies is varies
