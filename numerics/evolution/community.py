"""The living species and their links, stored so that neither a birth nor a death moves the matrix.

A newcomer takes the next slot, and appends one row with its links to older species, in both directions. A death only
sets a concentration to zero, which silences every link of that slot. The dead are swept out when the room is used up.
The kernels of this package spell out their loops, because array expressions take several times as long to compile.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from numerics.arguments import Floats, Indices
from numerics.compiling import compiled

_PRESSURE_SPREAD = 0.2


class Community(NamedTuple):
    used: Indices
    """One number: how many slots are taken, by the living or the dead."""
    births: Indices
    concentrations: Floats
    pressures: Floats
    rows: NDArray[np.uint64]
    """The links of slot i are rows[i]:rows[i + 1]. Unsigned indices spare the kernels a test for wrapping around."""
    partners: NDArray[np.uint32]
    received: Floats
    """The effect of the partner on the owner of the row."""
    given: Floats


@compiled
def empty(slots: int, links: int) -> Community:
    return Community(
        np.zeros(1, np.int64), np.zeros(slots, np.int64), np.zeros(slots), np.zeros(slots),
        np.zeros(slots + 1, np.uint64), np.zeros(links, np.uint32), np.zeros(links), np.zeros(links),
    )  # fmt: skip


@compiled
def has_room(community: Community) -> bool:
    used = community.used[0]
    return used < len(community.births) and int(community.rows[used]) + used <= len(community.partners)


@compiled
def add_species(
    community: Community,
    random: np.random.Generator,
    birth: int,
    concentration: float,
    connectivity: float,
    symmetry: float,
    pressure: float,
) -> None:
    used, births, x, pressures, rows, partners, received, given = community
    slot = used[0]
    pressures[slot] = pressure * (1 + _PRESSURE_SPREAD * random.standard_normal())
    first = last = np.int64(rows[slot])
    for other in range(slot):
        if x[other] > 0 and random.random() < connectivity:
            partners[last] = other
            last += 1
    for link in range(first, last):  # eq. 1
        given[link] = random.standard_normal()
        received[link] = symmetry * given[link] + np.sqrt(1 - symmetry**2) * random.standard_normal()
    births[slot], x[slot], rows[slot + 1], used[0] = birth, concentration, last, slot + 1


@compiled
def unselected(
    species: int, random: np.random.Generator, connectivity: float, symmetry: float, pressure: float
) -> Community:
    community = empty(species, species * (species - 1) // 2)
    for birth in range(species):
        add_species(community, random, birth, 1.0, connectivity, symmetry, pressure)
    return community


@compiled
def swept(old: Community) -> Community:
    """Without the dead, and with room to grow by a sixteenth, so that the cost is spread over many speciations."""
    _, births, x, pressures, rows, partners, received, given = old
    living, moved_to = ranked(old)
    size, links = len(living), _living_links(old)
    new = empty(size + size // 16 + 2, links + links // 8 + 2 * size)
    new_partners, new_received, new_given, kept = new.partners, new.received, new.given, 0
    for slot, was in enumerate(living):
        new.births[slot], new.concentrations[slot], new.pressures[slot] = births[was], x[was], pressures[was]
        for link in range(rows[was], rows[was + 1]):
            if x[partners[link]] > 0:
                new_partners[kept] = moved_to[partners[link]]
                new_received[kept], new_given[kept] = received[link], given[link]
                kept += 1
        new.rows[slot + 1] = kept
    new.used[0] = size
    return new


@compiled
def dense_matrix(community: Community) -> Floats:
    """Of the living, oldest first."""
    _, _, x, pressures, rows, partners, received, given = community
    living, rank = ranked(community)
    matrix = np.zeros((len(living), len(living)))
    for i, slot in enumerate(living):
        matrix[i, i] = -pressures[slot]
        for link in range(rows[slot], rows[slot + 1]):
            if x[partners[link]] > 0:
                j = rank[partners[link]]
                matrix[i, j], matrix[j, i] = received[link], given[link]
    return matrix


@compiled
def ranked(community: Community) -> tuple[Indices, Indices]:
    """The slots of the living, and for each slot its rank among them."""
    living, rank, size = np.zeros(community.used[0], np.int64), np.zeros(community.used[0], np.int64), 0
    for slot in range(community.used[0]):
        living[size], rank[slot] = slot, size
        size += community.concentrations[slot] > 0
    return living[:size], rank


@compiled
def _living_links(community: Community) -> int:
    used, _, x, _, rows, partners, _, _ = community
    count = 0
    for slot in range(used[0]):
        if x[slot] > 0:
            for link in range(rows[slot], rows[slot + 1]):
                count += x[partners[link]] > 0
    return count
