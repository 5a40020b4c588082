"""The principal submatrices of a symmetric matrix that are positive definite, as a tree to search."""

from typing import NamedTuple


class DefiniteSet(NamedTuple):
    """Indices on which the matrix is positive definite, and the later ones that may each join them."""

    members: tuple[int, ...]
    candidates: list[int]
    remainder: list[list[int]]
    """The lower triangle of the Schur complement on the candidates, times `determinant` (Bareiss's elimination)."""
    determinant: int = 1

    @classmethod
    def root(cls, members: tuple[int, ...], indices: range, form: list[list[int]]) -> "DefiniteSet":
        """`form` is on `indices`, and `members` are carried along."""
        kept = [k for k in range(len(indices)) if form[k][k] > 0]
        return cls(members, [indices[k] for k in kept], [[form[a][b] for b in kept if b <= a] for a in kept])

    def joined_by(self, k: int) -> "DefiniteSet":
        """With its kth candidate as a member, and the earlier ones left out."""
        rows, pivot, last = self.remainder, self.remainder[k][k], self.determinant
        kept = [(a, rows[a][k]) for a in range(k + 1, len(rows)) if pivot * rows[a][a] > rows[a][k] ** 2]
        remainder = [
            [(pivot * rows[a][b] - left * right) // last for b, right in kept[: count + 1]]
            for count, (a, left) in enumerate(kept)
        ]
        return DefiniteSet((*self.members, self.candidates[k]), [self.candidates[a] for a, _ in kept], remainder, pivot)

    def definite_from(self) -> int:
        """The least k for which all candidates from the kth on can join at once."""
        size, pivots = len(self.candidates), [self.determinant]
        eliminated: list[list[int]] = []
        for k in reversed(range(size)):
            row = [self.remainder[a][k] for a in reversed(range(k, size))]
            eliminated.append(row)
            for step in range(len(row) - 1):
                for later in range(step + 1, len(row)):
                    row[later] = (pivots[step + 1] * row[later] - row[step] * eliminated[later][step]) // pivots[step]
            if row[-1] <= 0:
                return k + 1
            pivots.append(row[-1])
        return 0
