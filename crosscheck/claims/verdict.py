"""The five verdicts."""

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


_MEANINGS = {
    Verdict.PROVED: "A symbolic or exact argument ran and closed, and the numerics agree.",
    Verdict.CONFIRMED: "Every interval lies within a margin fixed beforehand, or on the predicted side.",
    Verdict.REFUTED: "There is an exact counterexample, or an interval excludes an exact prediction.",
    Verdict.NOT_REPRODUCED: "A reported simulation result fails under our protocol. The paper may have used another.",
    Verdict.INCONCLUSIVE: "The evidence is too thin to say. This is never a pass.",
}
