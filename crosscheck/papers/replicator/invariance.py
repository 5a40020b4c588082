"""What the equation preserves, and its other forms."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

import numerics
from crosscheck import Chart, Evidence, Foil, Series, Trial, Verdict, agree, always, claim, proof
from crosscheck.papers.replicator import SOURCE
from crosscheck.papers.replicator.protocol import INTERVALS, law
from theory.derivations import (
    derive_lotka_volterra_equivalence,
    derive_simplex_invariance,
    derive_symmetries,
)

_SIZE = 5
_OFF_SIMPLEX = 1e-6


@claim(
    "replicator.simplex-invariance",
    source=f"{SOURCE}, eq. 2.1 and section 4.1",
    expected=Verdict.PROVED,
    foil=Foil("Errors in the total grow where the mean fitness is positive.", error_rate=lambda fitness: fitness),
)
def simplex_invariance(trial: Trial, error_rate: Callable[[Any], Any] = lambda fitness: -fitness) -> Iterator[Evidence]:
    """Orbits stay on the simplex, but an error in the total grows wherever the mean fitness is negative.

    The numerics integrate the equation as it is printed, with SciPy, from starts whose total is too high by 10⁻⁶.
    """
    yield proof(derive_simplex_invariance(), error_rate)
    times, curves = np.linspace(0, 5, 21), []
    for centre in (-1, 1):
        payoffs = trial.draw(law(centre), _SIZE, samples=1000)
        starts = numerics.random_frequencies(_SIZE, len(payoffs), seed=trial.seed)
        errors = _plain_totals(payoffs, starts * (1 + _OFF_SIMPLEX), times) - 1
        grows = errors[:, -1] > errors[:, 0]
        yield always(f"entries in {INTERVALS[centre]}: the error moves as predicted", grows == (error_rate(centre) > 0))
        totals = numerics.Replicator(payoffs).simulate(starts, [100], workers=trial.workers).states.sum(axis=-1)
        yield always(f"entries in {INTERVALS[centre]}: our orbits keep the total", agree(totals - 1, 0, within=1e-13))
        curves.append(Series.of_means(f"entries in {INTERVALS[centre]}", times, errors.T, "line"))
    yield Chart("The error in the total, when nothing corrects it.", "time", "mean error", curves, log_y=True)


def _plain_totals(payoffs: Any, starts: Any, times: Any) -> Any:
    def speed(_: float, flat: Any) -> Any:
        states = flat.reshape(starts.shape)
        fitness = np.matvec(payoffs, states)
        return np.ravel(states * (fitness - np.vecdot(states, fitness)[:, None]))

    solution = solve_ivp(speed, (0, times[-1]), starts.ravel(), "DOP853", times, rtol=1e-11, atol=1e-13)
    return solution.y.reshape(*starts.shape, -1).sum(axis=1)


@claim(
    "replicator.symmetries",
    source=f"{SOURCE}, section 2",
    expected=Verdict.PROVED,
    foil=Foil("A constant added to one row changes nothing.", shift=lambda row, column: row),
)
def symmetries(
    trial: Trial,
    shift: Callable[[Any, Any], Any] = lambda row, column: column,
    pace: Callable[[Any], Any] = lambda scale: scale,
) -> Iterator[Evidence]:
    """Scaling the payoffs only changes the unit of time, and adding a constant, even to one column, changes nothing.

    The numerics use the paper's RK2, because our own integrator removes such constants before it starts.
    """
    yield proof(derive_symmetries(shift), pace)
    payoffs, times = trial.draw(law(0), _SIZE, samples=1000), np.linspace(0, 20, 21)
    starts = numerics.random_frequencies(_SIZE, len(payoffs), seed=trial.seed)

    def orbits(matrices: Any, speed: float = 1) -> Any:
        return (
            numerics.Replicator(matrices)
            .simulate(starts, times / speed, rk2_step=0.1 / speed, workers=trial.workers)
            .states
        )

    original, first = orbits(payoffs), np.eye(_SIZE)[0]
    changed = {
        "times 3, at a third of the time": orbits(3 * payoffs, pace(3)),
        "plus 2": orbits(payoffs + 2, pace(1)),
        "one column plus 1": orbits(payoffs + shift(first[:, None], first), pace(1)),
    }
    for name, states in changed.items():
        yield always(f"{name}: the same orbit", agree(states, original, within=1e-9))
    points = [
        Series(name, times[k::3], states[0, k::3, 0], "points") for k, (name, states) in enumerate(changed.items())
    ]
    yield Chart(
        "One orbit, under each change of the payoffs.",
        "time",
        "frequency of one species",
        [*points, Series("original", times, original[0, :, 0])],
    )


@claim(
    "replicator.lotka-volterra-equivalence",
    source=f"{SOURCE}, section 1",
    expected=Verdict.PROVED,
    foil=Foil("The Lotka-Volterra coefficients are the payoffs themselves.", coefficient=lambda own, last: own),
)
def lotka_volterra_equivalence(
    trial: Trial, coefficient: Callable[[Any, Any], Any] = lambda own, last: own - last
) -> Iterator[Evidence]:
    """A replicator of N strategies has the same orbits as a Lotka-Volterra system of N − 1 species, and the reverse.

    The numerics integrate both at N = 5. One more species, which affects nothing, serves as the clock between their
    times.
    """
    yield proof(derive_lotka_volterra_equivalence(), coefficient)
    payoffs = trial.draw(law(0), _SIZE, samples=1000)
    table = np.array(coefficient(payoffs, payoffs[:, -1:]))
    table[:, -1] = 1  # the clock's logarithm grows at the total of y, which is dt / d tau
    community = numerics.LotkaVolterra(table[..., -1], table * (np.arange(_SIZE) < _SIZE - 1))
    logs = community.simulate(np.ones(_SIZE), [0.2], tolerance=1e-10, workers=trial.workers).log_states[:, 0]
    elapsed, ratios = logs[:, -1], np.exp(logs[:, :-1])
    game = numerics.Replicator(payoffs * elapsed[:, None, None])
    states = game.simulate(np.full(_SIZE, 1 / _SIZE), [1], tolerance=1e-10, workers=trial.workers).states[:, 0]
    expected = states[:, :-1] / states[:, -1:]
    yield always("the densities are the ratios of the frequencies", agree(ratios, expected, within=1e-8))
    ends = [expected[:60, 0].min(), expected[:60, 0].max()]
    series = [
        Series("random systems", expected[:60, 0], ratios[:60, 0], "points"),
        Series("equality", ends, ends, "dashed"),
    ]
    yield Chart(
        "The two integrations at matching times.",
        "ratio of frequencies in the replicator",
        "Lotka-Volterra density",
        series,
    )
