"""How single orbits wander, with and without a threshold."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import numerics
from crosscheck import Chart, Evidence, Foil, Series, Trial, claim, ordering
from crosscheck.papers.competition import SOURCE
from crosscheck.papers.competition.protocol import SPECIES, THRESHOLD, TOLERANCE, law
from numerics import Ensemble, Realizations

_TIMES = np.geomspace(0.1, 1e4, 400)


def _orbit(trial: Trial, ensemble: Ensemble, shows_it: Any, threshold: float = 0) -> numerics.Run:
    """The first realization that shows the effect."""
    model, starts = ensemble.draw(1, seed=trial.seed, first=int(np.argmax(shows_it)))
    return model.simulate(starts, _TIMES, TOLERANCE, threshold)


@claim(
    "competition.pseudo-extinctions",
    source=f"{SOURCE}, section III A and Fig. 1",
    foil=Foil("They recover even where a threshold of 1e-6 removes species.", threshold=THRESHOLD),
)
def pseudo_extinctions(trial: Trial, threshold: float = 0) -> Iterator[Evidence]:
    """In some realizations a density falls to 10⁻¹⁶, and then recovers to the order of its initial value.

    Twenty species and a half-width of 0.5, to t = 10,000. We ask for a recovery to 0.1, in more than one run in a
    hundred.
    """
    ensemble = Ensemble.competitive(20, law(0.5))
    recovered = (
        trial.observe(
            ensemble, Realizations.pseudo_extinctions, 300, _TIMES, tolerance=TOLERANCE, extinction_threshold=threshold
        )
        > 0
    )
    yield ordering("runs with a recovery", 0.01, recovered, reported=True)
    states = _orbit(trial, ensemble, recovered, threshold).states[0]
    shown = np.argsort(-(states * (np.minimum.accumulate(states) < 1e-3)).max(axis=0), kind="stable")[:4]
    for caption, log_y in (
        ("Fig. 1: four species of one run. Densities below 1e-40 are not drawn.", True),
        ("The inset of Fig. 1: the same, on a linear scale.", False),
    ):
        series = [
            Series(f"species {i}", _TIMES, np.where(states[:, i] > 1e-40 * log_y, states[:, i], np.nan)) for i in shown
        ]
        yield Chart(caption, "time", "density", series, log_x=True, log_y=log_y)


def _is_held(chunk: Realizations) -> Any:
    invasion_rates = 1 + np.matvec(chunk.matrix, chunk.run.states[:, -1])
    return (chunk.is_stationary() == 1) & (invasion_rates > 1e-3).any(axis=1)


@claim(
    "competition.threshold-capture",
    source=f"{SOURCE}, section III A and Fig. 2",
    foil=Foil("Orbits come to rest at unstable equilibria without any threshold.", threshold=0),
)
def threshold_capture(trial: Trial, threshold: float = THRESHOLD) -> Iterator[Evidence]:
    """A threshold of 10⁻⁶ can hold an orbit for ever at an equilibrium that is unstable without it.

    A hundred species and a half-width of 1. A run is captured if, at t = 1,000, it is at rest although a removed
    species could invade. We ask for that in more than one run in a hundred.
    """
    ensemble = Ensemble.competitive(SPECIES, law())
    held = trial.observe(ensemble, _is_held, 300, [1000], tolerance=TOLERANCE, extinction_threshold=threshold)
    yield ordering("captured runs", 0.01, held, reported=True)
    free, captured = (
        _orbit(trial, ensemble, held, level).states[0].sum(axis=1)[_TIMES > 1] for level in (0, threshold)
    )
    series = [
        Series("no threshold", _TIMES[_TIMES > 1], free),
        Series("threshold", _TIMES[_TIMES > 1], captured, "dashed"),
    ]
    yield Chart("Fig. 2: one system, from one start.", "time", "total density", series, log_x=True, log_y=True)
