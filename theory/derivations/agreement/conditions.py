"""Whether two conditions on real symbols are the same, by z3.

A term that is not rational in the symbols counts as one more unknown. That can hide an equivalence, but not feign one.
"""

import math
import operator
from typing import Any

import sympy
import z3
from sympy.core.relational import Relational

_MOST_WORK = 2_000_000
_RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_SIGNS = {"positive": ">", "nonnegative": ">=", "negative": "<", "nonpositive": "<=", "nonzero": "!="}


def equivalent(left: sympy.Basic, right: sympy.Basic) -> bool:
    return bool(_Search(left, right).solver.check() == z3.unsat)


def parting_point(left: sympy.Basic, right: sympy.Basic) -> dict[sympy.Expr, sympy.Rational]:
    """Values at which just one of them may hold. They are a suggestion, for the caller to verify."""
    search = _Search(left, right)
    if search.solver.check() != z3.sat:
        return {}
    values = {term: search.solver.model().eval(unknown, True) for term, unknown in search.unknowns.items()}
    return {term: sympy.Rational(value.as_string()) for term, value in values.items() if z3.is_rational_value(value)}


class _Search:
    """For a point where the two conditions differ."""

    def __init__(self, left: sympy.Basic, right: sympy.Basic) -> None:
        self.context = z3.Context()
        self.solver = z3.Solver(ctx=self.context)
        self.solver.set("rlimit", _MOST_WORK)
        self.unknowns: dict[sympy.Expr, Any] = {}
        self.flags: dict[sympy.Basic, Any] = {}
        self.solver.add(self._formula(left) != self._formula(right))

    def _formula(self, condition: sympy.Basic) -> Any:
        if condition is sympy.true or condition is sympy.false:
            return z3.BoolVal(bool(condition), self.context)
        if isinstance(condition, Relational) and all(map(_may_be_real, condition.args)):
            above, below = map(self._term, sympy.together(condition.lhs - condition.rhs).as_numer_denom())
            return z3.And(below != 0, _RELATIONS[condition.rel_op](above * below, 0))
        if isinstance(condition, sympy.Implies | sympy.Equivalent | sympy.Xor | sympy.ITE):
            return self._formula(condition.to_nnf(simplify=False))
        if connective := {sympy.And: z3.And, sympy.Or: z3.Or, sympy.Not: z3.Not}.get(condition.func):
            return connective(*map(self._formula, condition.args))
        return self.flags.setdefault(condition, z3.FreshBool(ctx=self.context))

    def _term(self, term: sympy.Expr) -> Any:
        if term.is_Rational:
            return z3.RealVal(str(term), self.context)
        if term.is_Add or term.is_Mul:
            return (sum if term.is_Add else math.prod)(map(self._term, term.args))
        if term.is_Pow and term.exp.is_Integer and term.exp > 0:
            return self._term(term.base) ** int(term.exp)
        if isinstance(term, sympy.Abs) and term.args[0].is_real:
            return z3.Abs(self._term(term.args[0]))
        if term not in self.unknowns:
            unknown = self.unknowns[term] = z3.FreshReal(ctx=self.context)
            self.solver.add(*(_RELATIONS[op](unknown, 0) for sign, op in _SIGNS.items() if getattr(term, f"is_{sign}")))
            if term.is_integer:
                self.solver.add(z3.IsInt(unknown))
        return self.unknowns[term]


def _may_be_real(side: sympy.Basic) -> bool:
    is_scalar = isinstance(side, sympy.Expr) and not side.is_Matrix
    return is_scalar and not any(atom.is_real is False for atom in side.atoms())
