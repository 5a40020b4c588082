from theory.derivations.evolution import derive_lotka_volterra_map, derive_symmetry_measure


def test_the_antisymmetric_share_is_linear_in_the_symmetry():
    derivation = derive_symmetry_measure()
    assert derivation.closed
    assert derivation.establishes(lambda gamma: (1 - gamma) / 2)
    assert not derivation.establishes(lambda gamma: (1 + gamma) / 2)


def test_the_map_subtracts_the_mean_of_the_column():
    derivation = derive_lotka_volterra_map()
    assert derivation.closed
    assert derivation.establishes(lambda coupling, column, row: coupling - column)
    assert not derivation.establishes(lambda coupling, column, row: coupling - row)
