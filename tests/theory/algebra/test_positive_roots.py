import pytest
from flint import fmpq

from theory.algebra import has_no_positive_root


@pytest.mark.parametrize(("roots", "has_none"), [((-1, -2), True), ((0, -2), True), ((3, 4), False), ((-9, 5), False)])
def test_a_quadratic_is_known_from_its_values(roots, has_none):
    assert has_no_positive_root(lambda x: fmpq((x - roots[0]) * (x - roots[1])), 2) is has_none
