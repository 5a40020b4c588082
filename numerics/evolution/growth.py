"""Founds a history, and lengthens it in stages."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from numerics.arguments import whole_number
from numerics.evolution.census import Census
from numerics.evolution.community import Community, unselected
from numerics.evolution.history import History
from numerics.evolution.kernel import CENSUS_INTERVAL, Log, Rules, speciate
from numerics.evolution.settings import Settings
from numerics.halting import stop_if_halted
from numerics.sampling import generator

_STAGE_WORK = 500_000_000
"""Visits to a link or a species in one call of the kernel, during which Python cannot see an interrupt."""


def grown(model: Settings, speciations: int, seed: int, realization: int) -> History:
    history = found(model, seed, realization)
    while history.speciations < speciations:
        stop_if_halted()
        history = advance(history, speciations)
    return history


def found(model: Settings, seed: int, realization: int) -> History:
    """One species at unit concentration, before any speciation."""
    seed, realization = whole_number(seed, "seed", 0), whole_number(realization, "realization", 0)
    random = source(seed, realization)
    community = assembled(model, 1, random)
    return History(model, seed, realization, blank_log(0), community, dict(random.bit_generator.state))


def source(seed: int, realization: int) -> np.random.Generator:
    """A newcomer draws a number for every resident, which would take a third of the time with the shared generator."""
    return np.random.Generator(np.random.SFC64(generator(seed, realization).integers(2**63, size=3)))


def assembled(model: Settings, species: int, random: np.random.Generator) -> Community:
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


def _rules(model: Settings) -> Rules:
    assert model.tolerance is not None
    return Rules(
        model.connectivity, model.symmetry, model.pressure, model.extinction_limit,
        model.stopping != "absolute", model.tolerance, model.max_steps,
    )  # fmt: skip
