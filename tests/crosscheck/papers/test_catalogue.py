import pytest

import crosscheck
from crosscheck.claims.trial import Trial
from crosscheck.report.page import report_page

CLAIMS = crosscheck.catalogue()


def marked(claim):
    """These few take over a third of the time of all tests."""
    needs_histories = claim.id.startswith("evolution.") and claim.expected != "proved"
    is_costly = needs_histories or claim.id in ("classic.cavity", "replicator.full-matrix-survivors")
    return pytest.param(claim, id=claim.id, marks=[pytest.mark.costly] * is_costly)


@pytest.mark.parametrize("claim", [marked(claim) for claim in CLAIMS])
@pytest.mark.filterwarnings("ignore:Not every system reached")  # a foil may break the integrator
def test_a_claim_gets_its_verdict_and_its_foil_does_not_pass(claim):
    result = crosscheck.check(claim)
    assert result.as_expected, str(result)
    assert result.charts
    assert result.grounds != "asserted"
    assert all(argument.grounds != "asserted" for argument in result.arguments)
    assert result.verdict != "confirmed" or result.drawn, "the scope names no law"
    corrections = [m for m in result.measurements if m.of_correction and "paper's own error" not in m.name]
    assert all(m.verdict == "confirmed" for m in corrections), str(result)
    assert result.correction or result.verdict.upholds
    assert all(argument.derivation.closed for argument in result.arguments)
    assert "<code>\\" not in report_page([result], Trial(), [], []), "a formula was not typeset"
    foiled = crosscheck.check(claim.foil)
    assert not foiled.verdict.upholds, str(foiled)


@pytest.mark.parametrize("claim", CLAIMS, ids=lambda claim: claim.id)
def test_ten_samples_uphold_nothing(claim):
    result = crosscheck.check(claim, samples=10, effort="quick")
    has_counterexample = any(argument.against for argument in result.arguments)
    assert result.verdict == ("refuted" if has_counterexample else "inconclusive")


def test_a_result_depends_on_the_seed_and_not_on_the_workers():
    def estimates(**settings):
        return [
            m.estimate for m in crosscheck.check("replicator.threshold-robustness", samples=60, **settings).measurements
        ]

    assert estimates(workers=1) == estimates(workers=3) != estimates(seed=1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"claim": "nothing"}, "no claim"),
        ({"effort": "huge"}, "effort"),
        ({"seed": -1}, "seed"),
        ({"samples": 0}, "samples"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        crosscheck.check(**{"claim": CLAIMS[0], **arguments})
