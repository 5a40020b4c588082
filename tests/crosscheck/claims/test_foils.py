from dataclasses import replace

from tests.crosscheck.claims.evidence import coin, result


def test_a_foil_is_stored_with_no_expected_verdict():
    checked = result(coin(0.5))
    assert checked.as_dict()["expected"] == "confirmed"
    assert replace(checked, claim=replace(checked.claim, expected=None)).as_dict()["expected"] is None
