import pytest

from crosscheck.claims.judge import error_for_each


@pytest.mark.parametrize(
    ("comparisons", "claims", "error"), [(0, 1, 1e-5), (1, 1, 1e-5), (4, 100, 2.5e-6), (2, 500, 1e-6)]
)
def test_the_error_of_a_report_is_split_among_claims_and_then_among_comparisons(comparisons, claims, error):
    assert error_for_each(comparisons, claims) == pytest.approx(error)
