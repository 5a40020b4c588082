"""How often `global_stability()` leaves its question open, and whether simulation ever contradicts a yes.

python benchmarks/certificates.py [SYSTEMS]
"""

import sys
from collections import Counter

import numpy as np

import numerics
import theory

SIZES = (3, 4, 5, 8)
STARTS = 4


def gaussian_game(random: np.random.Generator, species: int) -> theory.Replicator:
    return theory.Replicator(random.normal(size=(species, species)).round(4))


def competitive(random: np.random.Generator, species: int) -> theory.LotkaVolterra:
    """Every growth rate and self-limitation is 1, and the other entries are uniform on (0, 1.5)."""
    kappa = random.uniform(0, 1.5, (species, species)).round(4)
    np.fill_diagonal(kappa, 1)
    return theory.LotkaVolterra.competitive(kappa)


def unequal_growth(random: np.random.Generator, species: int) -> theory.LotkaVolterra:
    """The same, with each species' rates multiplied by a factor that is uniform on (0.5, 1.5)."""
    growth = random.uniform(0.5, 1.5, species).round(2)
    interactions = np.array(competitive(random, species).interactions, dtype=float)
    return theory.LotkaVolterra(growth, (growth[:, None] * interactions).round(6))


def answer(model: theory.Replicator | theory.LotkaVolterra) -> tuple[str, tuple[int, ...] | None]:
    """And the support at which random starts must then come to rest."""
    every, almost = model.global_stability(), model.global_stability(almost=True)
    if almost.holds:
        return {True: "yes", False: "no, but almost", None: "open"}[every.holds], almost.supports[0]
    return "open" if every.holds is None else "no", None


def fates(model: theory.Replicator | theory.LotkaVolterra) -> set[tuple[str, tuple[int, ...]]]:
    if isinstance(model, theory.Replicator):
        twin = numerics.Replicator(model.payoff.tolist())
    else:
        twin = numerics.LotkaVolterra(model.growth, model.interactions.tolist())
    return {(attractor.kind, attractor.support) for attractor in twin.attractors(STARTS)}


def row(draw, species: int, systems: int) -> str:
    random, counts = np.random.default_rng(species), Counter()
    for _ in range(systems):
        model = draw(random, species)
        word, support = answer(model)
        counts[word] += 1
        if support is not None:
            counts["simulation differs"] += bool(fates(model) - {("equilibrium", support), ("not settled", ())})
    shares = ", ".join(f"{word} {counts[word] / systems:.1%}" for word in ("open", "yes", "no, but almost", "no"))
    return f"{draw.__name__}, {species} species: {shares}; simulation differs in {counts['simulation differs']}"


if __name__ == "__main__":
    for family in (gaussian_game, competitive, unequal_growth):
        for size in SIZES:
            print(row(family, size, int(sys.argv[1]) if sys.argv[1:] else 200), flush=True)
