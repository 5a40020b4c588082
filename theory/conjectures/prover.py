"""Looks for a system that satisfies a statement, or shows that the family has none."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import sympy
from sympy.logic.boolalg import Boolean

from theory.conjectures.conjecture import Conjecture
from theory.conjectures.encoding import Encoding
from theory.conjectures.expressions import admits
from theory.conjectures.formulas import Formula, all_of, numeral
from theory.conjectures.instance import Instance
from theory.conjectures.scripts import by_products, by_signs, in_full
from theory.conjectures.shrinking import SIMPLE, is_simple
from theory.conjectures.solver import Answer, solve
from theory.limits import TooLargeError


class _Attempt(NamedTuple):
    account: str
    steps: int
    order: int | None = None
    """Of the products in a linear problem. None for the polynomials themselves."""
    seed: int | None = None
    """For another order of the variables, on which the work of nlsat depends greatly."""


_SIGNS = _Attempt("by the signs of the factors alone", 30_000_000, order=1)
_ALGEBRA = "by real algebraic geometry"
_GAP = (
    "the conditions that z3 was given leave a gap, as they do for Permanent, exp, log, constants such as pi, "
    "and large supports"
)
_OUTSIDE = "z3 finds a violation at real values that are not known to meet the symbols' assumptions"
_ATTEMPTS = (
    _SIGNS,
    _Attempt("by linear relations among products of two factors", 15_000_000, order=2),
    _Attempt("by linear relations among products of three factors", 25_000_000, order=3),
    *(_Attempt(_ALGEBRA, 200_000, seed=seed) for seed in (None, 1, 2, 3)),
)
_PIN = _Attempt(_ALGEBRA, 20_000)
_PINS_PER_SYMBOL = 8
_MOST_STEPS = 80_000_000
"""In one search. A step of nlsat counts as `_NONLINEAR_COST` steps."""
_NONLINEAR_COST = 40
_STEPS_PER_CALL = 200_000
_MOST_NONLINEAR_TERMS = 400
_FEW_SYMBOLS = 4
"""With more, nlsat gets fewer steps: one step may divide two resultants, and those grow fast with the symbols."""


@dataclass(frozen=True)
class Finding:
    impossible: bool = False
    example: Instance | None = None
    """The exact analysis has yet to confirm it."""
    exact: bool = False
    """Whether the conditions that `example` solves say all that the statement says."""
    account: str = ""
    """How it is impossible, or else why the question may stay open."""


def search(conjecture: Conjecture, statement: Boolean) -> Finding:
    """For a statement with only And, Or, and Not on an atom."""
    if not conjecture.symbols:
        only = Instance(conjecture, {})
        if (truth := only.truth(statement)) is False:
            return Finding(impossible=True, account="The exact analysis of this one system rules out a violation.")
        return Finding(example=only if truth else None, account="the exact analysis cannot settle this system")
    try:
        return _Search(conjecture).finding(statement)
    except TooLargeError:
        return Finding(account="its entries or inequalities make too large polynomials")


class _Search:
    def __init__(self, conjecture: Conjecture) -> None:
        self._conjecture, self._encoding = conjecture, Encoding(conjecture)
        self._integers = {k for k, symbol in enumerate(conjecture.symbols) if symbol.is_integer}
        self._steps_left = _MOST_STEPS
        self._factors: set[str] = set()
        self._proofs: list[_Attempt] = []

    def finding(self, statement: Boolean) -> Finding:
        """Signs alone may settle all cases at once. Otherwise each case is a smaller problem."""
        cases, left_open = _cases(statement), []
        if len(cases) == 1 or not self._attempted(statement, (_SIGNS,)).impossible:
            for case in cases:
                finding = self._attempted(case, _ATTEMPTS)
                if (example := finding.example) and example.belongs and (finding.exact or example.truth(case)):
                    return finding
                if not finding.impossible:
                    left_open.append(finding)
                if left_open and self._steps_left <= 0:
                    break
        if left_open:
            return left_open[0]
        strongest = max(self._proofs, key=_ATTEMPTS.index).account
        return Finding(
            impossible=True,
            account=f"A violation became conditions on the signs of polynomial factors ({len(self._factors)} in all). "
            f"z3 showed that nothing meets them, {strongest}.",
        )

    def _attempted(self, statement: Boolean, attempts: tuple[_Attempt, ...]) -> Finding:
        hopeless = set()
        for attempt in attempts:
            for formula, rough in self._formulas(statement):
                answer = Answer(None, 0) if formula in hopeless else self._solved(formula, attempt)
                if answer.solvable is False:
                    self._factors.update(self._encoding.signs.factors_in(formula))
                    self._proofs.append(attempt)
                    return Finding(impossible=True)
                if answer.solvable and attempt.order is None:
                    if not rough or formula == self._formula(statement, rough=False):
                        return self._example(formula, answer)
                    hopeless.add(formula)
        return Finding(account="the polynomials are past what z3 decides within its limit on work")

    def _formulas(self, statement: Boolean) -> Iterator[tuple[Formula, bool]]:
        """First with cheap consequences of the atoms. The full conditions are built only if those do not do."""
        yield (rough := self._formula(statement, rough=True)), True
        if (full := self._formula(statement, rough=False)) != rough:
            yield full, False

    def _formula(self, statement: Boolean, *, rough: bool) -> Formula:
        return all_of([self._encoding.setting, self._encoding.formula(statement, rough=rough)])

    def _solved(self, formula: Formula, attempt: _Attempt) -> Answer:
        if self._steps_left <= 0 or (script := self._script(formula, attempt.order)) is None:
            return Answer(None, 0)
        if attempt.order:
            answer = solve(script, attempt.steps)
        else:
            symbols = len(self._conjecture.symbols)
            steps = attempt.steps * _FEW_SYMBOLS**2 // max(symbols, _FEW_SYMBOLS) ** 2
            answer = solve(script, steps, nonlinear=symbols, seed=attempt.seed)
        self._steps_left -= _STEPS_PER_CALL + answer.steps * (1 if attempt.order else _NONLINEAR_COST)
        return answer

    def _script(self, formula: Formula, order: int | None) -> str | None:
        signs = self._encoding.signs
        if order is None:
            fits = sum(map(len, signs.factors_in(formula).values())) <= _MOST_NONLINEAR_TERMS
            return in_full(formula, signs, self._integers) if fits else None
        return (
            by_products(formula, signs, self._integers, order)
            if order > 1
            else by_signs(formula, signs, self._integers)
        )

    def _example(self, formula: Formula, answer: Answer) -> Finding:
        """On a curve no number can change alone, so each in turn is pinned to a simple value, and the rest follow."""
        for k, symbol in enumerate(self._conjecture.symbols):
            if is_simple(answer.values):
                break
            for value in [value for value in SIMPLE if admits(symbol, value)][:_PINS_PER_SYMBOL]:
                pinned = all_of([formula, f"(= (* {numeral(value.q)} x{k}) {numeral(value.p)})"])
                trial = self._solved(pinned, _PIN)
                if trial.solvable and _irrationals(trial) <= max(0, _irrationals(answer) - 1):
                    formula, answer = pinned, trial
                    break
        point = dict(zip(self._conjecture.symbols, answer.values, strict=True))
        exact = self._encoding.is_exact
        return Finding(example=Instance(self._conjecture, point), exact=exact, account=_OUTSIDE if exact else _GAP)


def _irrationals(answer: Answer) -> int:
    return sum(not value.is_Rational for value in answer.values)


def _cases(statement: Boolean) -> list[Boolean]:
    """Statements of which one holds exactly when this does, by splitting its longest Or."""
    parts = statement.args if isinstance(statement, sympy.And) else (statement,)
    if not (choices := [part for part in parts if isinstance(part, sympy.Or)]):
        return [statement]
    longest = max(choices, key=lambda choice: len(choice.args))
    return [sympy.And(option, *(part for part in parts if part is not longest)) for option in longest.args]
