"""From what the hunt and the prover find to a verdict."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NoReturn

import sympy
from sympy.logic.boolalg import Boolean

import theory
from crosscheck.claims.verdict import Grounds, Verdict
from crosscheck.conjectures.decision import Decision
from crosscheck.conjectures.translation import problem_of
from crosscheck.conjectures.wording import model_code, model_latex, point_latex, scope_of, statement_latex
from crosscheck.display.text import counted
from numerics.arguments import Floats, whole_number
from numerics.conjectures import LAW, Hunt, hunt
from theory.conjectures import Conjecture, Finding, Instance, Model, Prover, shrunk

_LEAST_SAMPLES = 30
_MOST_UNDECIDED = 0.05
"""As a share of the samples that upheld the statement. With more, those could be a biased choice."""
_SMALLER = "Fewer symbols or species, or a narrower statement, may be decided."


def decide(model: Model, statement: Any, given: Any = None, *, seed: int = 0) -> Decision:
    """Whether `statement` holds for every system of a family that meets `given`: a proof, or a counterexample.

    `model` is a `theory` model with sympy symbols, which are real, and whose assumptions count. The statement joins
    atoms, such as `Stable(0, 1)`, and inequalities in the symbols by sympy's logic. `seed` is that of the hunt.
    Raises RuntimeError if the exact and the numerical witness contradict each other.
    """
    return _Case(Conjecture.of(model, statement, given), whole_number(seed, "seed", 0)).decision()


@dataclass
class _Case:
    conjecture: Conjecture
    seed: int
    steps: list[theory.Step] = field(default_factory=list)

    def decision(self) -> Decision:
        if self.conjecture.statement is sympy.true:
            return self._inconclusive(
                "sympy reduced the statement to True as it was written, as it does where nothing meets the premise "
                "under the symbols' assumptions. Check those, and put the premise in `given`."
            )
        suspects = list(self._sure(self._hunt.violations, self.conjecture.violation, most=4))
        for instance in (*suspects, *([] if suspects else self._instances(self._hunt.ties))):
            if instance.refutes:
                return self._refuted(instance, "The hunt found a system that violates the statement.")
        finding = self._search(self.conjecture.violation)
        if finding.example and finding.example.refutes:
            return self._refuted(finding.example, "z3 solved the conditions for a system that violates the statement.")
        if suspects and finding.impossible:
            self._conflict("the hunt is sure of a violation, and z3 rules out any", suspects[0])
        if suspects:
            return self._inconclusive(
                f"In floating point the statement fails for {model_code(suspects[0].model)}, but the exact analysis "
                "cannot settle that system. Look at it with analyze()."
            )
        return self._without_violation(finding)

    def _without_violation(self, finding: Finding) -> Decision:
        if finding.impossible:
            self.steps.append(theory.Step(self._prover.account, holds=True))
        if not next(self._sure(self._hunt.witnesses, self.conjecture.premise, most=1), None):
            search = self._search(self.conjecture.premise)
            if search.impossible:
                return self._inconclusive(
                    "Nothing meets the premise: no system of the family does, so the statement says nothing. "
                    "Check the premise, and the symbols' assumptions."
                )
            near = (*filter(None, [search.example]), *self._instances(self._hunt.ties))
            if not any(instance.belongs and instance.truth(self.conjecture.premise) for instance in near):
                return self._inconclusive(
                    "No system was found that meets the premise, so the statement may say nothing. If the premise "
                    "has an equation, solve it and substitute that into the family."
                )
        if not finding.impossible:
            return self._sampled(finding.obstacle or "the conditions that are known for it leave a gap")
        self.steps.append(theory.Step("A system was found that meets the premise.", holds=True))
        return self._decision(Verdict.PROVED, Grounds.DECIDED)

    def _sampled(self, obstacle: str) -> Decision:
        found, why = self._hunt, f"It is neither proved nor refuted, because {obstacle}."
        counts = f"{found.upheld:,} of {counted(found.samples, 'sample')} met the premise and upheld the statement"
        counts += f", and {found.undecided:,} could not be called" * bool(found.undecided)
        if found.upheld < _LEAST_SAMPLES or found.undecided > _MOST_UNDECIDED * found.upheld:
            return self._inconclusive(f"{why} The hunt confirms nothing: {counts}. {_SMALLER}")
        reason = f"{why} It may still fail on a set that sampling misses. {_SMALLER}"
        decision = self._decision(Verdict.CONFIRMED, Grounds.SAMPLED, reason)
        return replace(decision, scope=f"{decision.scope}; {counts}, from {LAW}")

    def _refuted(self, instance: Instance, how: str) -> Decision:
        simple = shrunk(instance)
        check = "exact analysis of that one system" if simple.is_rational else "exact sign of each condition there"
        self.steps += [
            theory.Step(f"{how} Its numbers were made as simple as they would go.", point_latex(simple.point)),
            theory.Step(f"The {check} shows the violation.", model_latex(simple.model), simple.refutes),
        ]
        return replace(self._decision(Verdict.REFUTED, Grounds.DECIDED), counterexample=simple.point, system=simple.model)

    def _inconclusive(self, reason: str) -> Decision:
        return self._decision(Verdict.INCONCLUSIVE, Grounds.SAMPLED, reason)

    def _decision(self, verdict: Verdict, grounds: Grounds, reason: str = "") -> Decision:
        conjecture, scope = self.conjecture, scope_of(self.conjecture)
        steps = (theory.Step(f"The statement is about {scope}.", model_latex(conjecture.model)), *self.steps)
        latex = statement_latex(conjecture)
        return Decision(verdict, grounds, conjecture.statement, conjecture.given, scope, latex, steps, reason)

    @cached_property
    def _hunt(self) -> Hunt:
        found = hunt(problem_of(self.conjecture), self.seed)
        if not len(found.violations):
            tried = counted(found.tried, "system")
            self.steps.append(theory.Step(f"In floating point, the hunt found no clear violation in {tried}."))
        return found

    @cached_property
    def _prover(self) -> Prover:
        return Prover(self.conjecture)

    def _search(self, statement: Boolean) -> Finding:
        finding = self._prover.search(statement)
        example = finding.example
        if example and finding.exact and example.belongs and example.truth(statement) is False:
            self._conflict("z3 solves the conditions, and the exact analysis of that system denies them", example)
        return finding

    def _sure(self, points: Floats, statement: Boolean, most: int) -> Iterator[Instance]:
        """Of systems that satisfy the statement beyond any rounding, so that the exact analysis must not deny it."""
        for instance, _ in zip(self._instances(points), range(most), strict=False):
            if instance.truth(statement) is False:
                self._conflict("the hunt is sure of what the exact analysis denies", instance)
            yield instance

    def _instances(self, points: Floats) -> Iterator[Instance]:
        for values in points.tolist():
            instance = Instance(self.conjecture, dict(zip(self.conjecture.symbols, map(sympy.Rational, values), strict=True)))
            if instance.belongs:
                yield instance

    def _conflict(self, what: str, instance: Instance) -> NoReturn:
        raise RuntimeError(
            f"the witnesses conflict on {model_code(instance.model)}: {what}. "
            "This is a fault in crosscheck, so there is no verdict; please report it with the statement"
        )
