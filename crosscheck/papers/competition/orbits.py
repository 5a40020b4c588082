"""How single orbits wander, with and without a threshold."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import numerics
from crosscheck import Chart, Evidence, Foil, Series, Trial, Verdict, always, claim, counterexample, instead, ordering
from crosscheck.papers.competition import SOURCE
from crosscheck.papers.competition.protocol import SPECIES, THRESHOLD, TOLERANCE, law
from numerics import Ensemble, Realizations
from theory.derivations import derive_endless_cycle, derive_rescaling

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


@claim(
    "competition.threshold-always-settles",
    source=f"{SOURCE}, sections III A and IV",
    expected=Verdict.REFUTED,
    foil=Foil("With a threshold, no orbit comes to rest.", settles=False),
    correction="A threshold ends the wandering between saddles, and the paper's random systems nearly always do come "
    "to rest. A cycle that keeps above the threshold is untouched by it, and section II of the paper allows for such "
    "cycles.",
)
def threshold_always_settles(trial: Trial, settles: bool = True) -> Iterator[Evidence]:
    """With a threshold, every orbit eventually falls into an equilibrium.

    The exact counterexample is a special matrix. The numerics use a ring of five species with its entries disturbed at
    random, whose limit cycle shows that no fine tuning is needed, and ordinary random systems of five.
    """
    yield counterexample(derive_endless_cycle(), lambda: settles)
    ring = np.roll(np.eye(5), 1, axis=0) / 2 - 1
    ensembles = {
        "rings": Ensemble.custom(lambda rng: ring + rng.uniform(-1e-3, 1e-3, (5, 5)), growth=1),
        "random systems": Ensemble.competitive(5, law()),
    }
    at_rest = {
        name: trial.observe(ensemble, Realizations.is_stationary, 400, [1e4], extinction_threshold=THRESHOLD)
        for name, ensemble in ensembles.items()
    }
    yield always(f"rings: {'at rest' if settles else 'still moving'} at t = 10,000", at_rest["rings"] == settles)
    if not settles:
        yield always("random systems: still moving at t = 10,000", at_rest["random systems"] == 0)
    yield instead(ordering("random systems: share at rest", 0.9, at_rest["random systems"] == 1))
    model, starts = ensembles["rings"].draw(1, seed=trial.seed)
    run = model.simulate(starts, np.linspace(9000, 10_000, 600), extinction_threshold=THRESHOLD)
    series = [Series(f"species {i}", run.times, run.states[0, :, i]) for i in range(2)]
    yield Chart("Two species of one ring, long after the start.", "time", "density", series, log_y=True)


@claim(
    "competition.rescaling",
    source=f"{SOURCE}, section III",
    expected=Verdict.REFUTED,
    foil=Foil("Neither scale can be fixed.", scales=0),
    correction="Once the growth rates are 1, a change of units can fix either scale, but their product κ_0 n_max "
    "remains a parameter. The paper's results are for the value 1, a crowded start. The equilibria do not depend on "
    "it.",
)
def rescaling(trial: Trial, scales: int = 2) -> Iterator[Evidence]:
    """By a change of units, the centre κ_0 of the entries and the range n_max of the starts can both be set to 1."""
    yield counterexample(derive_rescaling(), lambda: scales)
    kappa, times = trial.draw(law(), 10, samples=1000), np.linspace(0, 12, 49)
    starts = numerics.random_vectors(law(), 10, len(kappa), seed=trial.seed) / 2
    totals = {
        (centre, reach): numerics.LotkaVolterra.competitive(centre * kappa)
        .simulate(reach * starts, times)
        .states.sum(-1)
        for centre, reach in ((1, 1), (100, 0.01), (1, 0.01))
    }
    same = np.isclose(100 * totals[100, 0.01], totals[1, 1], rtol=1e-6).all(axis=1)
    yield instead(always("κ_0 = 100 and n_max = 0.01 give the same orbit as 1 and 1", same))
    yield instead(always("with κ_0 = 1 and n_max = 0.01 the total rises at first", np.diff(totals[1, 0.01])[:, 0] > 0))
    series = [Series.of_means(f"n_max = {reach}", times, totals[1, reach].T, "line") for reach in (1, 0.01)]
    yield Chart(
        "Ten species with κ_0 = 1. No change of units turns a fall into a rise.", "time", "total density", series
    )
