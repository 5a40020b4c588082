import numpy as np

from numerics.attractors.wandering import _keeps_its_range


def test_each_species_is_held_to_its_own_highs():
    times = np.linspace(0, 100, 400)
    swing = np.sin(times)
    assert _keeps_its_range(np.column_stack([swing, swing - 20]))
    assert not _keeps_its_range(np.column_stack([swing - times, swing - times]))
