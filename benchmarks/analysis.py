"""Exact analysis beside a plain sympy loop, and the time of a whole analysis by size.

Both must give the same answer before its ratio is printed. A matrix file and a growth file, given as
arguments, replace the random 11-species model.
"""

import sys
import time
from itertools import combinations

import numpy as np
import sympy

import crosscheck
import numerics
import theory

RANDOM = np.random.default_rng(0)


def timed(function, *arguments):
    began = time.perf_counter()
    return function(*arguments), time.perf_counter() - began


def community(species: int, strength: float) -> theory.LotkaVolterra:
    return theory.LotkaVolterra(1, np.round(-np.eye(species) - strength * RANDOM.random((species, species)), 5))


def sympy_loop(model: theory.LotkaVolterra) -> list[tuple[int, ...]]:
    """The supports only: it does not go on to their stability."""
    found: list[tuple[int, ...]] = [()]
    for size in range(1, len(model.growth) + 1):
        for support in combinations(range(len(model.growth)), size):
            block = model.interactions.extract(list(support), list(support))
            if min(block.solve(-sympy.Matrix([model.growth[i] for i in support]))) > 0:
                found.append(support)
    return found


def beside_sympy(model: theory.LotkaVolterra) -> None:
    supports, peer = timed(sympy_loop, model)
    records, ours = timed(theory.LotkaVolterra(model.growth, model.interactions).equilibria)
    assert supports == [record.support for record in records]
    print(f"{len(records)} equilibria: sympy loop {peer:.2f} s, theory {ours:.2f} s, ratio {peer / ours:.0f}")


def whole_analysis(name: str, model) -> None:
    analysis, seconds = timed(crosscheck.analyze, model)
    assert analysis.agreement
    print(f"analyze, {name}: {seconds:.1f} s, {len(analysis.equilibria)} equilibria, complete: {analysis.complete}")


if __name__ == "__main__":
    eleven = crosscheck.read_model(sys.argv[1], growth=sys.argv[2]).model if sys.argv[1:] else community(11, 2)
    crosscheck.analyze(theory.Replicator([[0]]))  # compiles the integrator
    beside_sympy(eleven)
    whole_analysis("11 species", eleven)
    whole_analysis("16 strategies, 17-digit entries", theory.Replicator(RANDOM.random((16, 16))))
    whole_analysis("16 species, every support feasible", community(16, 0.03))
    whole_analysis("18 strategies, 17-digit entries", theory.Replicator(RANDOM.random((18, 18))))
    whole_analysis("50 species", community(50, 0.4))
    whole_analysis("50 strategies", theory.Replicator(RANDOM.random((50, 50))))
    selection, seconds = timed(numerics.invader_selection, RANDOM.random(10**6))
    print(f"selection rule, a million species: {seconds:.3f} s, {selection.survivors} survivors")
