"""Kärenlampi's ecosystems, which evolve by speciation and extinction."""

from numerics.evolution.census import Census, take_census
from numerics.evolution.growth import advance, assembled, found, grown, source, warn_of_unsettled
from numerics.evolution.history import History
from numerics.evolution.model import Evolution
from numerics.evolution.snapshots import restored, snapshot

__all__ = [
    "Census",
    "Evolution",
    "History",
    "advance",
    "assembled",
    "found",
    "grown",
    "restored",
    "snapshot",
    "source",
    "take_census",
    "warn_of_unsettled",
]
