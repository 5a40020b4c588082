"""The equilibria of pure competition, n_i' = n_i (1 - (kappa n)_i) with positive kappa."""

from collections.abc import Callable

import sympy
from sympy import KroneckerDelta, Rational, Sum, latex, oo

from theory.derivations.feasibility import derive_feasibility, feasibility_probability
from theory.derivations.record import Derivation, Step, vanishes
from theory.derivations.sums import total
from theory.equilibria import Stability
from theory.models import LotkaVolterra

_M = sympy.Symbol("M", integer=True, positive=True)
_kappa, _n = sympy.IndexedBase("kappa", positive=True), sympy.IndexedBase("n")
_i, _j, _k, _l = sympy.symbols("i j k l", integer=True)
_SIZES_SUMMED = range(1, 8)
_LINEARISATION = "Lyapunov's theorem on stability by linearisation"


def derive_equilibrium_count() -> Derivation:
    """Its result is the mean number of positive equilibria, the origin apart, as a function of M."""
    size = sympy.Symbol("k", integer=True, nonnegative=True)
    term = sympy.binomial(_M, size) * feasibility_probability(size)
    count = sympy.simplify(Sum(term, (size, 0, _M)).doit()) - term.subs(size, 0)
    each = derive_feasibility()
    step = Step(
        "Every set of k species is such a system, and expectations add. Sum over the sets that are not empty. The "
        f"closed form is checked against the plain sum for M = 1 to {_SIZES_SUMMED[-1]}.",
        rf"\sum_{{k=1}}^M \binom{{M}}{{k}} 2^{{1-k}} = {latex(count)}",
        all(count.subs(_M, M) == sum(term.subs({_M: M, size: k}) for k in range(1, M + 1)) for M in _SIZES_SUMMED),
        cites="the binomial theorem",
    )
    return Derivation(each.scope, (*each.steps, step), (((_M,), count),))


def derive_density_bound() -> Derivation:
    """Its result is the bound on the total density, as a function of the least and the largest entry."""
    least, largest, excess, density, crowding, everyone = sympy.symbols(
        "kappa_min kappa_max e_j n_j E N", positive=True
    )
    felt = total((least + excess) * density, {density: everyone, excess * density: crowding})
    (bound,) = sympy.solve(felt.subs(crowding, 0) - 1, everyone)
    steps = (
        Step(
            "Every entry exceeds the least one, so every species feels more competition than that entry times the "
            "total N.",
            r"(\kappa n)_i > \kappa_{\min} N",
            bool((felt - least * everyone).is_positive),
        ),
        Step("At an equilibrium, a species that is present feels exactly 1.", rf"N < {latex(bound)}"),
        Step(
            "Above that total every species declines, so no orbit diverges either.",
            r"N' < N (1 - \kappa_{\min} N)",
            bool(sympy.expand(1 - felt.subs(everyone, bound + excess)).is_negative),
            cites="the comparison theorem for differential inequalities",
        ),
    )
    return Derivation("every M, for entries above a positive κ_min", steps, (((least, largest), bound),))


def derive_origin_instability() -> Derivation:
    """Its result is the eigenvalue at the origin."""
    jacobian = _jacobian(lambda index: sympy.S.Zero)
    step = Step(
        "Differentiate the equations, and set all densities to zero. Every eigenvalue is 1.",
        rf"\frac{{\partial n'_i}}{{\partial n_k}} = {latex(jacobian)}",
        vanishes(jacobian - KroneckerDelta(_i, _k)),
        cites=_LINEARISATION,
    )
    return Derivation("every M, for any matrix", (step,), (((), jacobian.subs(_k, _i)),))


def derive_lone_stability() -> Derivation:
    """Its result is the probability as a function of M."""
    jacobian = _jacobian(lambda index: KroneckerDelta(index, _j) / _kappa[_j, _j])
    rare, own = jacobian.subs(KroneckerDelta(_i, _j), 0), jacobian.subs({_i: _j, _k: _j})
    rate, level = 1 - _kappa[_i, _j] / _kappa[_j, _j], sympy.Symbol("u", positive=True)
    probability = sympy.simplify(sympy.integrate(level ** (_M - 1), (level, 0, 1)))
    steps = (
        Step(
            "Where species j is alone, the Jacobian is triangular. Its eigenvalues are −1, and one for each invader i.",
            latex(rate),
            vanishes(own + 1) and vanishes(rare - rate * KroneckerDelta(_i, _k)),
            cites=_LINEARISATION,
        ),
        Step(
            "So it is stable when its own entry is the least in its column. The chance u that an entry exceeds that "
            "one is uniform on (0, 1), whatever the continuous law. As they must, the chances of the M entries to be "
            "the least add up to 1.",
            rf"P = \int_0^1 u^{{M-1}} \, du = {latex(probability)}",
            vanishes(_M * probability - 1),
            cites="the probability integral transform",
        ),
    )
    return Derivation(
        "every M, for independent positive entries from one continuous law", steps, (((_M,), probability),)
    )


def derive_symmetric_saddle() -> Derivation:
    """Its result is the stability of the positive equilibrium of one symmetric matrix."""
    kappa = sympy.Matrix([[1, 2], [2, 1]])
    record = LotkaVolterra.competitive(kappa).equilibria()[-1]
    eigenvalues = sorted((-sympy.diag(*record.point) * kappa).eigenvals())
    step = Step(
        "This symmetric matrix has a positive equilibrium, and it is a saddle.",
        rf"\kappa = {latex(kappa)}, \qquad n = {latex(record.point)}, \qquad "
        rf"\text{{eigenvalues }} {latex(tuple(eigenvalues))}",
        kappa.is_symmetric() and record.support == (0, 1) and bool(eigenvalues[-1] > 0),
        cites=_LINEARISATION,
    )
    return Derivation("M = 2", (step,), (((), record.stability),))


def derive_no_stable_equilibrium() -> Derivation:
    """Its result is the number of equilibria that are not unstable."""
    weak, strong = Rational(4, 5), Rational(13, 10)
    kappa = sympy.Matrix([[1, weak, strong], [strong, 1, weak], [weak, strong, 1]])
    labels = [record.stability for record in LotkaVolterra.competitive(kappa).equilibria()]
    step = Step(
        f"Three species that compete in a ring have {len(labels)} equilibria, each unstable by exact tests.",
        rf"\kappa = {latex(kappa)}",
        set(labels) == {"unstable"},
    )
    return Derivation("M = 3, by example", (step,), (((), len(labels) - labels.count(Stability.UNSTABLE)),))


def derive_endless_cycle(threshold: float) -> Derivation:
    """Its result is whether one orbit of one system comes to rest."""
    densities = sympy.Matrix(sympy.symbols("n_1:4", positive=True))
    kappa = sympy.Matrix(3, 3, lambda i, j: 1 + Rational((j - i + 1) % 3 - 1, 2))
    speeds, everyone = sympy.diag(*densities) * (sympy.ones(3, 1) - kappa * densities), sum(densities)
    invariant, start = sympy.prod(densities) / everyone**3, (Rational(1, 2), Rational(1, 4), Rational(1, 4))
    level, records = sympy.prod(start), LotkaVolterra.competitive(kappa).equilibria()
    levels_at_rest = {sympy.prod(record.point) for record in records}
    steps = (
        Step(
            "In this ring of competitors a total N of 1 stays 1, and the product of the shares is conserved.",
            rf"\kappa = {latex(kappa)}, \qquad N' = N (1 - N), \qquad (n_1 n_2 n_3 / N^3)' = 0",
            vanishes(speeds.dot(invariant.diff(densities))) and vanishes(sum(speeds) - everyone * (1 - everyone)),
        ),
        Step(
            "The product at this start is that of no equilibrium, so the orbit tends to none.",
            rf"n(0) = {latex(start)}, \qquad {latex(level)} \notin {latex(sympy.FiniteSet(*levels_at_rest))}",
            sum(start) == 1 and level not in levels_at_rest and not any(record.dimension for record in records),
        ),
        Step(
            f"Two densities have a product of 1/4 at most, so the third never meets the threshold of {threshold:g}.",
            rf"n_i \geq {latex(4 * level)}",
            4 * level > threshold,
            cites="the inequality of arithmetic and geometric means",
        ),
    )
    return Derivation("M = 3, by example", steps, (((), level in levels_at_rest),))


def derive_rescaling() -> Derivation:
    """Its result is the time τ and the factor g in m(t) = g n(τ), as a function of t, κ_0 and n_max.

    The system of m has the entries κ_0 κ and the start n_max n(0), and that of n has κ and n(0).
    """
    time, centre, reach, rise = sympy.symbols("t kappa_0 n_max u", positive=True)
    constant, weight, density, felt = sympy.symbols("alpha beta n F")
    growth = constant + weight * sympy.exp(time)
    at_start = (growth.subs(time, 0) - 1, growth.diff(time).subs(time, 0) - centre * reach)
    growth = growth.subs(sympy.solve(at_start, (constant, weight)))
    clock = sympy.log(growth)
    pace = clock.diff(time)
    factor = sympy.factor(pace / centre)
    speed = factor.diff(time) * density + factor * pace * density * (1 - felt)
    steps = (
        Step(
            "Let n solve eq. 2 with the matrix κ. Rescale its time, and all its densities by one factor.",
            rf"m(t) = g(t) \, n(\tau(t)), \qquad e^\tau = {latex(growth)}, \qquad g = {latex(factor)}",
        ),
        Step(
            "Then m solves eq. 2 with the matrix κ_0 κ, from the start n_max n(0), so it is that system's orbit.",
            r"m'_i = m_i \left( 1 - \kappa_0 (\kappa m)_i \right)",
            vanishes(speed - factor * density * (1 - centre * factor * felt))
            and vanishes(clock.subs(time, 0))
            and vanishes(factor.subs(time, 0) - reach),
            cites="the Picard–Lindelöf theorem",
        ),
        Step(
            "The time τ rises from 0 without bound, and g tends to 1/κ_0. So the frequencies trace the same path, and "
            "the same species survive.",
            holds=sympy.factor(pace.subs(sympy.exp(time), 1 + rise)).is_positive
            and vanishes(sympy.limit(factor.subs(sympy.exp(time), rise), rise, oo) - 1 / centre),
        ),
    )
    scope = "every M and every matrix, with no threshold"
    return Derivation(scope, steps, (((time, centre, reach), (clock, factor)),))


def _jacobian(density: Callable[[sympy.Symbol], sympy.Expr]) -> sympy.Expr:
    """For any M, at the state whose densities are this function of the index."""
    speed = _n[_i] * (1 - Sum(_kappa[_i, _l] * _n[_l], (_l, -oo, oo)))
    return speed.diff(_n[_k]).xreplace({_n[index]: density(index) for index in (_i, _l)}).doit()
