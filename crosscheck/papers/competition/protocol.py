"""The paper's ensembles."""

from functools import lru_cache
from typing import Any

from scipy import stats

from crosscheck import Trial
from numerics import Ensemble, Realizations

SPECIES = 100
THRESHOLD = 1e-6
TOLERANCE = 1e-6


def law(half_width: float = 1) -> Any:
    return stats.uniform(1 - half_width, 2 * half_width)


@lru_cache(maxsize=2)
def fates(trial: Trial, symmetric: bool) -> dict[str, Any]:
    """For each species of each realization, at half-width 1: how it starts, and whether it is alive at t = 1,000."""
    observables = {
        "density": lambda chunk: chunk.starts,
        "slope": Realizations.initial_slopes,
        "survived": lambda chunk: chunk.survived()[:, -1],
    }
    return trial.tabulate(
        Ensemble.competitive(SPECIES, law(), symmetric),
        observables,
        600 if symmetric else 4500,
        [1000],
        tolerance=TOLERANCE,
        extinction_threshold=THRESHOLD,
    )
