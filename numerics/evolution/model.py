"""The settings of an evolving ecosystem, and its runs."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from numerics.arguments import number_between, whole_number
from numerics.evolution.census import Census
from numerics.evolution.community import Community, unselected
from numerics.evolution.history import History
from numerics.evolution.kernel import CENSUS_INTERVAL, Log, Rules, speciate
from numerics.halting import stop_if_halted
from numerics.sampling import generator

_TOLERANCES = {"absolute": 1e-4, "relative": 1e-2, "converged": 1e-8}
_MOST_STEPS = 10**12
_STAGE_WORK = 500_000_000
"""Visits to a link or a species in one call of the kernel, during which Python cannot see an interrupt."""


@dataclass(frozen=True)
class Evolution:
    """Kärenlampi's random replicator ecosystem, in which each speciation is followed by relaxation and extinction.

    The paper does not say when a relaxation ends. `stopping` does, by the largest change in one step:

    - "absolute": of any concentration. The tolerance is 1e-4 unless given.
    - "relative": of any concentration over itself, but for species falling below the extinction limit; 1e-2.
    - "converged": the same at 1e-8, after a jump to the equilibrium wherever that provably is the end of the dynamics.
    """

    connectivity: float
    """The probability that a newcomer is linked to a given species."""
    symmetry: float
    """Γ, the correlation between the two couplings of a link."""
    pressure: float
    """The mean of the within-species interaction u. Couplings have a standard deviation of 1."""
    stopping: str = "absolute"
    tolerance: float | None = None
    extinction_limit: float = 1e-3
    max_steps: int = 100_000
    """A relaxation that takes this many goes on as it stands, and is recorded as not settled."""

    def __post_init__(self) -> None:
        if self.stopping not in list(_TOLERANCES):
            raise ValueError(f"stopping is {self.stopping!r}; give 'absolute', 'relative' or 'converged'")
        tolerance = _TOLERANCES[self.stopping] if self.tolerance is None else self.tolerance
        checked = {
            "connectivity": number_between(self.connectivity, "connectivity", 0, 1),
            "symmetry": number_between(self.symmetry, "symmetry", -1, 1),
            "pressure": number_between(self.pressure, "pressure", 0, 1e6),
            "tolerance": number_between(tolerance, "tolerance", 1e-14, 1),
            "extinction_limit": number_between(self.extinction_limit, "extinction_limit", 1e-12, 0.1),
            "max_steps": min(whole_number(self.max_steps, "max_steps", 1), _MOST_STEPS),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    def run(self, speciations: int, *, seed: int = 0, realization: int = 0) -> History:
        """One history. A shorter run with the same seed and realization is the beginning of a longer one."""
        history = grown(self, whole_number(speciations, "speciations", 1), seed, realization)
        warn_of_unsettled([history])
        return history


def grown(model: Evolution, speciations: int, seed: int, realization: int) -> History:
    history = found(model, seed, realization)
    while history.speciations < speciations:
        stop_if_halted()
        history = advance(history, speciations)
    return history


def found(model: Evolution, seed: int, realization: int) -> History:
    """One species at unit concentration, before any speciation."""
    seed, realization = whole_number(seed, "seed", 0), whole_number(realization, "realization", 0)
    random = source(seed, realization)
    community = assembled(model, 1, random)
    return History(model, seed, realization, blank_log(0), community, dict(random.bit_generator.state))


def source(seed: int, realization: int) -> np.random.Generator:
    """A newcomer draws a number for every resident, which would take a third of the time with the shared generator."""
    return np.random.Generator(np.random.SFC64(generator(seed, realization).integers(2**63, size=3)))


def assembled(model: Evolution, species: int, random: np.random.Generator) -> Community:
    """Species at unit concentration, as they are drawn, before any selection."""
    return unselected(species, random, model.connectivity, model.symmetry, model.pressure)


def advance(history: History, until: int) -> History:
    """A new history, longer by about a second's work at most. Where the stages end has no effect on the result."""
    log = blank_log(min(until, history.speciations + _stage_length(history)))
    for new, old in zip(log, history._log, strict=True):
        new[: len(old)] = old
    random = source(history.seed, history.realization)
    random.bit_generator.state = history._random_state
    community = Community._make(array.copy() for array in history._community)
    shortcut = history.model.stopping == "converged" or None
    community = speciate(community, _rules(history.model), shortcut, random, log, history.speciations)
    return replace(history, _log=log, _community=community, _random_state=dict(random.bit_generator.state))


def blank_log(speciations: int) -> Log:
    deaths, steps = np.zeros(speciations + 1, np.int64), np.zeros(speciations, np.int64)
    censuses = np.zeros((-(-speciations // CENSUS_INTERVAL), len(Census._fields)))
    return Log(deaths, steps, np.zeros(speciations, bool), censuses)


def warn_of_unsettled(histories: Sequence[History]) -> None:
    if unsettled := sum(np.count_nonzero(~history.settled) for history in histories):
        warnings.warn(
            f"{unsettled:,} of {sum(history.speciations for history in histories):,} relaxations did not settle, and "
            "went on as they stood. Raise max_steps or the tolerance; an orbit that cycles will never settle.",
            RuntimeWarning,
            stacklevel=3,
        )


def _stage_length(history: History) -> int:
    """Judged by the recent past, which says little at first: so a stage at most doubles a long history."""
    size, links = len(history._community.births), len(history._community.partners)
    work = (links + 10 * size) * history.steps[-200:].mean() if history.speciations else 1
    work += size**3 * (history.model.stopping == "converged")
    return int(np.clip(_STAGE_WORK / work, 1, max(history.speciations, 100)))


def _rules(model: Evolution) -> Rules:
    assert model.tolerance is not None
    return Rules(
        model.connectivity, model.symmetry, model.pressure, model.extinction_limit,
        model.stopping != "absolute", model.tolerance, model.max_steps,
    )  # fmt: skip
