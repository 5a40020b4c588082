"""The rest point of each support, and all that decides its stability, as polynomials in the symbols."""

from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations

from theory.conjectures.polynomials import Matrix, Polynomial, Ring
from theory.equilibria import State
from theory.system import Support


class Family:
    """The entries are cleared of denominators by one positive factor, which only changes the unit of time."""

    def __init__(self, ring: Ring, growth: State | None, matrix: list[State]) -> None:
        self.ring, self.species, self.on_simplex = ring, len(matrix), growth is None
        cleared = ring.cleared([entry for row in (*matrix, growth or ()) for entry in row])
        *self.matrix, self.growth = (cleared[k * self.species :][: self.species] for k in range(self.species + 1))
        self._charts: dict[int | None, Matrix] = {}
        self._faces: dict[Support, Face] = {}

    def face(self, support: Support) -> "Face":
        """A game has no face without species."""
        if support not in self._faces:
            reference = support[0] if self.on_simplex else None
            self._faces[support] = Face(self, support, reference, self._chart(reference))
        return self._faces[support]

    def _chart(self, reference: int | None) -> Matrix:
        """[B | r] for y_i' = y_i (r_i - (B y)_i). In a game, y holds the ratios to the `reference` strategy."""
        if reference not in self._charts:
            rows, growth = self.matrix, self.growth
            if reference is not None:
                rows = [[a - b for a, b in zip(row, rows[reference], strict=True)] for row in rows]
                growth = [row[reference] for row in rows]
            augmented = [[*(-entry for entry in row), rate] for row, rate in zip(rows, growth, strict=True)]
            self._charts[reference] = Matrix(self.ring, augmented)
        return self._charts[reference]


@dataclass(frozen=True, eq=False)
class Face:
    """By Cramer's rule. Where the determinant is zero, the face has a continuum of rest points, or none."""

    family: Family
    support: Support
    reference: int | None
    chart: Matrix

    @cached_property
    def residents(self) -> Support:
        return tuple(i for i in self.support if i != self.reference)

    @cached_property
    def outsiders(self) -> Support:
        return tuple(i for i in range(self.family.species) if i not in self.support)

    @property
    def determinant(self) -> Polynomial:
        return self.chart.minor(self.residents, self.residents)

    @cached_property
    def numerators(self) -> dict[int, Polynomial]:
        """Each resident's abundance, times the determinant."""
        rows = self.residents
        return {
            i: self.chart.minor(rows, (*rows[:k], *rows[k + 1 :], self.family.species)) * (-1) ** (len(rows) - 1 - k)
            for k, i in enumerate(rows)
        }

    def rate(self, outsider: int) -> Polynomial:
        """Its growth rate, times the determinant: the Schur complement of the residents."""
        return self.chart.minor((*self.residents, outsider), (*self.residents, self.family.species))

    @property
    def contraction(self) -> Polynomial:
        """Minus the trace of the Jacobian, times the determinant."""
        return self._coefficient(1, self.numerators)

    def hurwitz(self) -> list[Polynomial]:
        """Given a positive determinant and rest point, all eigenvalues decay exactly when these are positive.

        Equal growth rates or a symmetry split the characteristic polynomial, and its factors give far shorter tests.
        """
        ring, size = self.family.ring, len(self.residents)
        if size == 2:
            return [self.contraction]
        if (unit := reduce(lambda left, right: left.gcd(right), self.numerators.values())) == 0:
            return [unit]
        abundances = {i: numerator / unit for i, numerator in self.numerators.items()}
        coefficients = (self._coefficient(order, abundances) for order in range(size + 1))
        _, factors = ring.factors(ring.dot(coefficients, (ring.spare**power for power in range(size, -1, -1))))
        tests = (test for factor, _ in factors for test in _lienard_chipart(ring, factor))
        return [ring.times(test, unit) if degree % 2 else test for test, degree in tests]  # the unit may be negative

    def _coefficient(self, order: int, abundances: dict[int, Polynomial]) -> Polynomial:
        """Of the characteristic polynomial of the Jacobian."""
        ring, blocks = self.family.ring, list(combinations(self.residents, order))
        products = (ring.times(*(abundances[i] for i in block)) for block in blocks)
        return ring.dot((self.chart.minor(block, block) for block in blocks), products)

    @cached_property
    def form(self) -> Matrix:
        """-2 y.A y; in a game, on the moves y that sum to zero. Where it is positive, a Lyapunov function falls."""
        rows, everyone = self.chart.rows, range(self.family.species)
        if self.reference is not None:
            rows = [[entry - row[self.reference] for entry in row] for row in rows]
        return Matrix(self.family.ring, [[rows[i][j] + rows[j][i] for j in everyone] for i in everyone])

    @property
    def is_gradient(self) -> bool:
        """Then the Jacobian's eigenvalues are real, with the signs opposite to those of `form`."""
        matrix, pairs = self.family.matrix, combinations(self.residents, 2)
        if (k := self.reference) is None:
            return all(matrix[i][j] == matrix[j][i] for i, j in pairs)
        return all(
            matrix[i][j] + matrix[j][k] + matrix[k][i] == matrix[j][i] + matrix[k][j] + matrix[i][k] for i, j in pairs
        )


def _lienard_chipart(ring: Ring, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
    """The tests, each with its degree in the roots, for a polynomial in the spare variable that leads with 1 or -1."""
    coefficients = []
    while polynomial != 0:
        coefficients.append(constant := polynomial.subs({len(ring.variables): 0}))
        polynomial = (polynomial - constant) / ring.spare
    monic, degree = dict(enumerate(c * coefficients[-1] for c in reversed(coefficients))), len(coefficients) - 1
    rows = [[monic.get(2 * j - i + 1, ring.zero) for j in range(degree - 1)] for i in range(degree - 1)]
    minors = Matrix(ring, rows).leading_minors(tuple(range(degree - 1)))
    tests = [(monic[order], order) for order in range(degree, 0, -2)]
    return tests + [(minors[size - 1], size * (size + 1) // 2) for size in range(degree - 1, 0, -2)]
