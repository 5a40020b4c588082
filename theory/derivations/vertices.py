"""The stability of a replicator system's vertices, where one species is alone."""

from functools import cache
from typing import Any

import sympy
from sympy import KroneckerDelta, Sum, latex, oo

from theory import entries
from theory.derivations.record import Derivation, Step, vanishes

_a, _x = sympy.IndexedBase("a"), sympy.IndexedBase("x")
_i, _j, _k, _l, _m = sympy.symbols("i j k l m", integer=True)


def attitudes(payoff: Any) -> sympy.ImmutableMatrix:
    """g_ij = a_ij - a_jj: how much more species j does for i than for its own kind."""
    matrix = entries.exact_matrix(payoff, "payoff")
    return sympy.ImmutableMatrix(*matrix.shape, lambda i, j: matrix[i, j] - matrix[j, j])


def vertex_eigenvalues(payoff: Any, vertex: int) -> dict[int, sympy.Expr]:
    """The Jacobian's eigenvalue towards each other species, where `vertex` is alone."""
    matrix = entries.exact_matrix(payoff, "payoff")
    j = entries.species_index(vertex, "vertex", matrix.rows)
    cells = {entry: entry.indices for entry in _eigenvalue().atoms(sympy.Indexed)}
    return {
        i: _eigenvalue().xreplace(
            {entry: matrix[tuple({_i: i, _j: j}[index] for index in at)] for entry, at in cells.items()}
        )
        for i in range(matrix.rows)
        if i != j
    }


def vertex_is_stable(payoff: Any, vertex: int) -> sympy.Basic:
    """Whether the vertex is linearly stable: true or false for numbers, a condition for symbols."""
    return sympy.And(*(eigenvalue < 0 for eigenvalue in vertex_eigenvalues(payoff, vertex).values()))


def derive_vertex_stability() -> Derivation:
    """Its result is the eigenvalue as a function of (a, i, j)."""
    jacobian, eigenvalue = _jacobian_at_vertex(), _eigenvalue()
    return Derivation(
        "every N",
        (
            Step(
                "Take the replicator equation with any number of species.",
                r"x'_i = x_i \left( \sum_l a_{il} x_l - \sum_{m,l} x_m a_{ml} x_l \right)",
            ),
            Step(
                "Vertex j, where species j is alone, is a rest point.",
                r"x_l = \delta_{jl} \quad\Rightarrow\quad x'_i = 0",
                vanishes(_at_vertex(_field()).subs(_i, _j)) and vanishes(_other_species(_at_vertex(_field()))),
            ),
            Step(
                "Differentiate the sums symbolically, and evaluate at the vertex.",
                rf"\frac{{\partial x'_i}}{{\partial x_k}} = {latex(jacobian)}",
            ),
            Step(
                "The other species' frequencies are coordinates on the simplex. In them the Jacobian is diagonal.",
                rf"i \ne j: \quad \frac{{\partial x'_i}}{{\partial x_k}} = {latex(_other_species(jacobian))}",
                vanishes(_other_species(jacobian) - eigenvalue * KroneckerDelta(_i, _k)),
            ),
            Step(
                "So these are its N − 1 eigenvalues, and the vertex is linearly stable exactly when all are negative.",
                rf"\lambda_i = {latex(eigenvalue)}",
            ),
        ),
        (((_a, _i, _j), eigenvalue),),
    )


def _field() -> sympy.Expr:
    """Sums over all integers stand for any N: species beyond it have frequency zero."""

    def fitness(species: sympy.Symbol) -> sympy.Expr:
        return Sum(_a[species, _l] * _x[_l], (_l, -oo, oo))

    return _x[_i] * (fitness(_i) - Sum(_x[_m] * fitness(_m), (_m, -oo, oo)))


def _at_vertex(expression: sympy.Expr) -> sympy.Expr:
    return expression.xreplace({_x[index]: KroneckerDelta(index, _j) for index in (_i, _l, _m)}).doit()


def _other_species(expression: sympy.Expr) -> sympy.Expr:
    return expression.subs(KroneckerDelta(_i, _j), 0)


@cache
def _jacobian_at_vertex() -> sympy.Expr:
    return _at_vertex(_field().diff(_x[_k]))


@cache
def _eigenvalue() -> sympy.Expr:
    return _other_species(_jacobian_at_vertex()).subs(_k, _i)
