"""A conjecture and its counterexample in words, in LaTeX and as code."""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy.printing.latex import LatexPrinter

import theory
from theory.conjectures import Conjecture, Model, Point, possible_signs

_MOST_PARTS = 6
_MOST_NAMES = 12
_RELATIONS = {"!=": "≠", ">=": "≥", ">": ">"}
_SIGN_WORDS = {
    frozenset({1}): "positive",
    frozenset({0, 1}): "non-negative",
    frozenset({-1}): "negative",
    frozenset({-1, 0}): "non-positive",
    frozenset({-1, 1}): "non-zero",
    frozenset({0}): "zero",
}


def scope_of(conjecture: Conjecture) -> str:
    size, groups = conjecture.matrix.rows, dict[str, list[str]]()
    for symbol in conjecture.symbols:
        kind = [_SIGN_WORDS.get(possible_signs(symbol), ""), "integer" if symbol.is_integer else ""]
        groups.setdefault(" ".join(filter(None, kind)) or "real", []).append(str(symbol))
    many = bool(groups)
    if conjecture.growth is None:
        systems = f"{'games' if many else 'one game'} of {size} {'strategy' if size == 1 else 'strategies'}"
    else:
        systems = f"{'Lotka-Volterra systems' if many else 'one Lotka-Volterra system'} of {size} species"
    assumptions = " and ".join(f"{kind} {_names(names)}" for kind, names in groups.items())
    scope = f"the {systems} in this family, with {assumptions}" if many else systems
    if conjecture.domain:
        scope += f", where {_conditions(conjecture.domain)}"
    if conjecture.provisos:
        scope += f"; an inequality counts only where it is defined ({_conditions(conjecture.provisos)})"
    return scope


def statement_latex(conjecture: Conjecture) -> str:
    statement = _Printer().parts(conjecture.statement)
    if conjecture.given is sympy.true:
        return statement
    return rf"\text{{given }} {_Printer().parts(conjecture.given)} : \qquad {statement}"


def model_latex(model: Model) -> str:
    if isinstance(model, theory.Replicator):
        return rf"\dot x_i = x_i ((A x)_i - x \cdot A x) \qquad A = {sympy.latex(model.payoff)}"
    growth, matrix = sympy.latex(sympy.Matrix(model.growth)), sympy.latex(model.interactions)
    return rf"\dot x_i = x_i (r_i + (A x)_i) \qquad r = {growth} \qquad A = {matrix}"


def point_latex(point: Point) -> str:
    return r" \qquad ".join(f"{sympy.latex(symbol)} = {sympy.latex(value)}" for symbol, value in point.items())


def model_code(model: Model) -> str:
    """A fraction is quoted, or Python would round it."""
    if isinstance(model, theory.Replicator):
        return f"theory.Replicator({_code(model.payoff.tolist())})"
    return f"theory.LotkaVolterra({_code(model.growth)}, {_code(model.interactions.tolist())})"


def _code(value: Any) -> str:
    if isinstance(value, Iterable):
        return f"[{', '.join(map(_code, value))}]"
    return str(value) if value.is_Integer else f'"{value}"' if value.is_Rational else f'sympy.S("{value}")'


def _conditions(conditions: Iterable[sympy.Basic]) -> str:
    return " and ".join(f"{c.lhs} {_RELATIONS[c.rel_op]} {c.rhs}" if c.args else "never" for c in conditions)


def _names(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= _MOST_NAMES else f"{names[0]}, ..., {names[-1]} ({len(names)} symbols)"


class _Printer(LatexPrinter):  # type: ignore[misc]
    """A statement about every support may have hundreds of parts. It shows the first and the last."""

    def parts(self, statement: sympy.Basic) -> str:
        """The outermost parts may wrap."""
        self._outermost = statement.args
        return self.doprint(statement)

    def _print_LogOp(self, args: Any, char: str) -> str:
        args = list(args)
        separator = rf" \qquad {char} " if set(args) == set(self._outermost) else f" {char} "
        shown = args if len(args) <= _MOST_PARTS else [*args[:2], args[-1]]
        parts = [rf"\left({self._print(a)}\right)" if a.is_Boolean and not a.is_Not else self._print(a) for a in shown]
        if len(shown) < len(args):
            parts.insert(2, rf"\cdots \text{{({len(args) - len(shown)} more)}}")
        return separator.join(parts)
