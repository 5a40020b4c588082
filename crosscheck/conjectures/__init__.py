"""Is this statement true of every system in a family? `numerics` hunts, `theory` decides, and the two must agree."""

from crosscheck.conjectures.decision import Decision
from crosscheck.conjectures.judge import decide
from theory.conjectures import (
    ESS,
    Feasible,
    Invades,
    Permanent,
    Stable,
    Uninvadable,
    every_support,
    family,
    some_support,
)

__all__ = [
    "ESS",
    "Decision",
    "Feasible",
    "Invades",
    "Permanent",
    "Stable",
    "Uninvadable",
    "decide",
    "every_support",
    "family",
    "some_support",
]
