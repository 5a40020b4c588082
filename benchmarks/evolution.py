"""The evolving ecosystem beside a plain NumPy transcription of the paper, with the same rule and random numbers.

Both run one history at connectivity 0.1, Γ = −1 and u = 1, which levels off a little above 1,000 species. They are
timed over the speciations that follow the growth, in CPU seconds of one thread, and must give the same sizes.
"""

import os

if __name__ == "__main__":  # BLAS reads these when it loads
    os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", OMP_NUM_THREADS="1")

import time
from collections.abc import Iterator
from itertools import islice

import numpy as np

from numerics import Evolution
from numerics.evolution.growth import advance, source

MODEL = Evolution(connectivity=0.1, symmetry=-1, pressure=1)
GROWTH, TIMED, WHOLE = 4500, 2000, 30_000


def transcription(model: Evolution, random: np.random.Generator) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """The concentrations and the matrix after each speciation."""
    x, matrix = np.ones(1), with_newcomer(np.zeros((0, 0)), model, random)
    while True:
        matrix = with_newcomer(matrix, model, random)
        x = relaxed(np.append(x, model.extinction_limit), matrix, model)
        alive = x >= model.extinction_limit
        if not alive.all():
            x, matrix = x[alive], matrix[alive][:, alive]
        yield x, matrix


def with_newcomer(matrix: np.ndarray, model: Evolution, random: np.random.Generator) -> np.ndarray:
    n, gamma = len(matrix), model.symmetry
    grown = np.zeros((n + 1, n + 1))
    grown[:n, :n] = matrix
    grown[n, n] = -model.pressure * (1 + 0.2 * random.standard_normal())
    partners = np.flatnonzero(random.random(n) < model.connectivity)
    z = random.standard_normal((len(partners), 2))
    grown[partners, n], grown[n, partners] = z[:, 0], gamma * z[:, 0] + np.sqrt(1 - gamma**2) * z[:, 1]
    return grown


def relaxed(x: np.ndarray, matrix: np.ndarray, model: Evolution) -> np.ndarray:
    for _ in range(model.max_steps):
        fitness = matrix @ x / x.sum()
        change = 0.1 * (fitness - x @ fitness / x.sum())
        if change.min() <= -1:
            change *= -1 / (2 * change.min())
        watched = x * change if model.stopping == "absolute" else change[(x >= model.extinction_limit) | (change > 0)]
        x = x + x * change
        if np.abs(watched).max(initial=0) < model.tolerance:
            break
    return x


def plain() -> tuple[float, list[int]]:
    sizes = (len(x) for x, _ in transcription(MODEL, source(0, 0)))
    list(islice(sizes, GROWTH))
    began = time.process_time()
    timed = list(islice(sizes, TIMED))
    return time.process_time() - began, timed


def ours() -> tuple[float, list[int]]:
    history = MODEL.run(GROWTH)
    began = time.process_time()
    while history.speciations < GROWTH + TIMED:
        history = advance(history, GROWTH + TIMED)
    return time.process_time() - began, history.sizes[GROWTH:].tolist()


if __name__ == "__main__":
    (slow, expected), (fast, sizes) = plain(), ours()
    if sizes != expected:
        raise SystemExit("the two histories differ")
    print(f"{TIMED} speciations at {min(sizes)} to {max(sizes)} species, with the same size after each")
    print(f"plain NumPy {1e3 * slow / TIMED:7.3f} ms a speciation")
    print(f"numerics    {1e3 * fast / TIMED:7.3f} ms a speciation")
    print(f"ratio {slow / fast:.0f}")
    began = time.process_time()
    size = MODEL.run(WHOLE).sizes[-1]
    print(f"numerics, {WHOLE} speciations from the start: {time.process_time() - began:.1f} s, {size} species")
