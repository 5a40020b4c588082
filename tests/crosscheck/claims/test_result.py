"""A result says what its verdict rests on, how far it reaches, and why it is open."""

import re

import numpy as np
import pytest
import sympy
from scipy import stats

import crosscheck
import numerics
from crosscheck import Grounds, Trial, Verdict, always, counterexample, mean, proof
from crosscheck.claims.arguments import Ruling
from crosscheck.claims.draws import remembered
from crosscheck.report.page import report_page
from tests.crosscheck.claims.evidence import CLOSED, HALF, OPEN, checked, coin, result
from theory import Derivation, Step

TIED, AGAINST = proof(CLOSED, lambda n: n * n), counterexample(CLOSED, lambda n: n)


def views(found):
    return str(found), found._repr_html_(), report_page([found], Trial(), [], [])


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    monkeypatch.setattr("crosscheck.report.page.picture", lambda *_: b"")


@pytest.mark.parametrize(
    ("evidence", "verdict", "grounds"),
    [
        ([coin(0.5)], "confirmed", "sampled"),
        ([proof(CLOSED), coin(0.5)], "proved", "asserted"),
        ([TIED, coin(0.5)], "proved", "derived"),
        ([TIED, proof(CLOSED), coin(0.5)], "proved", "asserted"),
        ([TIED, coin(0.4)], "refuted", "sampled"),
        ([counterexample(CLOSED)], "refuted", "asserted"),
        ([counterexample(CLOSED), AGAINST], "refuted", "derived"),
        ([counterexample(OPEN), coin(0.4)], "refuted", "sampled"),
        ([proof(CLOSED, lambda n: n), coin(0.5)], "inconclusive", "sampled"),
    ],
)
def test_the_grounds_are_shown_wherever_the_verdict_is(evidence, verdict, grounds):
    found = result(*evidence)
    assert (found.verdict, found.grounds, found.as_dict()["grounds"]) == (verdict, grounds, grounds)
    assert set(crosscheck.table(found)["grounds"]) == {grounds}
    assert all(grounds in view for view in (repr(found), *views(found)))


def test_an_asserted_proof_says_that_it_rests_on_its_authors_word():
    obvious = proof(Derivation("every N", (Step("Obvious.", holds=True),)))
    assert all("nothing ties it" in view for view in views(result(obvious, always("", [True] * 1000))))


def test_the_page_tells_the_kinds_of_step_apart():
    steps = Step("one", holds=True), Step("two", cites="Farkas <lemma>"), Step("three"), Step("four", holds=None)
    items = re.findall(r"<li>(?:one|two|three|four)(.*?)</li>", views(result(proof(Derivation("", steps))))[2], re.S)
    marks = [re.sub(r"<.*?>", "", item).strip() for item in items]
    assert marks == ["✓ checked", "cited: Farkas &lt;lemma&gt;", "", "? this check was undecided"]


@pytest.mark.parametrize(
    ("evidence", "reason"),
    [
        ([TIED], "Nothing was measured"),
        ([proof(OPEN), coin(0.5)], "The proof fails at “a step”"),
        ([counterexample(OPEN), coin(0.5)], "The counterexample fails"),
        ([proof(Derivation("", (Step("x", holds=sympy.Symbol("x").is_positive),))), coin(0.5)], "is undecided at"),
        ([proof(Derivation("", (Step("prose"),))), coin(0.5)], "checks nothing"),
        ([proof(Derivation("", CLOSED.steps), lambda: 1), coin(0.5)], "`results`"),
        ([coin(0.5, HALF[:10])], "Fewer than 30"),
        ([coin(0.5, HALF[:100])], "add samples"),
        ([coin(0.5, [*HALF, *[np.nan] * 2000])], "2,000 undecided"),
        ([always("", HALF, given=HALF & ~HALF)], "No realization met the premise"),
        ([mean("", np.ones(999), predicted=1, margin=0.1)], "give `bounds`"),
        ([mean("", HALF, predicted=0.5, margin=0.5)], "No possible value"),
        ([coin(0.5, HALF[:10])] * 5, "And 2 more"),
    ],
)
def test_every_inconclusive_result_says_why(evidence, reason):
    found = result(*evidence)
    assert found.verdict == "inconclusive"
    assert reason in found.reason == found.as_dict()["reason"]
    assert all(reason in view for view in views(found))


def test_a_confirmed_result_shows_its_sizes_its_law_and_its_premise():
    def gather(trial):
        games = numerics.Replicator(trial.draw(stats.uniform(-1, 2), 2, 8000))
        alone = games.is_stable([0])
        gather.met = alone.sum()
        yield always("a stable vertex leaves no stable mixture", ~games.is_stable(), given=alone)

    found = checked(gather, caveat="Two strategies only.")
    assert found.verdict == "confirmed"
    for phrase in ("8,000 of random_matrices(stats.uniform(-1, 2), 2)", f"{gather.met:,} of 8,000 met the premise"):
        assert phrase in found.scope
    assert all(found.scope in view and "Two strategies only." in view for view in views(found))
    assert "own making" in result(coin(0.5)).scope


def test_shared_samples_are_in_the_scope_of_every_claim_that_uses_them():
    shared = remembered(1)(lambda trial: trial.draw(stats.norm(), 1, 9000).ravel() > 0)
    scopes = [checked(lambda trial: [coin(0.5, shared(trial))]).scope for _ in range(2)]
    assert scopes == ["9,000 of random_matrices(stats.norm(), 1); samples of 9,000 tested"] * 2


def test_the_scope_counts_what_tasks_drew_and_leaves_out_what_only_a_correction_used():
    def gather(trial):
        blocks = trial.map(lambda k: numerics.random_vectors(stats.norm(), 1, 3000, first=3000 * k), range(3))
        yield coin(0.5, np.ravel(blocks) > 0)
        yield crosscheck.instead(coin(1, trial.draw(stats.uniform(), 1, 1000).ravel() > 0))

    assert checked(gather).drawn == ("9,000 of random_vectors(stats.norm(), 1)",)


@pytest.mark.parametrize(("size", "repeats"), [(1, 100), (500, 50)])
def test_a_repeated_draw_decides_nothing(size, repeats):
    def gather(trial):
        yield coin(0.5, np.ravel([trial.draw(stats.norm(), 1, size) for _ in range(repeats)]) > 0)

    assert "The same draw was repeated" in checked(gather).reason


@pytest.mark.parametrize(
    ("bound", "given", "verdict", "grounds", "shown"),
    [
        (1, None, "proved", "decided", "Stable(0, 1)"),
        (2, None, "refuted", "decided", "crosscheck.analyze(theory.LotkaVolterra("),
        (1, crosscheck.Stable(0) & crosscheck.Invades(1, into=[0]), "inconclusive", "sampled", "Nothing meets"),
    ],
)
def test_a_decision_is_evidence_enough(bound, given, verdict, grounds, shown):
    rivals = crosscheck.family("symmetric competitive", 2)
    statement = sympy.Equivalent(crosscheck.Stable(0, 1), -rivals.interactions[0, 1] < bound)
    found = result(crosscheck.decide(rivals, statement, given))
    assert (found.verdict, found.grounds) == (verdict, grounds)
    text, _, page = views(found)
    assert shown in text
    assert "<math" in page
    assert shown in page or verdict == "proved"


def test_a_decision_that_was_only_sampled_proves_nothing():
    sampled = Ruling(Verdict.CONFIRMED, Grounds.SAMPLED, "99 samples", "x", (), "z3 gave up.")
    for found in (result(sampled), result(sampled, TIED, coin(0.5))):
        assert found.label == "confirmed (sampled)"
        assert found.scope.startswith("99 samples")


def drawn_again(found):
    (call,) = re.findall(r"latest draw, it is (.*?)(?:, with entries|\.$)", found.measurements[0].remark)
    return eval(call, {**vars(numerics), "stats": stats})


def test_a_broken_rule_shows_a_realization_and_how_to_draw_it_again():
    def gather(trial):
        corner = trial.draw(stats.norm(scale=2), 2, 5000, stream=3)[:, 0, 0]
        yield always("", corner < 5, given=corner > 0)

    found = checked(gather)
    matrix = drawn_again(found)
    assert matrix[0, 0] >= 5
    assert all(f"[[{matrix[0, 0]:.5g}, " in view for view in views(found))


def test_so_does_one_about_an_ensemble():
    def gather(trial):
        ensemble = numerics.Ensemble.banded(3, stats.norm(), diagonals=3)
        yield always("", trial.observe(ensemble, lambda chunk: chunk.matrix[:, 0, 1] < 2, 1000))

    model, _ = drawn_again(checked(gather))
    assert model.payoff[0, 0, 1] >= 2


def test_it_names_no_draw_that_it_cannot_be_sure_of():
    def two_draws(trial):
        first, _ = (trial.draw(law, 1, 100).ravel() for law in (stats.norm(), stats.uniform()))
        yield always("", first > 0)

    assert "In an earlier draw it is random_matrices(stats.norm(), 1, 1" in checked(two_draws).measurements[0].remark
    assert "It fails at index 1. No draw" in result(always("", HALF)).measurements[0].remark
