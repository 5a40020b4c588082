"""The integrator beside its peers, at equal accuracy: python benchmarks/integration [WORKLOAD ...]

Each solver runs at the loosest tolerance on one ladder that puts 99% of the judged systems within 1e-6 of a
reference, in every abundance and at every output time. One that never does is shown where it came closest.
"""

import importlib.util
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import machine
import numpy as np
import solvers
from solvers import Solve
from taylor import heyoka_batches
from workloads import WORKLOADS, Work

ACCURACY, SHARE, WRONG = 1e-6, 0.99, 0.01
LADDER = np.logspace(-4, -13, 19)
TAYLOR_LADDER = np.logspace(-5, -17, 7)  # heyoka compiles again for each, and takes few steps more


class Entrant(NamedTuple):
    name: str
    package: str
    set_up: Callable[[Work], Solve]
    loops: bool = False
    ladder: np.ndarray = LADDER


class Row(NamedTuple):
    tolerance: float
    accurate: float
    wrong: float


def entrants(work: Work) -> Iterator[Entrant]:
    yield Entrant("numerics", "numerics", solvers.ours)
    if work.is_stiff:
        yield Entrant("SciPy LSODA, logarithms", "scipy", partial(solvers.scipy_lsoda, in_logs=True), loops=True)
        yield Entrant("SciPy LSODA, plain", "scipy", partial(solvers.scipy_lsoda, in_logs=False), loops=True)
        return
    yield Entrant("SciPy DOP853", "scipy", solvers.scipy_loop, loops=True)
    if work.growth is None:
        yield Entrant("Nashpy", "nashpy", solvers.nashpy_loop, loops=True, ladder=np.array([1.5e-8]))
    yield Entrant("diffrax, one vmap", "diffrax", solvers.diffrax_vmap)
    if not work.is_sparse:
        yield Entrant("diffrax, chunks on threads", "diffrax", partial(solvers.diffrax_vmap, chunk=work.chunk))
    if not work.threshold:
        yield Entrant("heyoka, logarithms", "heyoka", partial(heyoka_batches, in_logs=True), ladder=TAYLOR_LADDER)
    yield Entrant("heyoka, plain", "heyoka", partial(heyoka_batches, in_logs=False), ladder=TAYLOR_LADDER)


def calibrate(solve: Solve, ladder: np.ndarray, reference: np.ndarray) -> Row:
    rows = []
    for tolerance in ladder.tolist():
        errors = np.abs(solve(tolerance) - reference).max(axis=(1, 2))
        rows.append(Row(tolerance, np.mean(errors < ACCURACY), np.mean(~(errors < WRONG))))
        if rows[-1].accurate >= SHARE:
            break
    return max(rows, key=lambda row: row.accurate)


def seconds(call: Callable[[], object]) -> float:
    began = time.perf_counter()
    call()
    return time.perf_counter() - began


def measure(entrant: Entrant, work: Work, reference: np.ndarray) -> tuple[Row, float, float]:
    """Also returns the seconds for a system, and what the first call took more than the best."""
    judged = work.head(work.judged)
    row = calibrate(entrant.set_up(judged), entrant.ladder, reference)
    timed = judged if entrant.loops else work
    call = partial(entrant.set_up(timed), row.tolerance)
    first, times = seconds(call), [seconds(call)]
    while len(times) < 20 and sum(times) < 2:
        times.append(seconds(call))
    return row, min(times) / len(timed.starts), max(first - min(times), 0)


def compare(name: str, work: Work) -> None:
    print(f"\n{name}: {len(work.starts):,} of {work.starts.shape[1]:,} species, {work.judged:,} judged")
    print(f"{'':27}tolerance  accurate   wrong  ms a system  times ours  compile s")
    reference, ours = solvers.reference(work.head(work.judged)), 0.0
    for entrant in entrants(work):
        if not importlib.util.find_spec(entrant.package):
            print(f"{entrant.name:27}is not installed")
            continue
        row, each, start_up = measure(entrant, work, reference)
        ours = ours or each
        ratio = f"{each / ours:.1f}" if row.accurate >= SHARE else "inaccurate"
        compiles = f"{start_up:11.1f}" if entrant.package in ("diffrax", "heyoka") else ""
        print(
            f"{entrant.name:27}{row.tolerance:9.0e}{row.accurate:10.1%}{row.wrong:8.1%}"
            f"{1e3 * each:13.4g}{ratio:>12}{compiles}",
            flush=True,
        )


if __name__ == "__main__":
    names = sys.argv[1:] or ["machine", *WORKLOADS]
    if unknown := set(names) - {"machine", *WORKLOADS}:
        sys.exit(f"There is no workload {unknown.pop()}; choose from machine, {', '.join(WORKLOADS)}")
    np.seterr(all="ignore")  # a peer may overflow in a step that it then rejects
    for name in names:
        machine.describe() if name == "machine" else compare(name, WORKLOADS[name]())
