"""The random communities of May and his successors: normal interactions, correlated in pairs."""

import numpy as np

from numerics.arguments import Floats


def correlated_pairs(normals: Floats, correlation: float) -> Floats:
    """From independent standard normals: entries (i, j) and (j, i) get this correlation, and the diagonal is zero."""
    upper = np.triu(normals, 1)
    return upper + correlation * upper.mT + np.sqrt(1 - correlation**2) * np.tril(normals, -1)


def linked_pairs(levels: Floats, connectance: float) -> Floats:
    """From uniform numbers: 1 for both entries of a pair with this probability, and 0 elsewhere."""
    upper = np.triu(levels < connectance, 1)
    return (upper | upper.mT).astype(float)
