"""How many rest points a replicator has, and all about those of a diagonal payoff matrix."""

from collections import Counter

import sympy

from theory.derivations.record import Derivation, Step, vanishes
from theory.derivations.sums import total
from theory.derivations.vertices import attitudes
from theory.models import Replicator

_SIZES_LISTED = range(1, 6)
_N, _n = sympy.symbols("N n", integer=True, positive=True)
_a, _x, _mean = sympy.symbols("a_i x_i phi", real=True)
_RATE = _a * _x - _mean
"""Of a species, under a diagonal matrix."""


def derive_fixed_point_count() -> Derivation:
    """Its result is the largest count, as a function of N and the number of survivors."""
    a, x, y, weight, first, second = sympy.symbols("a_{ij} x_j y_j w v_x v_y")
    mixed = total(a * (weight * x + (1 - weight) * y), {a * x: first, a * y: second})
    (share,) = sympy.solve(_RATE.subs(_a, -1), _x)
    shares = [share.subs(_mean, level) for level in sympy.solve(_n * share - 1, _mean)]
    count = sum(bool(share.is_positive) for share in shares) * sympy.binomial(_N, _n)
    listed = {N: Counter(len(r.support) for r in Replicator(-sympy.eye(N)).equilibria()) for N in _SIZES_LISTED}
    steps = (
        Step("A state is at rest when the species present have equal fitness. So each of the N vertices always is."),
        Step(
            "Those equations are linear: a mixture of two rest points with the same survivors is a rest point too.",
            r"(A (w x + (1 - w) y))_i = w \, v_x + (1 - w) \, v_y",
            vanishes(mixed - weight * first - (1 - weight) * second),
        ),
        Step("So each set of n survivors has at most one isolated rest point, and there are C(N, n) such sets."),
        Step(
            "A = −I reaches the bound: on a set of any size n, the equations have one solution, and it is positive.",
            rf"x_i = {', '.join(map(sympy.latex, shares))}",
            len(shares) == 1 and shares[0].is_positive,
        ),
        Step(
            f"To check the count, list the rest points of −I exactly, for N = 1 to {_SIZES_LISTED[-1]}.",
            holds=all(listed[N][n] == count.subs({_N: N, _n: n}) for N in listed for n in range(1, N + 1)),
        ),
    )
    return Derivation("every N", steps, (((_N, _n), count),))


def derive_diagonal() -> Derivation:
    """Its result is the number of survivors, as a function of N and of the signs that occur among the entries."""
    (at_rest,) = sympy.solve(_RATE, _x)
    nudge, magnitude = sympy.Symbol("v_i"), sympy.Symbol("m", positive=True)
    shift_of_mean = total((_a * _x**2).diff(_x).subs(_x, at_rest) * nudge, {nudge: 0})
    response = (_x * _RATE).diff(_x) * nudge + (_x * _RATE).diff(_mean) * shift_of_mean
    inward, outward = sympy.cancel(response.subs(_x, at_rest) / nudge), _RATE.subs(_x, 0)

    def stable_sizes(sign: int, signs: tuple[int, ...]) -> set[sympy.Expr]:
        """Of the rest points whose entries have this sign. All N can be present only if no other sign occurs."""
        splits, is_invaded = (rate.subs(_mean, sign * magnitude).is_positive for rate in (inward, outward))
        return {size for size, can in ((sympy.S.One, not is_invaded), (_N, not splits and len(signs) == 1)) if can}

    sizes = {signs: set().union(*(stable_sizes(sign, signs) for sign in signs)) for signs in ((-1,), (-1, 1), (1,))}
    steps = (
        Step(
            "The fitness of species i is u_i = a_i x_i. At rest it equals the mean fitness φ for all present, so their "
            "entries have the sign of φ.",
            rf"x_i = {sympy.latex(at_rest)}",
        ),
        Step(
            "With n present, n − 1 eigenvalues are φ, and the N − n of the absent species are −φ. So a vertex is "
            "stable if its entry is positive, all N together are if every entry is negative, and nothing else is.",
            rf"\lambda_{{\text{{present}}}} = {sympy.latex(inward)}, \qquad "
            rf"\lambda_{{\text{{absent}}}} = {sympy.latex(outward)}",
            inward == _mean == -outward and all(len(found) == 1 for found in sizes.values()),
            cites="Lyapunov's theorem on stability by linearisation",
        ),
        *_diagonal_orbits(at_rest),
    )
    scope = "every N above 1, for entries that are not zero, and interior starts with no tie for the highest fitness"
    return Derivation(scope, steps, tuple(((_N, signs), found.pop()) for signs, found in sizes.items()))


def _diagonal_orbits(at_rest: sympy.Expr) -> tuple[Step, ...]:
    b, y, level = sympy.symbols("a_k x_k v", real=True)
    ratio = _x / y
    change = (ratio.diff(_x) * _x * _RATE + ratio.diff(y) * y * _RATE.subs({_a: b, _x: y})) / ratio
    p = at_rest.subs(_mean, level)
    remainder = total(p * _RATE + _a * (p - _x) ** 2, {_x: 1, 1 / _a: 1 / level, _a * _x**2: _mean})
    return (
        Step(
            "If an entry is positive, let k have the highest fitness. Every x_i / x_k falls, so x_k grows and its lead "
            "u_k (1 − u_i / u_k) stays above a positive constant. All the others die out.",
            r"\frac{d}{dt} \ln \frac{x_i}{x_k} = u_i - u_k",
            vanishes(change - (_a * _x - b * y)),
        ),
        Step(
            "If every entry is negative, there is an interior rest point p. This function is largest at p, rises "
            "everywhere else, and tends to −∞ at the boundary. So p attracts every interior start, and all N survive.",
            r"\frac{d}{dt} \sum_i p_i \ln x_i = - \sum_i a_i (p_i - x_i)^2",
            vanishes(remainder),
            cites="LaSalle's invariance principle",
        ),
    )


def derive_signs_do_not_suffice() -> Derivation:
    """Its result is the stability of the centre, as a function of the gain and the loss."""
    games = {
        (gain, loss): Replicator([[0, -loss, gain], [gain, 0, -loss], [-loss, gain, 0]])
        for gain, loss in ((2, 1), (1, 2))
    }
    labels = {key: game.equilibria()[-1].stability for key, game in games.items()}
    steps = (
        Step(
            "Take two games of rock-paper-scissors, with a gain g and a loss l. Their attitudes have the same signs.",
            r"A = \begin{pmatrix} 0 & -l & g \\ g & 0 & -l \\ -l & g & 0 \end{pmatrix}",
            len({attitudes(game.payoff).applyfunc(sympy.sign) for game in games.values()}) == 1,
        ),
        Step(
            "With g = 2 and l = 1 the centre attracts every interior start.",
            holds=games[2, 1].global_stability().holds is True,
        ),
        Step(
            "With g = 1 and l = 2 it is unstable, and a heteroclinic cycle attracts.",
            holds=labels[1, 2] == "unstable" and games[1, 2].permanence().method == "attracting heteroclinic cycle",
        ),
    )
    return Derivation("N = 3, by example", steps, tuple(labels.items()))
