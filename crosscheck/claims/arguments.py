"""Exact arguments as evidence, for a claim or against it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from sympy import latex

from crosscheck.claims.verdict import Grounds, Verdict
from theory import Derivation, Step

_MOST_CASES = 3


@dataclass(frozen=True)
class Argument:
    """A derivation for the claim or, as a counterexample, against it."""

    derivation: Derivation
    against: bool = False
    grounds: Grounds = Grounds.ASSERTED
    ruling: "Ruling | None" = None
    """The decision that it came from, which has heard both witnesses already."""

    @property
    def gap(self) -> str:
        """Why the argument is open, and what to do; empty if it closed."""
        if self.ruling is not None:
            return self.ruling.reason if self.ruling.verdict is Verdict.INCONCLUSIVE else ""
        if self.derivation.closed:
            return ""
        subject = "The counterexample" if self.against else "The proof"
        for step in self.derivation.steps:
            if step.kind == "failed":
                return f"{subject} fails at “{step.text}” Correct the step, or the statement."
            if step.kind == "undecided":
                return f"{subject} is undecided at “{step.text}” Put the check in a form that sympy can settle."
        return f"{subject} checks nothing. Give one of its steps `holds`."


@dataclass(frozen=True)
class Ruling:
    """What a claim needs of a statement that the program has decided."""

    verdict: Verdict
    grounds: Grounds
    scope: str
    latex: str
    """The statement with its premise."""
    steps: tuple[Step, ...]
    """What the program did."""
    reason: str
    """Why the verdict is inconclusive or only confirmed, and what to do about it."""

    def _as_argument(self) -> Argument:
        derivation = Derivation(self.scope, (Step("The statement.", self.latex), *self.steps))
        return Argument(derivation, self.verdict is Verdict.REFUTED, self.grounds, self)


def proof(derivation: Derivation, stated: Callable[..., Any] | None = None) -> Argument:
    """With `stated`, the proof closes only if that function is what the derivation found, and is `derived`.

    Without it, nothing ties the argument to the claim, and its grounds are `asserted`.
    """
    return _tied(derivation, stated, against=False)


def counterexample(derivation: Derivation, stated: Callable[..., Any] | None = None) -> Argument:
    """With `stated`, it closes only if that function surely differs from what the derivation found."""
    return _tied(derivation, stated, against=True)


def _tied(derivation: Derivation, stated: Callable[..., Any] | None, against: bool) -> Argument:
    if not isinstance(derivation, Derivation):
        raise ValueError(f"derivation is {derivation!r:.60}; give a theory.Derivation")
    if stated is None or not derivation.closed:  # the tie must not be the only check
        return Argument(derivation, against)
    if not derivation.results:
        tie = Step("The derivation has `results` to compare with `stated`.", holds=False)
    else:
        same, differs = derivation.establishes(stated), derivation.contradicts(stated)
        text = f"What this found is {'not ' * against}what the claim states."
        tie = Step(text, _found(derivation), differs == against if same or differs else None)
    return Argument(replace(derivation, steps=(*derivation.steps, tie)), against, Grounds.DERIVED)


def _found(derivation: Derivation) -> str:
    """Shown, since no program can tell whether the prediction is what the claim's sentence means."""
    cases = [
        (rf"{latex(arguments[0] if len(arguments) == 1 else tuple(arguments))} \mapsto " if arguments else "")
        + latex(value)
        for arguments, value in derivation.results[:_MOST_CASES]
    ]
    return r" \qquad ".join(cases + [r"\ldots"] * (len(derivation.results) > _MOST_CASES))
