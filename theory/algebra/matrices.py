"""Small operations on rational matrices."""

from collections.abc import Iterable, Sequence

import sympy
from flint import fmpq, fmpq_mat

Vector = Sequence[fmpq]


def dot(left: Vector, right: Vector) -> fmpq:
    return sum((a * b for a, b in zip(left, right, strict=True)), fmpq())


def submatrix(matrix: fmpq_mat, rows: Sequence[int], columns: Sequence[int]) -> fmpq_mat:
    return fmpq_mat(len(rows), len(columns), [matrix[i, j] for i in rows for j in columns])


def diagonal(entries: Vector) -> fmpq_mat:
    matrix = fmpq_mat(len(entries), len(entries))
    for i, entry in enumerate(entries):
        matrix[i, i] = entry
    return matrix


def column(entries: Vector) -> fmpq_mat:
    return fmpq_mat(len(entries), 1, list(entries))


def trace(matrix: fmpq_mat) -> fmpq:
    return sum((matrix[i, i] for i in range(matrix.nrows())), fmpq())


def symmetrised(matrix: fmpq_mat) -> fmpq_mat:
    return matrix + matrix.transpose()


def echelon(matrix: fmpq_mat) -> dict[int, list[fmpq]]:
    """The non-zero rows of the reduced echelon form, by their pivot columns."""
    reduced, rank = matrix.rref()
    return {next(j for j, entry in enumerate(row) if entry): row for row in reduced.tolist()[:rank]}


def schur_complement(matrix: fmpq_mat, size: int) -> fmpq_mat | None:
    """What remains when the first `size` unknowns are eliminated by the first `size` rows, if they can be."""
    head, tail = range(size), range(size, matrix.nrows())
    pivots = echelon(submatrix(matrix, head, range(matrix.ncols())))
    if any(pivot >= size for pivot in pivots):
        return None
    solved = fmpq_mat(len(pivots), len(tail), [entry for row in pivots.values() for entry in row[size:]])
    return submatrix(matrix, tail, tail) - submatrix(matrix, tail, list(pivots)) * solved


def to_flint(number: sympy.Rational) -> fmpq:
    return fmpq(number.p, number.q)


def to_sympy(vector: Iterable[fmpq]) -> tuple[sympy.Rational, ...]:
    return tuple(sympy.Rational.from_coprime_ints(int(q.p), int(q.q)) if q else sympy.S.Zero for q in vector)
