"""A statement about a family, checked once and put in the forms that the rest works from."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import sympy
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanAtom

from theory import entries
from theory.conjectures.atoms import ESS, MOST_SUPPORTS, Atom, Invades, Permanent, as_statement
from theory.conjectures.expressions import check_expression, domain_of, value_at
from theory.equilibria import State
from theory.limits import MOST_SPECIES, TooLargeError
from theory.models import LotkaVolterra, Replicator

Model = Replicator | LotkaVolterra
Point = dict[sympy.Symbol, sympy.Expr]

SIGNS_MEANT = {">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}}
"""For each relation, the signs of its left side less its right."""

_CONNECTIVES = (sympy.And, sympy.Or, sympy.Not, sympy.Implies, sympy.Equivalent, sympy.Xor, sympy.ITE)


@dataclass(frozen=True)
class Conjecture:
    """No real values of the symbols that meet their assumptions, `domain` and `given` make `statement` false.

    An inequality is neither true nor false where it is undefined. The rest of the statement still counts there.
    """

    model: Model
    statement: Boolean
    given: Boolean

    @classmethod
    def of(cls, model: Any, statement: Any, given: Any) -> Self:
        if not isinstance(model, Model):
            raise ValueError(
                f"{model!r:.60} is not a family; give "
                "theory.Replicator or theory.LotkaVolterra with sympy symbols, or crosscheck.family(kind, species)"
            )
        given = sympy.true if given is None or given is True else given
        conjecture = cls(model, _exact(statement, "the statement"), _exact(given, "`given`"))
        conjecture._check_symbols()
        conjecture._check_atoms()
        return conjecture

    @property
    def growth(self) -> State | None:
        return self.model.growth if isinstance(self.model, LotkaVolterra) else None

    @property
    def matrix(self) -> sympy.ImmutableMatrix:
        return self.model.interactions if isinstance(self.model, LotkaVolterra) else self.model.payoff

    @cached_property
    def symbols(self) -> tuple[sympy.Symbol, ...]:
        return tuple(sorted(sympy.Tuple(*self.entries).free_symbols, key=str))

    @cached_property
    def atoms(self) -> frozenset[Atom]:
        return frozenset(self.statement.atoms(Atom) | self.given.atoms(Atom))

    @cached_property
    def entries(self) -> tuple[sympy.Expr, ...]:
        return (*(self.growth or ()), *self.matrix)

    @cached_property
    def expressions(self) -> tuple[sympy.Expr, ...]:
        """The entries, and both sides of each inequality."""
        leaves = [*_leaves(self.statement), *_leaves(self.given)]
        sides = [side for leaf in leaves if isinstance(leaf, Relational) for side in leaf.args]
        return tuple(dict.fromkeys([*self.entries, *sides]))

    @cached_property
    def domain(self) -> tuple[Boolean, ...]:
        """Where the entries are defined."""
        return domain_of(*self.entries)

    @cached_property
    def provisos(self) -> tuple[Boolean, ...]:
        """What more it takes for all the inequalities to be defined."""
        return tuple(condition for condition in domain_of(*self.expressions) if condition not in self.domain)

    @cached_property
    def premise(self) -> Boolean:
        """Where the conjecture says anything. Like `violation`, it has only And, Or, and Not on an atom."""
        has_meaning = sympy.And(*self.provisos) | _normal(self.statement) if self.provisos else sympy.true
        return _normal(sympy.And(self.given, _antecedent(self.statement))) & has_meaning

    @cached_property
    def violation(self) -> Boolean:
        return _normal(sympy.And(self.given, sympy.Not(self.statement)))

    def system_at(self, point: Point) -> Model:
        matrix = [[value_at(point, entry) for entry in row] for row in self.matrix.tolist()]
        if self.growth is None:
            return Replicator(matrix)
        return LotkaVolterra([value_at(point, rate) for rate in self.growth], matrix)

    def _check_symbols(self) -> None:
        for expression in self.expressions:
            check_expression(expression)
        names = list(map(str, self.symbols))
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"the family has two symbols named {twice[0]}, with different assumptions; use one")
        used = self.statement.free_symbols | self.given.free_symbols
        for stranger in sorted(map(str, used.difference(self.symbols))):
            if stranger in names:
                raise ValueError(f"{stranger} has other assumptions in the family; use the family's own symbol")
            raise ValueError(f"{stranger} is not a symbol of the family; use its own: {', '.join(names) or 'none'}")

    def _check_atoms(self) -> None:
        species = self.matrix.rows
        if species > MOST_SPECIES:
            raise TooLargeError(f"the family has {species} species, and the limit is {MOST_SPECIES}; take fewer")
        for atom in sorted(self.atoms, key=str):
            if max((*atom.support, atom.invader if isinstance(atom, Invades) else 0)) >= species:
                raise ValueError(f"{atom} names a species that the family lacks; give indices from 0 to {species - 1}")
            if isinstance(atom, Permanent) and 2**species > MOST_SUPPORTS:
                raise TooLargeError(f"{atom} needs every support, and the limit is {MOST_SUPPORTS}; take fewer species")
            if isinstance(atom, ESS) and self.growth is not None:
                raise ValueError(f"{atom} is about games; for a Lotka-Volterra family use Stable or Uninvadable")


def _exact(value: Any, name: str) -> Boolean:
    """A float means the decimal that it prints as, as it does in a model."""
    statement, exact = as_statement(value, name), {}
    for leaf in _leaves(statement):
        if isinstance(leaf, Relational) and all(isinstance(side, sympy.Expr) for side in leaf.args):
            exact[leaf] = leaf.func(*(entries.exact(side, f"a side of an inequality in {name}") for side in leaf.args))
        elif not isinstance(leaf, Atom | BooleanAtom):
            raise ValueError(f"{name} holds {leaf}, which is neither an atom nor an inequality; rewrite it with those")
    return statement.xreplace(exact)


def _leaves(statement: Boolean) -> Iterator[Boolean]:
    if isinstance(statement, _CONNECTIVES):
        for part in statement.args:
            yield from _leaves(part)
    else:
        yield statement


def _antecedent(statement: Boolean) -> Boolean:
    if isinstance(statement, sympy.Implies):
        return sympy.And(statement.args[0], _antecedent(statement.args[1]))
    return sympy.Or(*map(_antecedent, statement.args)) if isinstance(statement, sympy.And) else sympy.true


def _normal(statement: Boolean, holds: bool = True) -> Boolean:
    """It, or its negation, with only And, Or, and Not on an atom. sympy's own `to_nnf` refuses atoms."""
    parts = statement.args
    match statement:
        case sympy.And() | sympy.Or():
            join = sympy.And if isinstance(statement, sympy.And) == holds else sympy.Or
            return join(*(_normal(part, holds) for part in parts))
        case sympy.Not():
            return _normal(parts[0], not holds)
        case sympy.Implies():
            return _normal(~parts[0] | parts[1], holds)
        case sympy.Equivalent():
            return _normal(sympy.And(*map(sympy.Implies, parts, (*parts[1:], parts[0]))), holds)
        case sympy.Xor():
            half = len(parts) // 2
            return _normal(sympy.Equivalent(sympy.Xor(*parts[:half]), sympy.Xor(*parts[half:])), not holds)
        case sympy.ITE():
            return _normal((parts[0] & parts[1]) | (~parts[0] & parts[2]), holds)
        case Relational():
            return sympy.And(statement if holds else ~statement, *domain_of(*parts))
    return statement if holds else ~statement
