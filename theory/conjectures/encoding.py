"""A statement about a family as a formula in real numbers. Every system that satisfies the one satisfies the other."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import sympy
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanAtom

from theory.conjectures.atoms import Atom, Permanent
from theory.conjectures.conjecture import SIGNS_MEANT, Conjecture
from theory.conjectures.criteria import exact_condition, rough_consequence
from theory.conjectures.expressions import domain_of, is_small_power, possible_signs
from theory.conjectures.faces import Family
from theory.conjectures.formulas import FALSE, TRUE, Formula, all_of, any_of, applied, implies, negated
from theory.conjectures.permanence import if_not_permanent, if_permanent
from theory.conjectures.polynomials import Ring
from theory.conjectures.signs import Signs
from theory.limits import TooLargeError

_COMPARISONS = {-1: "<", 0: "=", 1: ">"}
_DIGITS = 25
"""To which a constant such as pi is enclosed."""


class Encoding:
    """Raises TooLargeError where an entry or an inequality does not fit the limit on polynomials."""

    def __init__(self, conjecture: Conjecture) -> None:
        self.conjecture = conjecture
        self.ring = Ring(conjecture.symbols, conjecture.expressions)
        self._ranges = [_range_of(variable) for variable in self.ring.variables]
        self.signs = Signs(self.ring, [min(signs) if len(signs) == 1 else 0 for signs in self._ranges])
        self.is_exact = all(v.is_Symbol or _is_algebraic(v) for v in self.ring.variables)
        """Whether, so far, every solution of a formula that is not rough is a system that satisfies its statement."""
        self._consequences: dict[tuple[Atom, bool, bool], Formula] = {}

    @cached_property
    def family(self) -> Family:
        return Family(self.ring, self.conjecture.growth, self.conjecture.matrix.tolist())

    @cached_property
    def setting(self) -> Formula:
        """The assumptions, the domain, and the meaning of each variable that is not a symbol, where it has one."""
        ranges = (
            any_of(f"({_COMPARISONS[sign]} x{k} 0.0)" for sign in sorted(signs))
            for k, signs in enumerate(self._ranges)
            if 0 < len(signs) < len(_COMPARISONS)
        )
        meanings = (
            implies(all_of(map(self.formula, domain_of(variable))), all_of(self._meaning(variable)))
            for variable in self.ring.variables
        )
        return all_of([*ranges, *meanings, *map(self.formula, self.conjecture.domain)])

    def formula(self, statement: Boolean, *, rough: bool = False) -> Formula:
        """Negations stand only on atoms, so a consequence of a part may take that part's place."""
        if isinstance(statement, sympy.And | sympy.Or):
            parts = (self.formula(part, rough=rough) for part in statement.args)
            return all_of(parts) if isinstance(statement, sympy.And) else any_of(parts)
        if isinstance(statement, BooleanAtom):
            return TRUE if statement else FALSE
        if isinstance(statement, Relational):
            return self._compared(statement.lhs, statement.rel_op, statement.rhs)
        holds = not isinstance(statement, sympy.Not)
        key = (statement if holds else statement.args[0], holds, rough)
        if key not in self._consequences:
            self._consequences[key] = self._literal(*key)
        return self._consequences[key]

    def _literal(self, atom: Atom, holds: bool, rough: bool) -> Formula:
        """Past the limit on polynomials, less is said of an atom, down to nothing but its name."""
        name = self.signs.name("p", atom)
        for roughly in dict.fromkeys([rough, True]):
            try:
                return all_of([name if holds else negated(name), self._consequence(atom, holds, roughly)])
            except TooLargeError:
                self.is_exact = False
        return name if holds else negated(name)

    def _consequence(self, atom: Atom, holds: bool, rough: bool) -> Formula:
        if isinstance(atom, Permanent):
            self.is_exact = False
            return (if_permanent if holds else if_not_permanent)(self.family, self.signs)
        if self.family.on_simplex and not atom.support:
            return FALSE if holds else TRUE
        face = self.family.face(atom.support)
        if rough and (consequence := rough_consequence(atom, holds, face, self.signs)):
            return consequence
        condition = exact_condition(atom, face, self.signs)
        return condition if holds else negated(condition)

    def _compared(self, left: sympy.Expr, relation: str, right: sympy.Expr) -> Formula:
        return self.signs.among(SIGNS_MEANT[relation], *self.ring.difference(left, right))

    def _meaning(self, variable: sympy.Expr) -> Iterator[Formula]:
        if is_small_power(variable):
            top, bottom = self.ring.ratio(variable.base)
            yield self.signs.among({0}, self.ring.times(self.ring.generators[variable] ** variable.exp.q, bottom) - top)
        elif isinstance(variable, sympy.Abs | sympy.Max | sympy.Min):
            options = _options(variable)
            yield all_of(self._compared(variable, "<=" if variable.func is sympy.Min else ">=", o) for o in options)
            yield any_of(self._compared(variable, "==", option) for option in options)
        elif variable.is_number:
            centre = sympy.Rational(str(variable.evalf(2 * _DIGITS)))
            reach = (abs(centre) + 1) / 10**_DIGITS
            yield all_of([self._compared(variable, ">", centre - reach), self._compared(variable, "<", centre + reach)])
        elif isinstance(variable, sympy.exp | sympy.log):
            power, exponent = (variable, *variable.args)[:: 1 if variable.func is sympy.exp else -1]
            yield self._compared(power, ">=", sympy.Add(exponent, 1, evaluate=False))
            for relation in ("<", "=="):
                sides = self._compared(power, relation, sympy.S.One), self._compared(exponent, relation, sympy.S.Zero)
                yield applied("=", list(sides))


def _options(variable: sympy.Expr) -> Sequence[sympy.Expr]:
    return (
        (variable.args[0], sympy.Mul(-1, variable.args[0], evaluate=False))
        if variable.func is sympy.Abs
        else variable.args
    )


def _is_algebraic(variable: sympy.Expr) -> bool:
    return is_small_power(variable) or isinstance(variable, sympy.Abs | sympy.Max | sympy.Min)


def _range_of(variable: sympy.Expr) -> frozenset[int]:
    """Within the domain, a root is never negative, and an exponential is positive."""
    if isinstance(variable, sympy.exp):
        return frozenset({1})
    return possible_signs(variable) - ({-1} if is_small_power(variable) else set())
