"""How many rest points a replicator has, and all about those of a diagonal payoff matrix."""

from collections import Counter

import sympy

from theory.derivations.record import Derivation, Step, vanishes
from theory.derivations.sums import total
from theory.models import Replicator

_SIZES = range(1, 8)


def derive_fixed_point_count() -> Derivation:
    """Its result is the largest count, as a function of N and the number of survivors."""
    a, x, y, weight, first, second = sympy.symbols("a_{ij} x_j y_j w v_x v_y")
    mixed = total(a * (weight * x + (1 - weight) * y), {a * x: first, a * y: second})
    counts = {size: Counter(len(r.support) for r in Replicator(-sympy.eye(size)).equilibria()) for size in _SIZES}
    results = tuple(((size, survivors), count) for size in _SIZES for survivors, count in counts[size].items())
    steps = (
        Step("A state is at rest when the species present have equal fitness. So each of the N vertices always is."),
        Step(
            "Those equations are linear: a mixture of two rest points with the same survivors is a rest point too.",
            r"(A (w x + (1 - w) y))_i = w \, v_x + (1 - w) \, v_y",
            vanishes(mixed - weight * first - (1 - weight) * second),
        ),
        Step("So each set of n survivors has at most one isolated rest point, and there are C(N, n) such sets."),
        Step(
            f"The bound is reached by A = −I, whose rest points are listed exactly for N = 1 to {_SIZES[-1]}.",
            holds=all(count == sympy.binomial(*arguments) for arguments, count in results),
        ),
    )
    return Derivation("every N", steps, results)


def derive_diagonal() -> Derivation:
    a, x, p, mean, other = sympy.symbols("a_i x_i p_i phi u_j", real=True)
    (at_rest,) = sympy.solve(a * x - mean, x)
    entropy_term = sympy.factor((p - x) * (a * x - a * p))
    steps = (
        Step(
            "The fitness of species i is u_i = a_i x_i. At rest it equals the mean fitness φ for all present, "
            "so their entries have one sign, and an absent species grows at −φ.",
            rf"x_i = {sympy.latex(at_rest)}",
            sympy.ask(sympy.Q.positive(at_rest), sympy.Q.negative(a) & sympy.Q.negative(mean)) is True
            and sympy.ask(sympy.Q.negative(at_rest), sympy.Q.negative(a) & sympy.Q.positive(mean)) is True,
        ),
        Step(
            "So a vertex is stable if its entry is positive, and a rest point with negative entries can be invaded by "
            "any absent species."
        ),
        Step(
            "The ratio of two species' fitnesses follows their difference. So the species with the highest positive u "
            "keeps its lead, and ends alone: rest points with several positive entries are unstable, and one species "
            "survives.",
            r"\frac{d}{dt} \ln \left| \frac{u_i}{u_j} \right| = u_i - u_j",
            vanishes(sympy.log(a * x).diff(x) * x * (a * x - mean) - (other - mean) - (a * x - other)),
        ),
        Step(
            "If every entry is negative, there is an interior rest point p. It attracts every interior start, so all "
            "N survive.",
            r"\frac{d}{dt} \sum_i p_i \ln x_i = - \sum_i a_i (p_i - x_i)^2",
            vanishes(entropy_term + a * (p - x) ** 2),
        ),
    )
    return Derivation("every N, for entries that are not zero, and starts with no tie for the highest fitness", steps)


def derive_signs_do_not_suffice() -> Derivation:
    """Its result is the stability of the centre, as a function of the gain and the loss."""
    games = {
        (gain, loss): Replicator([[0, -loss, gain], [gain, 0, -loss], [-loss, gain, 0]])
        for gain, loss in ((2, 1), (1, 2))
    }
    labels = {key: game.equilibria()[-1].stability for key, game in games.items()}
    steps = (
        Step(
            "Take rock-paper-scissors with a gain g and a loss l. The signs of its attitudes do not depend on their "
            "sizes.",
            r"A = \begin{pmatrix} 0 & -l & g \\ g & 0 & -l \\ -l & g & 0 \end{pmatrix}",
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
