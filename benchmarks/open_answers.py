"""How often a question is left open: global stability, the label of an equilibrium, and the fate of an orbit.

python benchmarks/open_answers.py [stability] [labels] [fates] [--games FILE]

FILE has more games of three strategies to label, as nine payoffs to a line.
"""

import argparse
from collections import Counter
from fractions import Fraction
from itertools import permutations, product

import numpy as np

import numerics
import theory

SIZES = (3, 4, 5, 8)
SYSTEMS = 200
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


def row(draw, species: int) -> str:
    random, counts = np.random.default_rng(species), Counter()
    for _ in range(SYSTEMS):
        model = draw(random, species)
        word, support = answer(model)
        counts[word] += 1
        if support is not None:
            counts["simulation differs"] += bool(fates(model) - {("equilibrium", support), ("not settled", ())})
    shares = ", ".join(f"{word} {counts[word] / SYSTEMS:.1%}" for word in ("open", "yes", "no, but almost", "no"))
    return f"{draw.__name__}, {species} species: {shares}; simulation differs in {counts['simulation differs']}"


def stability() -> None:
    for family in (gaussian_game, competitive, unequal_growth):
        for size in SIZES:
            print(row(family, size), flush=True)


def small_games() -> list[np.ndarray]:
    """Every game of three strategies with a zero diagonal and payoffs from -2 to 2, up to relabelling."""
    games = (np.array([[0, a, b], [c, 0, d], [e, f, 0]]) for a, b, c, d, e, f in product(range(-2, 3), repeat=6))
    return list({min(game[np.ix_(p, p)].tobytes() for p in permutations(range(3))): game for game in games}.values())


def labels(name: str, games) -> None:
    models = [theory.Replicator(game) for game in games]
    records = [record for model in models for record in model.equilibria()]
    unlabelled = sum(any(piece.stability == "undetermined" for piece in r.parts or [r]) for r in records)
    print(
        f"{name}: {len(models)} games, {len(records)} records, {sum(bool(r.parts) for r in records)} labelled in "
        f"parts, {unlabelled} left open; global stability open in "
        f"{sum(model.global_stability().holds is None for model in models)}"
    )


def unsettled(model: numerics.Replicator | numerics.LotkaVolterra, starts: int) -> float:
    return sum(attractor.share.value for attractor in model.attractors(starts) if attractor.kind == "not settled")


def slow_orbits() -> None:
    random, shares = np.random.default_rng(0), []
    for _ in range(45):
        payoff = random.integers(-2, 3, [random.integers(3, 6)] * 2)
        interactions = random.integers(-2, 3, [random.integers(2, 5)] * 2)
        shares.append(unsettled(numerics.Replicator(payoff), 8))
        shares.append(unsettled(numerics.LotkaVolterra(random.integers(-2, 3, len(interactions)), interactions), 8))
    print(f"small systems: most starts are not settled in {sum(np.greater(shares, 0.5))} of {len(shares)} systems")
    for shift in (Fraction(1, 100), Fraction(1, 20)):
        kappa = np.array([[2, 5, 0.5], [0.5, 1, Fraction(71, 48) + shift], [1, 0.5, 1]], dtype=float)
        print(f"Hofbauer and So, 71/48 + {shift}:", numerics.LotkaVolterra(kappa.sum(axis=1), -kappa).attractors(50))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["stability", "labels", "fates"])
    parser.add_argument("--games")
    arguments = parser.parse_args()
    if "stability" in arguments.parts:
        stability()
    if "labels" in arguments.parts:
        labels("payoffs from -2 to 2", small_games())
    if arguments.games:
        labels(arguments.games, np.loadtxt(arguments.games, ndmin=2).reshape(-1, 3, 3))
    if "fates" in arguments.parts:
        slow_orbits()
