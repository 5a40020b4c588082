"""The identities of Kärenlampi's evolving ecosystems."""

import sympy
from sympy import latex

from theory.derivations.record import Derivation, Step, vanishes
from theory.derivations.sums import total


def derive_symmetry_measure() -> Derivation:
    """Its result is the limit of Σ((J_ij − J_ji)/2)² / ΣJ_ij², as a function of Γ."""
    gamma, z, w = sympy.symbols("Gamma Z_{ij} Z_{ji}")
    forward, backward = z, gamma * z + sympy.sqrt(1 - gamma**2) * w
    moments = {z**2: 1, w**2: 1, z * w: 0}
    skew, squares = 2 * ((forward - backward) / 2) ** 2, forward**2 + backward**2
    mean_skew, mean_squares = total(skew, moments), total(squares, moments)
    share = sympy.factor(mean_skew / mean_squares)
    steps = (
        Step(
            "By eq. 1, a link has these two couplings, where the Z are independent with mean 0 and variance 1.",
            rf"J_{{ij}} = {latex(forward)}, \qquad J_{{ji}} = {latex(backward)}",
        ),
        Step(
            "A vacancy adds nothing to either sum of eq. 5. On average a link adds the following to the squares of "
            "the antisymmetric part, and 2 to the squares of all couplings.",
            latex(mean_skew),
            vanishes(mean_squares - 2),
        ),
        Step(
            "Links are independent, so by the law of large numbers the ratio of the sums tends to that of the means, "
            "and eq. 5 tends to Γ.",
            rf"1 - 2 \left( {latex(share)} \right) = \Gamma",
            vanishes(1 - 2 * share - gamma),
            cites="the strong law of large numbers",
        ),
        Step(
            "At Γ = ±1 each link has that ratio, so one link is enough.",
            holds=all(vanishes((skew - share * squares).subs(gamma, end)) for end in (-1, 1)),
        ),
    )
    return Derivation(
        "before selection, as the number of links grows; at Γ = ±1, any number", steps, (((gamma,), share),)
    )


def derive_lotka_volterra_map() -> Derivation:
    """Its result is the mapped coefficient, as a function of J_ij and of the weighted means of its column and row."""
    share, coupling, column, row, fitness, mean, by_column, by_row = sympy.symbols("s_j J_{ij} c_j r_i F_i phi u v")
    trial = coupling + by_column * column + by_row * row
    rate = total(trial * share, {coupling * share: fitness, column * share: mean, share: 1}).subs(row, fitness)
    (weights,) = sympy.solve(sympy.Poly(rate - (fitness - mean), fitness, mean).coeffs(), by_column, by_row, dict=True)
    mapped = trial.subs(weights)
    size = sympy.Symbol("N", integer=True, positive=True)
    matrix, shares = sympy.MatrixSymbol("J", size, size), sympy.MatrixSymbol("s", size, 1)
    steps = (
        Step(
            "With the fractional concentrations s, write the fitness of eq. 2, its mean, and the weighted means of "
            "column j and row i.",
            r"F = J s, \qquad \phi = s^T F, \qquad c = J^T s, \qquad r = F",
        ),
        Step(
            "The weighted mean of the columns' means is that of the fitnesses.",
            r"c^T s = \phi",
            ((matrix.T * shares).T * shares - shares.T * (matrix * shares)).doit().is_ZeroMatrix,
        ),
        Step(
            "Ask which multiples of these means must be added to J to give the rates of eq. 4. The one solution is "
            "eq. 7. It depends on the state, through c.",
            rf"A_{{ij}} = {latex(mapped)}, \qquad \sum_j A_{{ij}} s_j = F_i - \phi",
        ),
        Step(
            "To check it, write out both sides for three species, with every coupling and concentration a symbol.",
            holds=_gives_the_rates(sympy.Lambda((coupling, column, row), mapped)),
        ),
    )
    return Derivation("every N, at the state where the matrix is made", steps, (((coupling, column, row), mapped),))


def _gives_the_rates(mapped: sympy.Lambda) -> bool:
    matrix, (first, second) = sympy.Matrix(3, 3, sympy.symbols("J:9")), sympy.symbols("s:2")
    shares = sympy.Matrix([first, second, 1 - first - second])
    fitness, columns = matrix * shares, matrix.T * shares
    rates = sympy.Matrix(3, 3, lambda i, j: mapped(matrix[i, j], columns[j], fitness[i])) * shares
    return all(sympy.expand(rates[i] - fitness[i] + shares.dot(fitness)) == 0 for i in range(3))
