"""The cycle of speciation, relaxation and extinction."""

from typing import Literal, NamedTuple

import numpy as np

from numerics.arguments import Flags, Floats, Indices
from numerics.compiling import compiled
from numerics.evolution.census import take_census
from numerics.evolution.community import Community, add_species, has_room, swept
from numerics.evolution.relaxation import relax
from numerics.evolution.shortcut import jump_to_equilibrium

CENSUS_INTERVAL = 50


class Rules(NamedTuple):
    connectivity: float
    symmetry: float
    pressure: float
    limit: float
    relative: bool
    tolerance: float
    max_steps: int


class Log(NamedTuple):
    deaths: Indices
    """For each species, the speciation in which it died, or 0. Species k is born in speciation k; 0 is the founder."""
    steps: Indices
    settled: Flags
    censuses: Floats


@compiled
def speciate(
    community: Community, rules: Rules, shortcut: Literal[True] | None, random: np.random.Generator, log: Log, done: int
) -> Community:
    """Fills the log from speciation `done` + 1 to its end. Where the shortcut is None, it is not even compiled."""
    last = len(log.steps)
    for now in range(done + 1, last + 1):
        if not has_room(community):
            community = swept(community)
        add_species(community, random, now, rules.limit, rules.connectivity, rules.symmetry, rules.pressure)
        if shortcut is not None:
            jump_to_equilibrium(community)  # the stopping rule still has to accept the result
        log.steps[now - 1], log.settled[now - 1] = relax(
            community, rules.relative, rules.tolerance, rules.limit, rules.max_steps
        )
        _remove_extinct(community, rules.limit, log.deaths, now)
        if now % CENSUS_INTERVAL == 0 or now == last:
            for column, value in enumerate(take_census(community, now)):
                log.censuses[(now - 1) // CENSUS_INTERVAL, column] = value
    return community


@compiled
def _remove_extinct(community: Community, limit: float, deaths: Indices, now: int) -> None:
    for slot in range(community.used[0]):
        if 0 < community.concentrations[slot] < limit:
            community.concentrations[slot] = 0
            deaths[community.births[slot]] = now
