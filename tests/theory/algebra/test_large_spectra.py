"""Past forty rows, the eigenvalues themselves are enclosed."""

import pytest
from flint import fmpq

from theory.algebra import Spectrum, diagonal, spectrum


@pytest.mark.parametrize(
    ("last", "expected"), [(-50, Spectrum(grows=False)), (0, Spectrum(grows=False, zeros=1)), (1, Spectrum(grows=True))]
)
def test_one_eigenvalue_among_many_decides(last, expected):
    assert spectrum(diagonal([fmpq(value) for value in (*range(-40, 0), last)])) == expected
