"""From all the evidence of a claim to its verdict, and to what that rests on."""

from collections.abc import Sequence

from crosscheck.claims.arguments import Argument
from crosscheck.claims.measurement import Measurement
from crosscheck.claims.verdict import Grounds, Verdict

REPORT_ERROR = 1e-3
"""The chance that any exact interval in one report misses its true value."""
CLAIMS_IN_BUDGET = 100
"""Each claim takes a fixed share, so that its result does not depend on which others ran."""


def error_for_each(comparisons: int, claims_in_report: int = 1) -> float:
    """The comparisons of one claim split its share of the budget evenly."""
    return REPORT_ERROR / max(CLAIMS_IN_BUDGET, claims_in_report) / max(comparisons, 1)


def judge(arguments: Sequence[Argument], measurements: Sequence[Measurement]) -> Verdict:
    outcomes = {measurement.verdict for measurement in measurements if not measurement.of_correction}
    if Verdict.REFUTED in outcomes or _counterexamples(arguments):
        return Verdict.REFUTED
    if Verdict.NOT_REPRODUCED in outcomes:
        return Verdict.NOT_REPRODUCED
    if doubts(arguments, measurements):
        return Verdict.INCONCLUSIVE
    is_argued = arguments and all(argument.grounds is not Grounds.SAMPLED for argument in arguments)
    return Verdict.PROVED if is_argued else Verdict.CONFIRMED


def doubts(arguments: Sequence[Argument], measurements: Sequence[Measurement]) -> list[str]:
    """All that keeps a claim from being upheld, short of a contradiction, and what to do about each."""
    own = [measurement for measurement in measurements if not measurement.of_correction]
    found = [argument.gap for argument in arguments if argument.gap]
    found += [f"{m.name}: {m.remark}".removeprefix(": ") for m in own if m.verdict is Verdict.INCONCLUSIVE]
    if not own and all(argument.ruling is None for argument in arguments):
        found.append("Nothing was measured, and one witness is not enough. Yield a comparison, such as always(...).")
    return found


def grounds(verdict: Verdict, arguments: Sequence[Argument]) -> Grounds:
    """One counterexample is enough, so the best counts. A proof is as weak as its weakest part."""
    strength = list(Grounds).index
    if verdict.contradicts:
        return min((a.grounds for a in _counterexamples(arguments)), key=strength, default=Grounds.SAMPLED)
    if any(argument.gap for argument in arguments):
        return Grounds.SAMPLED
    return max((argument.grounds for argument in arguments), key=strength, default=Grounds.SAMPLED)


def _counterexamples(arguments: Sequence[Argument]) -> list[Argument]:
    return [argument for argument in arguments if argument.against and argument.derivation.closed]
