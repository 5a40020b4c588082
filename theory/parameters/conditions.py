"""The conditions on the parameters, support by support."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import sympy

from theory.equilibria.record import Equilibrium, Stability, State
from theory.limits import MOST_SYMBOLIC_SPECIES, TooLargeError
from theory.parameters.factoring import factored, factors
from theory.parameters.signs import all_positive, is_never_negative
from theory.system import Support

_MOST_OPERATIONS_TO_FACTOR = 250
"""In a characteristic polynomial. Past this its Hurwitz conditions expand to pages, and are left as they are."""


@dataclass(frozen=True)
class Condition:
    """An isolated equilibrium as a function of the parameters."""

    support: Support
    point: State
    invasion_rates: State
    exists: sympy.Basic
    """Where `point` is positive on its support."""
    stable: sympy.Basic
    """Where it exists and is linearly stable, invaders included. Where an inequality is a tie it may still attract."""
    determinant: sympy.Expr
    """Of the support's equations. Where it is zero they are singular, and may have a continuum of solutions."""


@dataclass(frozen=True)
class Conditions:
    """The equilibria that may exist. Iterate over them, or index by support."""

    isolated: tuple[Condition, ...]
    degenerate: tuple[Support, ...]
    """Supports whose equations are always singular, and may hold a continuum for some or all parameters."""

    def __iter__(self) -> Iterator[Condition]:
        return iter(self.isolated)

    def __len__(self) -> int:
        return len(self.isolated)

    def __getitem__(self, support: Support) -> Condition:
        return {condition.support: condition for condition in self}[support]

    def __str__(self) -> str:
        lines = [f"{c.point}\n  exists: {c.exists}\n  stable: {c.stable}" for c in self]
        return "\n".join(lines + [f"support {support} may hold a continuum" for support in self.degenerate])

    def _repr_latex_(self) -> str:
        words = {sympy.true: r"\text{always}", sympy.false: r"\text{never}"}
        rows = [r"\text{equilibrium} & \text{exists} & \text{linearly stable}"]
        rows += [
            " & ".join(words.get(cell) or sympy.latex(cell) for cell in (c.point, c.exists, c.stable)) for c in self
        ]
        rows += [rf"\text{{support }} {support} & \text{{may hold a continuum}} &" for support in self.degenerate]
        return r"$\displaystyle\begin{array}{lll}" + r" \\ ".join(rows) + r"\end{array}$"


def conditions(growth: State | None, matrix: sympy.Matrix) -> Conditions:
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
        if (determinant := _determinant(left)) != 0:
            found.append(_condition(growth, matrix, support, _cramer(left, right, determinant), determinant))
        elif not _never_solvable(left, right):
            degenerate.append(support)
    # A point that is never positive is dropped, unless its support could turn singular and hold a continuum.
    kept = (c for c in found if c.exists is not sympy.false or not c.determinant.is_nonzero)
    return Conditions(tuple(kept), tuple(degenerate))


def decided_equilibria(table: Conditions, on_simplex: bool) -> list[Equilibrium]:
    """Records, for entries such as sqrt(2) or symbols of known sign, where nothing hangs on a parameter."""
    if table.degenerate or not all(_is_decided(condition) for condition in table):
        raise ValueError(
            "with these symbolic or irrational entries the list of equilibria is not fixed; call conditions() "
            "for when each exists and is stable, or substitute rational numbers with subs()"
        )
    return [_record(condition, on_simplex) for condition in table]


def _is_decided(condition: Condition) -> bool:
    rates = condition.invasion_rates
    known = any(rate.is_positive for rate in rates) or all(rate.is_nonpositive for rate in rates)
    fixed = condition.exists is sympy.true and condition.stable in (sympy.true, sympy.false)
    return known and fixed and bool(condition.determinant.is_nonzero)


def _record(condition: Condition, on_simplex: bool) -> Equilibrium:
    invadable = any(rate.is_positive for rate in condition.invasion_rates)
    if invadable:
        stability, reason = Stability.UNSTABLE, "an absent species can invade"
    elif condition.stable:
        stability, reason = Stability.STABLE, "every eigenvalue has a negative real part"
    else:
        stability, reason = (
            Stability.UNDETERMINED,
            "it is not linearly stable; further tests need rational entries",
        )
    ess = False if on_simplex and invadable else None
    return Equilibrium(
        condition.support, condition.point, stability, reason, condition.invasion_rates, not invadable, ess
    )


def _rest_equations(growth: State | None, matrix: sympy.Matrix, support: Support) -> tuple[sympy.Matrix, sympy.Matrix]:
    size = len(support)
    block = sympy.Matrix(size, size, lambda i, j: matrix[support[i], support[j]])
    if growth is not None:
        return block, sympy.Matrix(size, 1, [-growth[i] for i in support])
    differences = sympy.Matrix(size - 1, size, lambda i, j: block[i + 1, j] - block[0, j])
    return differences.col_join(sympy.ones(1, size)), sympy.eye(size)[:, -1]


def _determinant(matrix: sympy.Matrix) -> sympy.Expr:
    return factored(matrix.det(method="laplace")) if matrix.rows else sympy.S.One


def _never_solvable(left: sympy.Matrix, right: sympy.Matrix) -> bool:
    """Some combination of the equations reads 0 = c, where no value of the parameters makes c zero."""
    for weights in left.T.nullspace(simplify=True):
        denominator = sympy.lcm([sympy.fraction(factored(weight))[1] for weight in weights])
        if factored(denominator * weights.dot(right)).is_nonzero:
            return True
    return False


def _cramer(left: sympy.Matrix, right: sympy.Matrix, determinant: sympy.Expr) -> list[sympy.Expr]:
    replaced = (sympy.Matrix.hstack(left[:, :k], right, left[:, k + 1 :]) for k in range(left.cols))
    return [factored(_determinant(matrix) / determinant) for matrix in replaced]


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
        stable = _and_linearly_stable(values + resistance, chart, [point[i] for i in species])
    return Condition(support, tuple(point), tuple(rates), all_positive(values), stable, determinant)


def _and_linearly_stable(positives: list[sympy.Expr], chart: sympy.Matrix, values: list[sympy.Expr]) -> sympy.Basic:
    """The Jacobian is diag(values) chart, up to a positive factor."""
    order = chart.rows
    coefficients = [
        sympy.Add(
            *(
                _determinant(-chart.extract(rows, rows)) * sympy.prod(values[i] for i in rows)
                for rows in map(list, combinations(range(order), size))
            )
        )
        for size in range(order + 1)
    ]
    if sympy.count_ops(coefficients) > _MOST_OPERATIONS_TO_FACTOR:
        unexpanded = (sympy.Gt(value, 0, evaluate=False) for value in _hurwitz(coefficients))
        return sympy.And(all_positive(positives), *unexpanded)
    s = sympy.Dummy("s")
    polynomial = sympy.Add(*(c * s ** (order - k) for k, c in enumerate(coefficients)))
    parts = [sympy.Poly(factor, s).all_coeffs() for factor, _ in factors(polynomial) if factor.has(s)]
    return all_positive(positives + [value for c in parts for value in _needed([a / c[0] for a in c])])


def _needed(monic: list[sympy.Expr]) -> list[sympy.Expr]:
    """A quadratic whose roots are never real and distinct is decided by their sum alone."""
    if len(monic) == 3 and is_never_negative(4 * monic[2] - monic[1] ** 2):
        return [monic[1]]
    return _hurwitz(monic)


def _hurwitz(monic: list[sympy.Expr]) -> list[sympy.Expr]:
    """What must be positive for all roots to decay, by Lienard and Chipart, up to degree 4."""
    match monic:
        case [_, a, b, c]:
            return [a, c, a * b - c]
        case [_, a, b, c, d]:
            return [a, c, d, c * (a * b - c) - a**2 * d]
    return monic[1:]
