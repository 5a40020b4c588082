import pickle
import re
import runpy
from pathlib import Path

import pytest
import sympy
from sympy import Equivalent, Rational, sqrt

import crosscheck
import numerics
import theory
from crosscheck import ESS, Feasible, Permanent, Stable, decide, every_support, family
from crosscheck.conjectures import judge
from crosscheck.display.pages import mathml
from theory.conjectures import prover

COLLECTION = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "conjectures.py"))["STATEMENTS"]
QUICK = (
    "two (competitors: [sC]|strat)|May and Leonard: (stable|permanent)|3 competitors|"
    "if three|if all pairs coexist, so|a stable triple|rock.*stable|hawk.*hawk|three strategies: (a stable|there)"
)

a, b = sympy.symbols("a b", positive=True)
x, z = sympy.Symbol("x"), sympy.Symbol("z", nonnegative=True)
n = sympy.Symbol("n", integer=True, positive=True)
RING, CENTRE = theory.LotkaVolterra.competitive([[1, a, b], [b, 1, a], [a, b, 1]]), Stable(0, 1, 2)


def lone(effect):
    """Stable exactly where its effect on itself is negative."""
    return theory.LotkaVolterra(1, [[effect]])


@pytest.mark.parametrize(
    "entry", [entry for entry in COLLECTION if re.match(QUICK, entry.name)], ids=lambda entry: entry.name
)
def test_textbook_statements(entry):
    decision = decide(entry.model, entry.statement, entry.given)
    assert (decision.verdict, decision.grounds) == ("proved" if entry.is_true else "refuted", "decided")
    assert all(len(str(value)) < 6 for value in (decision.counterexample or {}).values() if value.is_Rational)


@pytest.mark.parametrize(
    ("effect", "given", "counterexample"),
    [
        (-a, None, None),
        (-z, None, {z: 0}),
        (-(x**2), None, {x: 0}),
        (-1 / x**2, None, None),
        (1 / (x - 1), x <= 1, None),
        (-sqrt(x), None, {x: 0}),
        (-((n**2 - 2) ** 2), None, None),
        (-((n - 1234567) ** 2), None, {n: 1234567}),
        (-((a**2 - 2) ** 2), None, {a: sqrt(2)}),
        (-((a**3 - a - 1) ** 2), None, {a: sympy.CRootOf(x**3 - x - 1, 0)}),
        (a - sqrt(2), a**2 < 2, None),
        (a - sympy.pi, a < 3.14159, None),
        (a - 0.1, a <= 0.1, {a: Rational(1, 10)}),
        (sympy.Max(x, -x) - abs(x) - 1 + sympy.Min(x, 1), x < 1, None),
        (sympy.Min(a**2 - a - 1, 1 + a - a**2), None, {a: (1 + sqrt(5)) / 2}),
        (sympy.log(a), a < 1, None),
        (-sympy.exp(sympy.exp(sympy.exp(a))), None, None),
        (-a * 10**400, None, None),
        ((a + 10**20) ** 2 - 10**40 - 2 * 10**20 * a - 2 * a**2, None, None),
        (1 - sqrt(2), None, None),
        ((1 + sqrt(2)) ** 2 - 3 - 2 * sqrt(2), None, {}),
    ],
    ids=str,
)
def test_assumptions_domains_and_irrational_numbers_count(effect, given, counterexample):
    decision = decide(lone(effect), Stable(0), given)
    assert decision.verdict == ("proved" if counterexample is None else "refuted")
    assert decision.counterexample == counterexample


def test_the_scope_says_where_the_family_is_defined():
    assert decide(lone(-1 / x**2), Stable(0)).scope.endswith("1 species in this family, with real x, where x ≠ 0")


@pytest.mark.parametrize(
    ("statement", "verdict", "counterexample"),
    [
        ((sympy.Eq(7 * x, -22) >> ~Stable(0)) & (sqrt(x) < x + 1), "refuted", {x: Rational(-22, 7)}),
        (sympy.ITE(x < 0, Stable(0), sqrt(x) < x + 1), "proved", None),
        (sympy.ITE(x < 0, 1 / sqrt(-x) > x, 1 / sqrt(x) > -x), "proved", None),
        (~Stable(0) | (sqrt(x) < 1), "proved", None),
        ((x < 0) >> (sqrt(x) < 1), "inconclusive", None),
    ],
    ids=str,
)
def test_an_undefined_inequality_hides_no_other_part_of_a_statement(statement, verdict, counterexample):
    decision = decide(lone(x - 1), statement)
    assert (decision.verdict, decision.counterexample) == (verdict, counterexample)
    assert "an inequality counts only where it is defined (" in decision.scope


def test_a_part_that_stays_open_hides_no_counterexample_to_another():
    assert decide(lone(-a), (sympy.exp(a) > a**2) & ((a**2 - 77) ** 2 > 0)).counterexample == {a: sqrt(77)}


def test_a_claim_about_a_singular_face_counts_beside_a_formula_that_fails_there():
    pair, both = theory.LotkaVolterra.competitive([[1, a], [b, 1]]), Feasible(0, 1)
    regular = Equivalent(both, ((1 - a) / (1 - a * b) > 0) & ((1 - b) / (1 - a * b) > 0))
    assert decide(pair, sympy.ITE(sympy.Eq(a * b, 1), both, regular)).counterexample == {a: 1, b: 1}
    assert decide(pair, sympy.ITE(sympy.Eq(a * b, 1), ~both, regular)).verdict == "proved"


def test_the_reason_names_an_assumption_that_z3_lacks(monkeypatch):
    monkeypatch.setattr(judge, "_LONG_EFFORT", 1)
    decision = decide(lone(-((sympy.Symbol("q", rational=True) ** 2 - 2) ** 2)), Stable(0))
    assert decision.verdict == "confirmed"
    assert "not known to meet the symbols' assumptions" in decision.reason


def test_a_counterexample_with_room_around_it_is_not_shrunk_to_a_tie():
    found = decide(RING, CENTRE >> Feasible(0, 1), given=a < 1).counterexample
    assert 1 < found[b] < 2 - found[a]


def test_a_counterexample_on_a_line_is_found_and_can_be_pasted():
    decision = decide(RING, Equivalent(CENTRE, a + b <= 2), given=(a > 1.33) & (a < 1.34))
    assert sum(decision.counterexample.values()) == 2
    pasted = eval(str(decision).splitlines()[-1].strip().removeprefix("crosscheck.analyze"), {"theory": theory})
    assert pasted.interactions == RING.subs(decision.counterexample).interactions == decision.system.interactions


@pytest.mark.parametrize(
    ("statement", "given", "words"),
    [
        (CENTRE, (a > 3) & (a**2 < 2), "Nothing meets the premise"),
        (CENTRE, a < 0, "Nothing meets the premise"),
        ((CENTRE & (a > 2)) >> Feasible(0, 1), None, "Nothing meets the premise"),
        (CENTRE >> Feasible(0, 1), a > 2, "Nothing meets the premise"),
        (every_support(3, lambda *s: (Stable(*s) & Stable(0) & (a < 1)) >> (b < 1)), None, "Nothing meets the premise"),
        ((a < 0) >> CENTRE, None, "nothing meets the premise"),
    ],
)
def test_a_premise_that_nothing_meets_proves_nothing(statement, given, words):
    decision = decide(RING, statement, given)
    assert decision.verdict == "inconclusive"
    assert words in decision.reason


def test_a_premise_that_no_sample_meets_is_met_by_z3():
    assert decide(RING, CENTRE, given=sympy.Eq(a**2 + b**2, 1)).verdict == "proved"


@pytest.fixture
def no_z3(monkeypatch):
    monkeypatch.setattr(prover, "_MOST_STEPS", 0)
    monkeypatch.setattr(judge, "_LONG_EFFORT", 2)


def test_without_a_proof_the_verdict_says_what_was_sampled(no_z3):
    decision = decide(RING, CENTRE >> (a + b < 2))
    assert (decision.verdict, decision.grounds) == ("confirmed", "sampled")
    assert "of 2,048 samples met the premise and upheld the statement, from log-normal" in decision.scope
    assert "limit on work" in decision.reason
    assert decision == decide(RING, CENTRE >> (a + b < 2)) != decide(RING, CENTRE >> (a + b < 2), seed=1)


@pytest.mark.parametrize("given", [(a > 1) & (a < 1.001), sympy.Eq(a, b)], ids=str)
def test_too_few_samples_confirm_nothing(no_z3, given):
    assert decide(RING, CENTRE >> (a + b < 2), given).verdict == "inconclusive"


def test_a_gap_in_what_is_known_of_permanence_is_never_a_proof(monkeypatch):
    monkeypatch.setattr(judge, "_LONG_EFFORT", 1)
    neutral = sympy.Eq(a + b, 2) & (a < 1)  # the cycle on the boundary neither attracts nor repels
    assert not decide(RING, Permanent(), given=neutral).verdict.upholds
    assert decide(RING, ~Permanent(), given=neutral).verdict != "refuted"


def test_a_decision_shows_itself_everywhere():
    name = sympy.Symbol("<b>\x1b", positive=True)
    decision = decide(lone(name - 1), Stable(0) >> (name < 0.5), given=name < 1)
    assert "\x1b" not in str(decision) + repr(decision)
    assert "<b>" not in decision._repr_html_()
    assert crosscheck.table([decision, decision])["verdict"] == ["refuted"] * 2
    assert pickle.loads(pickle.dumps(decision)) == decision
    assert theory.Derivation(decision.scope, decision.steps).closed
    with pytest.raises(TypeError, match="test its `verdict`"):
        bool(decision)


def test_a_long_statement_is_typeset_briefly():
    decision = decide(family("game", 4), every_support(4, lambda *s: Feasible(*s) >> (ESS(*s) | Stable(*s))))
    assert r"\text{(12 more)}" in decision.latex
    assert all("<code>" not in mathml(text) for text in [decision.latex, *(s.formula for s in decision.steps)] if text)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((numerics.Replicator([[1]]), Stable(0)), "not a family"),
        ((RING, Stable(3)), "indices from 0 to 2"),
        ((RING, ESS(0)), "is about games"),
        ((RING, Stable(0) == Feasible(0)), "sympy.Equivalent"),
        ((RING, "a < 1"), "give atoms"),
        ((RING, CENTRE, [a < 1]), "`given` is"),
        ((RING, CENTRE & x), "neither an atom nor an inequality"),
        ((lone(x), ((x**64 + 1) ** 64 + 1) ** 64 < 2), "an inequality in the statement has a power above"),
        ((RING, x < 1), "not a symbol of the family"),
        ((RING, sympy.Symbol("a") < 1), "other assumptions"),
        ((lone(a + sympy.Symbol("a")), Stable(0)), "two symbols named a"),
        ((lone(sympy.Symbol("p", prime=True)), Stable(0)), "is prime"),
        ((lone(sympy.sin(a)), Stable(0)), "put a symbol in its place"),
        ((lone(a**b), Stable(0)), "put a symbol in its place"),
        ((lone(a + sympy.I * x), Stable(0)), "not a finite real number"),
        ((lone(a + (1 + sympy.I) ** 3 + (1 - sympy.I) ** 3), Stable(0)), "not a finite real number"),
        ((family("game", 11), Permanent()), "take fewer species"),
    ],
)
def test_bad_arguments_name_the_remedy(arguments, message):
    with pytest.raises(ValueError, match=message):
        decide(*arguments)
