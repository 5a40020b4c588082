"""Whatever pattern an ensemble imposes, the entries that it keeps follow the law that was asked for."""

import numpy as np
import pytest
from scipy import stats

from numerics import Ensemble

LAW = stats.uniform(0.5, 1)


@pytest.mark.parametrize(
    ("ensemble", "sign"),
    [
        (Ensemble.full(5, LAW), 1),
        (Ensemble.banded(5, LAW, 3), 1),
        (Ensemble.diluted(5, LAW, 0.5), 1),
        (Ensemble.rewired(5, LAW, 3, 0.5), 1),
        (Ensemble.zero_sum(5, LAW), 1),
        (Ensemble.competitive(5, LAW), -1),
        (Ensemble.competitive(5, LAW, symmetric=True), -1),
    ],
)
def test_the_entries_above_the_diagonal_follow_the_law(ensemble, sign):
    upper = sign * np.triu(ensemble.draw(500)[0].as_given()[1], 1)
    assert stats.kstest(upper[upper != 0], LAW.cdf).pvalue > 1e-3


def test_rewiring_needs_a_free_place_for_every_link():
    """Three diagonals hold 6 of the 12 links of four species, and 4 of the 6 of three."""
    payoffs = Ensemble.rewired(4, LAW, 3, 1).draw(5)[0].payoff
    assert ((payoffs != 0) == (np.abs(np.subtract.outer(range(4), range(4))) != 1)).all()
    with pytest.raises(ValueError, match="too few places"):
        Ensemble.rewired(3, LAW, 3, 1)
