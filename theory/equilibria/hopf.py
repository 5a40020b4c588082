"""The first Lyapunov coefficient, which decides a rest point whose only neutral eigenvalues are one pair ±iω.

Numbers are polynomials in s = iω, reduced by s² + ω². That square is rational, so the arithmetic is exact.
"""

from flint import fmpq, fmpq_mat, fmpq_poly

from theory.algebra import Vector, column, diagonal, mirrored

Complex = list[fmpq_poly]

_S = fmpq_poly([0, 1])


def first_lyapunov_coefficient(interactions: fmpq_mat, point: Vector) -> fmpq | None:
    """A positive multiple of it, for z' = J z + z * (M z), where no eigenvalue grows; None unless there is one pair."""
    jacobian, one = diagonal(point) * interactions, diagonal([fmpq(1)] * len(point))
    characteristic = jacobian.charpoly()
    pair = characteristic.gcd(mirrored(characteristic))
    if pair.degree() != 2 or not pair[0]:
        return None

    def quadratic(u: Complex, v: Complex) -> Complex:
        terms = zip(u, _applied(interactions, v), v, _applied(interactions, u), strict=True)
        return [(a * b + c * d) % pair for a, b, c, d in terms]

    right, left = _eigenvector(jacobian, pair[0]), _eigenvector(jacobian.transpose(), pair[0])
    conjugate = [mirrored(entry) for entry in right]
    shift = _applied(-jacobian.inv(), quadratic(right, conjugate))
    # (2s - J)^-1 is (2s + J) (-4ω² - J²)^-1.
    partial = _applied((one * (-4 * pair[0]) - jacobian * jacobian).inv(), quadratic(right, right))
    overtone = [(2 * _S * a + b) % pair for a, b in zip(partial, _applied(jacobian, partial), strict=True)]
    resonant = [2 * a + b for a, b in zip(quadratic(right, shift), quadratic(conjugate, overtone), strict=True)]
    return (_product(left, resonant) * mirrored(_product(left, right)) % pair)[0]


def _eigenvector(matrix: fmpq_mat, squared_frequency: fmpq) -> Complex:
    """J u + s u, for a u in the plane of the pair."""
    size = matrix.nrows()
    space, _ = (matrix * matrix + diagonal([squared_frequency] * size)).numer_denom()[0].nullspace()
    inside = [fmpq(space[i, 0]) for i in range(size)]
    return [fmpq_poly([a, b]) for a, b in zip((matrix * column(inside)).entries(), inside, strict=True)]


def _applied(matrix: fmpq_mat, vector: Complex) -> Complex:
    return [fmpq_poly(row) for row in (matrix * fmpq_mat([[entry[0], entry[1]] for entry in vector])).tolist()]


def _product(left: Complex, right: Complex) -> fmpq_poly:
    return sum((a * b for a, b in zip(left, right, strict=True)), fmpq_poly())
