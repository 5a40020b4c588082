"""What our kernels cost to compile here, and how much of one core's arithmetic they use."""

import os
import subprocess
import sys
import tempfile
import timeit

import numpy as np
from scipy import stats
from threadpoolctl import threadpool_limits

import numerics

_FIRST_CALLS = """
import time, numerics
for growth in ([1, 1], [1, 1e6]):
    began = time.perf_counter()
    numerics.LotkaVolterra(growth, [[-1, 0], [0, -growth[1]]]).simulate([0.1, 0.1], [10])
    print(time.perf_counter() - began)
"""


def describe() -> None:
    with tempfile.TemporaryDirectory() as cache:
        for label in ("with an empty cache", "again"):
            explicit, implicit = _first_calls(cache)
            print(f"First call {label}: {explicit:.1f} s, and {implicit:.1f} s more at the first stiff system")
    peak = _matrix_product_rate()
    print(f"One core multiplies large matrices at {peak / 1e9:.0f} Gflop/s, which is taken as its peak")
    for species in (3, 32, 64, 128):
        print(f"{species:4} species: {_kernel_rate(species) / peak:.0%} of that")


def _first_calls(cache: str) -> list[float]:
    environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
    run = subprocess.run([sys.executable, "-c", _FIRST_CALLS], env=environment, capture_output=True, check=True)
    return [float(line) for line in run.stdout.split()]


def _matrix_product_rate(size: int = 1500) -> float:
    matrix = np.ones((size, size))
    with threadpool_limits(1):
        return 2 * size**3 / min(timeit.repeat(lambda: matrix @ matrix, number=1, repeat=5))


def _kernel_rate(species: int) -> float:
    """On zero-sum games whose orbits circle the centre, so that no species is skipped and all the work is done."""
    upper = np.triu(numerics.random_matrices(stats.norm(), species, 64), 1)
    centring = np.eye(species) - 1 / species
    model = numerics.Replicator(centring @ (upper - upper.mT) @ centring)
    starts = numerics.random_frequencies(species, 64) / 2 + 0.5 / species
    steps = model.simulate(starts, [5000], workers=1).steps.sum()
    # Twelve slopes a step. Each species takes about 30 operations in the exponential and 20 in sums of slopes.
    operations = steps * 12 * species * (2 * species + 50)
    return operations / min(timeit.repeat(lambda: model.simulate(starts, [5000], workers=1), number=1, repeat=3))
