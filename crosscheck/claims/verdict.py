"""The five verdicts, and what a verdict can rest on."""

from enum import StrEnum


class Verdict(StrEnum):
    PROVED = "proved"
    CONFIRMED = "confirmed"
    REFUTED = "refuted"
    NOT_REPRODUCED = "not-reproduced"
    INCONCLUSIVE = "inconclusive"

    @property
    def meaning(self) -> str:
        return _MEANINGS[self]

    @property
    def upholds(self) -> bool:
        return self in (Verdict.PROVED, Verdict.CONFIRMED)

    @property
    def contradicts(self) -> bool:
        return self in (Verdict.REFUTED, Verdict.NOT_REPRODUCED)


class Grounds(StrEnum):
    """Strongest first."""

    DECIDED = "decided"
    DERIVED = "derived"
    ASSERTED = "asserted"
    SAMPLED = "sampled"

    @property
    def meaning(self) -> str:
        return _MEANINGS[self]


_MEANINGS: dict[str, str] = {
    Grounds.DECIDED: "The program worked from the statement itself. No step rests on anyone's word.",
    Grounds.DERIVED: "A written argument closed, and what it found is the prediction that the claim tests.",
    Grounds.ASSERTED: "A written argument closed, but nothing ties it to the statement: that is its author's word.",
    Grounds.SAMPLED: "Numerical evidence alone.",
    Verdict.PROVED: "An exact argument ran and closed, and the numerics agree.",
    Verdict.CONFIRMED: "Every interval lies within a margin fixed beforehand, or on the predicted side.",
    Verdict.REFUTED: "There is an exact counterexample, or an interval excludes an exact prediction.",
    Verdict.NOT_REPRODUCED: "A reported result, or a limit, fails under our protocol. It may hold under another.",
    Verdict.INCONCLUSIVE: "The evidence is too thin to say. This is never a pass.",
}
