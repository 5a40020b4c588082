import warnings
from fractions import Fraction

import pytest

import crosscheck


@pytest.mark.parametrize(("text", "doubts"), [("2/1,1/3\n5/2,1/2\n", 1), ("2/3,1/3\n5/2,1/2\n", 0)])
def test_fractions_that_may_be_the_payoffs_of_two_players_draw_a_warning(text, doubts, tmp_path):
    (file := tmp_path / "game.csv").write_text(text)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert crosscheck.read_model(file).matrix[1][0] == Fraction(5, 2)
    assert sum("both players' payoffs" in str(warning.message) for warning in caught) == doubts
