"""The batched integrator beside a loop of SciPy's DOP853, in the same coordinates, at equal accuracy.

The work is 1,000 replicator systems of 32 species, entries uniform on (-1/2, 1/2), to t = 1,000. Each side
runs at the loosest tolerance on one ladder that puts 99% of its end points within 1e-6 of the reference.
"""

import os
import time

import numpy as np
from scipy import stats
from scipy.integrate import solve_ivp

import numerics

SYSTEMS, SPECIES, END = 1000, 32, 1000.0
ACCURACY, SHARE = 1e-6, 0.99
TOLERANCES = np.logspace(-5, -10, 11)
REPEATS = 3

PAYOFFS = numerics.random_matrices(stats.uniform(-0.5, 1), SPECIES, SYSTEMS)
STARTS = numerics.random_frequencies(SPECIES, SYSTEMS)


def frequencies(logs: np.ndarray) -> np.ndarray:
    weights = np.exp(logs - logs.max())
    return weights / weights.sum()


def log_rates(_: float, logs: np.ndarray, payoff: np.ndarray) -> np.ndarray:
    state = frequencies(logs)
    fitness = payoff @ state
    return fitness - state @ fitness


def scipy_loop(tolerance: float) -> np.ndarray:
    """With one tolerance for rtol and atol, which is faster at equal accuracy than an absolute one alone."""
    runs = (
        solve_ivp(log_rates, (0, END), np.log(start), "DOP853", args=(payoff,), rtol=tolerance, atol=tolerance)
        for payoff, start in zip(PAYOFFS, STARTS, strict=True)
    )
    return np.array([frequencies(run.y[:, -1]) for run in runs])


def ours(tolerance: float) -> np.ndarray:
    return numerics.Replicator(PAYOFFS).simulate(STARTS, [END], tolerance).states[:, -1]


def seconds(solver, tolerance: float) -> float:
    began = time.perf_counter()
    solver(tolerance)
    return time.perf_counter() - began


def measure(name: str, solver, reference: np.ndarray) -> float:
    for tolerance in TOLERANCES:
        share = np.mean(np.abs(solver(tolerance) - reference).max(axis=1) < ACCURACY)
        if share >= SHARE:
            best = min(seconds(solver, tolerance) for _ in range(REPEATS))
            print(
                f"{name:18} tolerance {tolerance:.0e}  {share:6.1%} accurate  {1e3 * best / SYSTEMS:6.3f} ms a system"
            )
            return best
    raise SystemExit(f"{name} does not reach the accuracy at any tolerance")


if __name__ == "__main__":
    print(f"{SYSTEMS} systems of {SPECIES} species to t = {END:g}, on {os.cpu_count()} cores")
    reference = scipy_loop(1e-13)  # the peer's, so that an error of our own cannot hide in it
    ratio = measure("SciPy DOP853 loop", scipy_loop, reference) / measure("numerics", ours, reference)
    print(f"ratio {ratio:.0f}")
