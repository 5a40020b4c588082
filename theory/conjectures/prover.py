"""Looks for a system that satisfies a statement, or shows that the family has none."""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy
from sympy.logic.boolalg import Boolean

from theory.conjectures.conjecture import Conjecture
from theory.conjectures.encoding import Encoding
from theory.conjectures.expressions import admits
from theory.conjectures.formulas import Formula, all_of, numeral
from theory.conjectures.instance import Instance
from theory.conjectures.shrinking import SIMPLE, height
from theory.conjectures.solver import Answer, Method, solve
from theory.limits import TooLargeError

_LINEAR = Method("smt")
_NONLINEAR = (
    (Method("qfnra-nlsat"), 100_000),
    (Method("smt"), 100_000),
    *((Method("qfnra-nlsat", (("shuffle_vars", True), ("seed", seed))), 100_000) for seed in (1, 2, 3)),
)
_MOST_LINEAR_STEPS = 5_000_000
_MOST_STEPS = 1_500_000
_MOST_TERMS = 1_000
_PINS = 8


@dataclass(frozen=True)
class Finding:
    impossible: bool = False
    example: Instance | None = None
    """From z3 alone: the exact analysis has yet to confirm it."""
    exact: bool = False
    """Whether the conditions that `example` solves say all that the statement says."""
    obstacle: str = ""
    """Why there is neither."""


class Prover:
    def __init__(self, conjecture: Conjecture) -> None:
        self.conjecture, self._encoding = conjecture, Encoding(conjecture)
        self._integers = {k for k, symbol in enumerate(conjecture.symbols) if symbol.is_integer}
        self._steps_left = _MOST_STEPS
        self._factors: set[str] = set()
        self._by_signs_alone = True

    @property
    def account(self) -> str:
        """Of a search that found a violation impossible."""
        if not self.conjecture.symbols:
            return "The one system was analysed exactly, and does not violate the statement."
        method = "whatever signs they have" if self._by_signs_alone else "for any real values of the symbols"
        return (
            f"A violation became conditions on the signs of polynomials, which have {len(self._factors)} irreducible "
            f"factors of varying sign. z3 showed that these conditions cannot all hold, {method}."
        )

    def search(self, statement: Boolean) -> Finding:
        self._steps_left = _MOST_STEPS
        if not self.conjecture.symbols:
            truth = (only := Instance(self.conjecture, {})).truth(statement)
            return Finding(truth is False, only if truth else None, obstacle="the exact analysis cannot settle it")
        try:
            if self._fails_by_signs(statement):
                return Finding(impossible=True)
            cases = list(_cases(statement))
            open_cases = [case for case in cases if len(cases) == 1 or not self._fails_by_signs(case)]
            findings = (self._by_algebra(case) for case in open_cases)
            return next((finding for finding in findings if not finding.impossible), Finding(impossible=True))
        except TooLargeError:
            return Finding(obstacle="its polynomials are too large")

    def _formulas(self, statement: Boolean) -> Iterator[Formula]:
        """First with cheap consequences of the atoms, and then in full."""
        for rough in (True, False):
            yield all_of([self._encoding.setting, self._encoding.formula(statement, rough=rough)])

    def _fails_by_signs(self, statement: Boolean) -> bool:
        for formula in self._formulas(statement):
            script = self._encoding.signs.script(formula, self._integers, signs_only=True)
            if solve(script, _LINEAR, _MOST_LINEAR_STEPS, 0).solvable is False:
                self._factors.update(self._encoding.signs.factors_in(formula))
                return True
        return False

    def _by_algebra(self, statement: Boolean) -> Finding:
        rough, full = self._formulas(statement)
        pending = [formula for formula in dict.fromkeys([full, rough]) if self._terms(formula) <= _MOST_TERMS]
        if not pending:
            return Finding(obstacle="its polynomials are too large")
        for method, steps in _NONLINEAR:
            for formula in list(pending):
                answer = self._solved(formula, method, steps)
                if answer.solvable is False:
                    self._factors.update(self._encoding.signs.factors_in(formula))
                    self._by_signs_alone = False
                    return Finding(impossible=True)
                if answer.solvable and formula == full:
                    return self._example(self._simplest(formula, method, answer))
                if answer.solvable:
                    pending.remove(formula)
        return Finding(obstacle="z3 reached its limit on work" if pending else "its polynomials are too large")

    def _solved(self, formula: Formula, method: Method, steps: int) -> Answer:
        if self._steps_left <= 0:
            return Answer(None, 0)
        script = self._encoding.signs.script(formula, self._integers, signs_only=False)
        answer = solve(script, method, steps, len(self.conjecture.symbols))
        self._steps_left -= answer.steps
        return answer

    def _simplest(self, formula: Formula, method: Method, answer: Answer) -> Answer:
        """On a curve no number can change alone, so each in turn is pinned to a simple value, and the rest follow."""
        for k, symbol in enumerate(self.conjecture.symbols):
            if max(map(height, answer.values)) <= height(SIMPLE[-1]):
                break
            for value in [value for value in SIMPLE if admits(symbol, value)][:_PINS]:
                pinned = all_of([formula, f"(= (* {numeral(value.q)} x{k}) {numeral(value.p)})"])
                trial = self._solved(pinned, method, 10_000)
                if trial.solvable and _irrationals(trial) <= _irrationals(answer):
                    formula, answer = pinned, trial
                    break
        return answer

    def _example(self, answer: Answer) -> Finding:
        point = dict(zip(self.conjecture.symbols, answer.values, strict=True))
        return Finding(example=Instance(self.conjecture, point), exact=self._encoding.is_exact)

    def _terms(self, formula: Formula) -> int:
        return sum(map(len, self._encoding.signs.factors_in(formula).values()))


def _irrationals(answer: Answer) -> int:
    return sum(not value.is_Rational for value in answer.values)


def _cases(statement: Boolean) -> Iterator[Boolean]:
    """Statements of which one holds exactly when this does, by splitting its longest Or."""
    parts = statement.args if isinstance(statement, sympy.And) else (statement,)
    widest = max(parts, key=lambda part: len(part.args) if isinstance(part, sympy.Or) else 0)
    for option in widest.args if isinstance(widest, sympy.Or) else (widest,):
        yield sympy.And(option, *(part for part in parts if part is not widest))
