"""One system of a family, analysed exactly. With rational entries this owes nothing to the polynomial conditions."""

from functools import cached_property

import sympy
from flint import fmpq_mat
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean, BooleanAtom

from theory.algebra import spectrum, to_flint
from theory.conjectures.atoms import ESS, Atom, Invades, Permanent, Stable, Uninvadable
from theory.conjectures.conjecture import SIGNS_MEANT, Conjecture, Model, Point
from theory.conjectures.encoding import Encoding
from theory.conjectures.expressions import admits, domain_of, sign_of, value_at
from theory.conjectures.formulas import Formula, all_of
from theory.conjectures.scripts import by_signs
from theory.conjectures.solver import solve
from theory.equilibria import RestSet, face_jacobian, rest_set
from theory.limits import TooLargeError
from theory.system import Support, System

_MOST_STEPS = 200_000


class Instance:
    """Its answers are True, False, or None for "not known"."""

    def __init__(self, conjecture: Conjecture, point: Point) -> None:
        self.conjecture, self.point = conjecture, point
        self._leaves: dict[Boolean, bool | None] = {}
        self._rests: dict[Support, RestSet | None] = {}

    @cached_property
    def belongs(self) -> bool:
        """Whether the values meet the assumptions, and make every entry a real number."""
        return all(map(admits, self.point, self.point.values())) and all(map(self.truth, self.conjecture.domain))

    @property
    def refutes(self) -> bool:
        return self.belongs and self.truth(self.conjecture.violation) is True

    @cached_property
    def model(self) -> Model:
        return self.conjecture.system_at(self.point)

    @property
    def is_rational(self) -> bool:
        return self._system is not None

    def truth(self, statement: Boolean) -> bool | None:
        """Of a statement with only And, Or and Not, for a system that belongs to the family."""
        if isinstance(statement, sympy.And | sympy.Or):
            return self._joint_truth(statement.args, decisive=isinstance(statement, sympy.Or))
        if isinstance(statement, sympy.Not):
            return None if (inner := self.truth(statement.args[0])) is None else not inner
        if isinstance(statement, BooleanAtom):
            return bool(statement)
        if statement not in self._leaves:
            self._leaves[statement] = self._leaf(statement)
        return self._leaves[statement]

    def _joint_truth(self, parts: tuple[Boolean, ...], decisive: bool) -> bool | None:
        result: bool | None = not decisive
        for truth in map(self.truth, parts):
            if truth is decisive:
                return decisive
            result = None if truth is None else result
        return result

    def _leaf(self, leaf: Boolean) -> bool | None:
        try:
            if isinstance(leaf, Relational):
                return self._inequality(leaf)
            return self._by_analysis(leaf, self._system) if self._system else self._by_conditions(leaf)
        except TooLargeError:
            return None

    def _inequality(self, inequality: Relational) -> bool | None:
        if not all(map(self.truth, domain_of(*inequality.args))):
            return None
        sign = sign_of(value_at(self.point, inequality.lhs) - value_at(self.point, inequality.rhs))
        return None if sign is None else sign in SIGNS_MEANT[inequality.rel_op]

    def _by_analysis(self, atom: Atom, system: System) -> bool | None:
        if isinstance(atom, Permanent):
            return self.model.permanence().holds
        if atom.support not in self._rests:
            self._rests[atom.support] = (
                rest_set(system, atom.support) if atom.support or not system.on_simplex else None
            )
        if (rest := self._rests[atom.support]) is None or rest.dimension:
            return False
        if isinstance(atom, Invades):
            return atom.invader in rest.invaders
        if isinstance(atom, Stable):
            return not (rest.invaders or rest.tied) and spectrum(face_jacobian(rest, rest.closure.inner_point())).decays
        if isinstance(atom, ESS):
            return not rest.invaders and (record := self.model.equilibrium(atom.support)) is not None and record.ess
        return not (isinstance(atom, Uninvadable) and rest.invaders)

    def _by_conditions(self, atom: Atom) -> bool | None:
        """The analysis needs rational entries. Otherwise, each factor of the atom's conditions gets its exact sign."""
        encoding = self._encoding
        for holds, literal in ((True, atom), (False, ~atom)):
            formula = encoding.formula(literal)
            script = by_signs(all_of([formula, *self._known_signs(formula)]), encoding.signs)
            if solve(script, _MOST_STEPS).solvable is False:
                return not holds
        return None

    def _known_signs(self, formula: Formula) -> list[Formula]:
        encoding = self._encoding
        signs = {name: sign_of(encoding.ring.expression(f)) for name, f in encoding.signs.factors_in(formula).items()}
        return [f"({'<=>'[sign + 1]} {name} 0.0)" for name, sign in signs.items() if sign is not None]

    @cached_property
    def _encoding(self) -> Encoding:
        return Encoding(Conjecture(self.model, sympy.true, sympy.true))

    @cached_property
    def _system(self) -> System | None:
        matrix, growth = (
            [value_at(self.point, entry) for entry in entries]
            for entries in (self.conjecture.matrix.flat(), self.conjecture.growth or ())
        )
        if not all(entry.is_Rational for entry in (*matrix, *growth)):
            return None
        square = fmpq_mat(*self.conjecture.matrix.shape, list(map(to_flint, matrix)))
        return System(list(map(to_flint, growth)), square, on_simplex=False) if growth else System.game(square)
