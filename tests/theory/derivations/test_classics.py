import math

import mpmath
import pytest
import sympy
from scipy import stats

import theory


def test_may_bound_takes_numbers_and_symbols():
    n, c, rho, d = sympy.symbols("n C rho d", positive=True)
    assert theory.may_bound(100, connectance=0.25) == sympy.Rational(1, 5)
    assert theory.may_bound(n, connectance=c, correlation=rho, regulation=d) == d / (sympy.sqrt(n * c) * (1 + rho))
    assert theory.may_bound(9, correlation=-1) == theory.cavity_bound(-1) == sympy.oo


@pytest.mark.parametrize("species", [1, 2, 7, 40])
def test_the_laws_of_survivors_are_distributions(species):
    binomial, zero_sum = theory.binomial_survivors(species), theory.zero_sum_survivors(species)
    assert sum(binomial) == sum(zero_sum) == 1
    assert list(map(float, binomial)) == pytest.approx(stats.binom(species, 0.5).pmf(range(species + 1)))
    assert not any(zero_sum[::2])


def test_a_quarter_of_the_zero_sum_games_of_three_strategies_are_cyclic():
    assert theory.zero_sum_survivors(3) == (0, sympy.Rational(3, 4), 0, sympy.Rational(1, 4))


@pytest.mark.parametrize(("sigma", "gamma", "share"), [(0.8, 0, 0.794), (0.5, 1, 0.844), (1.5, -0.5, 0.685)])
def test_known_shares_of_survivors(sigma, gamma, share):
    assert theory.cavity_solution(4, sigma, gamma).surviving_share == pytest.approx(share, abs=5e-4)


@pytest.mark.parametrize(("mu", "sigma", "gamma"), [(4, 0.8, 0), (-0.3, 0.3, 1), (1, 1.5, -0.5), (0, 30, -1)])
def test_the_cavity_solution_is_self_consistent(mu, sigma, gamma):
    solution = theory.cavity_solution(mu, sigma, gamma)
    law = stats.norm(solution.location, solution.scale)
    first, second = (law.expect(lambda x, k=k: x**k, lb=0, ub=law.isf(1e-20)) for k in (1, 2))
    regulation = (1 + math.sqrt(1 - 4 * gamma * sigma**2 * law.sf(0))) / 2
    assert (solution.surviving_share, solution.mean_abundance) == pytest.approx((law.sf(0), first))
    assert regulation * solution.location == pytest.approx(1 - mu * first)
    assert regulation * solution.scale == pytest.approx(sigma * math.sqrt(second))


@pytest.mark.parametrize("gamma", [-0.9, 0, "1/3", 1])
def test_half_survive_on_the_stability_line(gamma):
    solution = theory.cavity_solution(4, theory.cavity_bound(gamma), gamma)
    assert (solution.surviving_share, solution.mean_abundance) == pytest.approx((0.5, 0.25))


def test_extreme_spreads_reach_their_limits():
    assert theory.cavity_solution(4, 1e-100, 1).mean_abundance == pytest.approx(1 / 5)
    assert theory.cavity_solution(4, 1e100, -1).mean_abundance == pytest.approx(1 / (4 + math.pi))


def test_the_precision_of_mpmath_does_not_matter():
    with mpmath.workprec(8):
        coarse = theory.cavity_solution(4, 0.8)
    assert coarse == theory.cavity_solution(4, 0.8)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: theory.may_bound(0), "species is 0; give a whole number"),
        (lambda: theory.may_bound(9, connectance=0), "connectance is 0; give a number above 0 and at most 1"),
        (lambda: theory.may_bound(9, correlation=-2), "correlation is -2; give a number of at least -1"),
        (lambda: theory.may_bound(9, regulation=-1), "regulation is -1; give a number above 0$"),
        (lambda: theory.binomial_survivors(2.5), "species is 2.5; give a whole number"),
        (lambda: theory.zero_sum_survivors(sympy.Symbol("n")), "species is n; give a whole number, 1 or more$"),
        (lambda: theory.cavity_bound(1.1), "gamma is 1.1; give a number"),
        (lambda: theory.cavity_solution(math.nan, 1), "mu is nan; give a finite"),
        (lambda: theory.cavity_solution(4, 0), "sigma is 0; give a number"),
        (lambda: theory.cavity_solution(4, sympy.Symbol("s")), "sigma is s; give a number"),
        (lambda: theory.cavity_solution(4, 0.8, 1), r"beyond the stability line.*give at most .* 0\.707107"),
        (lambda: theory.cavity_solution(-1, 0.1), "grow without bound; give more than -1"),
        (lambda: theory.cavity_solution(0, sympy.sqrt(2)), "grow without bound; give more than 0"),
    ],
)
def test_bad_arguments_name_their_cause_and_remedy(call, message):
    with pytest.raises(ValueError, match=message):
        call()
