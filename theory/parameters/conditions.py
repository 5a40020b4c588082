"""The conditions on the parameters, support by support."""

from itertools import combinations

import sympy

from theory.equilibria import State
from theory.limits import MOST_SYMBOLIC_SPECIES, TooLargeError
from theory.parameters.factoring import determinant_of, factored
from theory.parameters.hurwitz import and_linearly_stable
from theory.parameters.record import Condition, Conditions
from theory.parameters.signs import all_positive
from theory.system import Support


def derive_conditions(growth: State | None, matrix: sympy.Matrix) -> Conditions:
    """No growth rates means a replicator."""
    species = matrix.rows
    if species > MOST_SYMBOLIC_SPECIES:
        raise TooLargeError(
            f"symbolic and irrational entries are for up to {MOST_SYMBOLIC_SPECIES} species, and this has "
            f"{species}; substitute rational numbers with subs()"
        )
    found, degenerate = [], []
    for support in (s for size in range(growth is None, species + 1) for s in combinations(range(species), size)):
        left, right = _rest_equations(growth, matrix, support)
        if (determinant := determinant_of(left)) != 0:
            found.append(_condition(growth, matrix, support, _cramer(left, right, determinant), determinant))
        elif not _never_solvable(left, right):
            degenerate.append(support)
    # A point that is never positive is dropped, unless its support could turn singular and hold a continuum.
    kept = (c for c in found if c.exists is not sympy.false or not c.determinant.is_nonzero)
    return Conditions(tuple(kept), tuple(degenerate))


def _rest_equations(growth: State | None, matrix: sympy.Matrix, support: Support) -> tuple[sympy.Matrix, sympy.Matrix]:
    size = len(support)
    block = sympy.Matrix(size, size, lambda i, j: matrix[support[i], support[j]])
    if growth is not None:
        return block, sympy.Matrix(size, 1, [-growth[i] for i in support])
    differences = sympy.Matrix(size - 1, size, lambda i, j: block[i + 1, j] - block[0, j])
    return differences.col_join(sympy.ones(1, size)), sympy.eye(size)[:, -1]


def _never_solvable(left: sympy.Matrix, right: sympy.Matrix) -> bool:
    """Some combination of the equations reads 0 = c, where no value of the parameters makes c zero."""
    for weights in left.T.nullspace(simplify=True):
        denominator = sympy.lcm([sympy.fraction(factored(weight))[1] for weight in weights])
        if factored(denominator * weights.dot(right)).is_nonzero:
            return True
    return False


def _cramer(left: sympy.Matrix, right: sympy.Matrix, determinant: sympy.Expr) -> list[sympy.Expr]:
    replaced = (sympy.Matrix.hstack(left[:, :k], right, left[:, k + 1 :]) for k in range(left.cols))
    return [factored(determinant_of(matrix) / determinant) for matrix in replaced]


def _condition(
    growth: State | None,
    matrix: sympy.Matrix,
    support: Support,
    values: list[sympy.Expr],
    determinant: sympy.Expr,
) -> Condition:
    point = sympy.Matrix([values[support.index(i)] if i in support else 0 for i in range(matrix.rows)])
    fitness = matrix * point
    offsets = growth or [-fitness[support[0]]] * matrix.rows
    rates = [sympy.S.Zero if i in support else factored(fitness[i] + offsets[i]) for i in range(matrix.rows)]
    resistance = [-rate for i, rate in enumerate(rates) if i not in support]
    stable = all_positive(values + resistance)
    if stable is not sympy.false:
        species = support[growth is None :]
        reference = matrix[support[0], :] if growth is None else sympy.zeros(1, matrix.rows)
        chart = sympy.Matrix(
            len(species), len(species), [matrix[i, j] - reference[j] for i in species for j in species]
        )
        stable = and_linearly_stable(values + resistance, chart, [point[i] for i in species])
    return Condition(support, tuple(point), tuple(rates), all_positive(values), stable, determinant)
