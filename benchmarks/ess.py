"""`Replicator.ess()` beside pyfracessa, in CPU time. Both must give the same count before a ratio is printed.

python benchmarks/ess.py [random] [large] [circulant]
"""

import sys
import time

import numpy as np
import pyfracessa

import theory

RANDOM_GAMES = 5
RECORD_GAMES = {
    18: (1152, [8, 7, 5, 5, 5, 5, 7, 8, -1]),
    19: (1444, [13, 31, 31, 27, 31, 27, 13, 13, 27]),
    20: (2560, [13, 13, 13, 8, 8, 8, 13, 13, 13, -1]),
    21: (4410, [15, 15, 7, 15, 15, 7, 7, 15, 7, 15]),
    22: (5632, [2, 2, 4, 4, 5, 5, 4, 4, 2, 2, -1]),
    23: (2507, [27478, 22664, 10976, 25676, 18552, 18552, 25676, 10976, 22664, 27478, 17939]),
    24: (15120, [15, 15, 7, 15, 15, 7, 15, 7, 7, 15, 15, 7]),
}
"""By size: the number of ESS, and the payoff at each distance round the circle, as FracESSA's test games give them."""


def timed(function, *arguments):
    began = time.process_time()
    return function(*arguments), time.process_time() - began


def ours(payoff: list[list[int]]) -> tuple[int, float]:
    """From the list of numbers to the finished records."""
    return timed(lambda: len(theory.Replicator(payoff).ess()))


def peer(size: int, values) -> tuple[int, float]:
    result, seconds = timed(pyfracessa.run, "safe", pyfracessa.Matrix(1, f"{size}#" + ",".join(map(str, values))))
    return result["ess_count"], seconds


def symmetric_game(size: int, seed: int) -> np.ndarray:
    upper = np.triu(np.random.default_rng(seed).integers(-99, 100, (size, size)))
    return upper + np.triu(upper, 1).T


def compare(name: str, payoff: list[list[int]], values, expected: int | None = None) -> tuple[float, float]:
    (count, seconds), (peer_count, peer_seconds) = ours(payoff), peer(len(payoff), values)
    assert count == peer_count == (expected or count)
    print(
        f"{name}: {count} ESS, theory {seconds:.3f} s, pyfracessa {peer_seconds:.3f} s, "
        f"ratio {peer_seconds / seconds:.3g}",
        flush=True,
    )
    return seconds, peer_seconds


def random() -> None:
    games = [symmetric_game(24, seed) for seed in range(RANDOM_GAMES)]
    times = np.array([compare("random, 24", game.tolist(), game[np.triu_indices(24)]) for game in games])
    print(f"ratio of the totals {times[:, 1].sum() / times[:, 0].sum():.3g}")


def large() -> None:
    for size in (40, 60):
        general = np.random.default_rng(0).integers(-99, 100, (size, size))
        for name, game in (("symmetric", symmetric_game(size, 0)), ("general", general)):
            print("{}, {}: {} ESS, {:.2f} s".format(name, size, *ours(game.tolist())), flush=True)


def circulant() -> None:
    for size, (count, distances) in RECORD_GAMES.items():
        payoff = [[[0, *distances][min((i - j) % size, (j - i) % size)] for j in range(size)] for i in range(size)]
        compare(f"circulant, {size}", payoff, distances, count)


if __name__ == "__main__":
    for part in (random, large, circulant):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
