"""Shows that two expressions are the same for all values of their symbols. A float may be off by rounding."""

from collections import defaultdict

import sympy

from theory.derivations.agreement.conditions import equivalent
from theory.derivations.agreement.values import is_condition

_SINGLE_BITS = 24
_LARGEST_DENOMINATOR = 10_000


def identical(left: sympy.Basic, right: sympy.Basic) -> bool:
    if left == right:
        return True
    if is_condition(left) and is_condition(right):
        return equivalent(_unrounded(left, right), _unrounded(right, left))
    left, right = (
        sympy.Integer(bool(side)) if side is sympy.true or side is sympy.false else side for side in (left, right)
    )
    if not all(isinstance(side, sympy.Expr) for side in (left, right)) or left.is_Matrix != right.is_Matrix:
        return False
    if left.is_Matrix:
        return left.shape == right.shape and bool((left - right).expand().doit().is_ZeroMatrix)
    if left.has(sympy.Float) or right.has(sympy.Float):
        first, second = _unrounded(left, right), _unrounded(right, left)
        if first.has(sympy.Float) or second.has(sympy.Float):
            return _same_terms(first, second)
        return _same_terms(left, right) or _is_zero(first - second)
    return _is_zero(left - right)


def _is_zero(gap: sympy.Expr) -> bool:
    if gap.has(sympy.Max, sympy.Min, sympy.Piecewise):
        gap = sympy.piecewise_fold(gap.rewrite(sympy.Piecewise))
    if isinstance(gap, sympy.Piecewise):
        return _is_zero_in_each_case(gap)
    forms = (sympy.expand, sympy.simplify, lambda e: sympy.simplify(sympy.expand(sympy.expand_func(e.doit()))))
    return any(form(gap) == 0 for form in forms)


def _is_zero_in_each_case(gap: sympy.Piecewise) -> bool:
    covered = sympy.false
    for value, condition in gap.args:
        if not (_implies_zero(condition & ~covered, value) or sympy.simplify(value) == 0):
            return False
        covered |= condition
    return equivalent(covered, sympy.true)


def _implies_zero(condition: sympy.Basic, value: sympy.Expr) -> bool:
    return not value.has(sympy.nan) and equivalent(condition & sympy.Ne(value, 0), sympy.false)


def _unrounded(expression: sympy.Basic, other: sympy.Basic) -> sympy.Basic:
    """Each float as the constant of `other`, or else the simple fraction, that it is up to rounding."""
    constants = [part for part in sympy.preorder_traversal(other) if part.is_number and not part.has(sympy.Float)]

    def meant(number: sympy.Float) -> sympy.Expr:
        fraction = sympy.Rational(number).limit_denominator(_LARGEST_DENOMINATOR)
        candidates = (*constants, *(-constant for constant in constants), sympy.E, fraction)
        return next((candidate for candidate in candidates if _close(number, candidate)), number)

    return expression.xreplace({number: meant(number) for number in expression.atoms(sympy.Float)})


def _same_terms(left: sympy.Expr, right: sympy.Expr) -> bool:
    first, second = _coefficients(left), _coefficients(right)
    return first.keys() == second.keys() and all(_close(first[term], second[term]) for term in first)


def _coefficients(expression: sympy.Expr) -> dict[sympy.Expr, sympy.Expr]:
    found: dict[sympy.Expr, sympy.Expr] = defaultdict(lambda: sympy.S.Zero)
    for part in sympy.Add.make_args(sympy.expand(expression)):
        constant, term = part.as_independent(*part.free_symbols, as_Add=False) if part.free_symbols else (part, 1)
        found[term] += constant
    return found


def _close(left: sympy.Expr, right: sympy.Expr) -> bool:
    """Within a few roundings if either has a float, and otherwise equal."""
    precisions = {number._prec for number in left.atoms(sympy.Float) | right.atoms(sympy.Float)}
    first, second = left.evalf(30), right.evalf(30)
    if not (precisions and first.is_Number and second.is_Number and first.is_finite and second.is_finite):
        return bool(left == right)
    return bool(abs(first - second) <= abs(second) * 2.0 ** (-22 if _SINGLE_BITS in precisions else -47))
