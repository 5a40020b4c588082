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
    x, coupling, column, row = sympy.symbols("x_j J_{ij} c_j r_i")
    whole, fitness, mean = sympy.symbols("S F_i phi")
    mapped = coupling - column
    rate = total(mapped * x / whole, {coupling * x: whole * fitness, column * x: whole * mean})
    steps = (
        Step(
            "With the total concentration S, write the fitness of eq. 2, its mean, and the mean of column j.",
            r"F_i = \sum_j J_{ij} x_j / S, \qquad \phi = \sum_k x_k F_k / S, \qquad c_j = \sum_k J_{kj} x_k / S",
        ),
        Step(
            "The weighted mean of the columns' means and that of the fitnesses are one double sum, term by term.",
            r"\sum_l c_l x_l / S = \sum_{k,l} J_{kl} x_k x_l / S^2 = \phi",
        ),
        Step(
            "So the coefficients of eq. 7, applied to the fractional concentrations, give the rate of eq. 4. They "
            "depend on the state, through c.",
            rf"A_{{ij}} = {latex(mapped)}, \qquad \sum_j A_{{ij}} x_j / S = {latex(rate)}",
            vanishes(rate - (fitness - mean)),
        ),
    )
    return Derivation("every N, at the state where the matrix is made", steps, (((coupling, column, row), mapped),))
