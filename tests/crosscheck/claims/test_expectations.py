from dataclasses import replace

from crosscheck.claims.evidence import aside
from tests.crosscheck.claims.evidence import coin, result


def test_a_foil_is_stored_with_no_expected_verdict():
    checked = result(coin(0.5))
    assert checked.as_dict()["expected"] == "confirmed"
    assert replace(checked, claim=replace(checked.claim, expected=None)).as_dict()["expected"] is None


def test_an_aside_that_fails_is_a_surprise_and_has_no_say_in_the_verdict():
    checked = result(coin(0.5), aside(coin(0.9)))
    assert (checked.verdict, checked.as_expected) == ("confirmed", False)
