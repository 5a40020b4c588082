"""The headings whose meaning the reader knows, compared without case, punctuation or units."""

import re
from dataclasses import dataclass


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def key(heading: str) -> str:
    """'Growth rate (1/day)' and 'growth_rate' are both 'growthrate'."""
    return re.sub(r"\([^()]*\)|\[[^\[\]]*\]|[\W_]", "", heading.casefold())


@dataclass(frozen=True)
class Quantity:
    """Something of which each species has one value."""

    plural: str
    flag: str
    headings: frozenset[str]

    def goes_by(self, heading: str) -> bool:
        return key(heading) in self.headings


GROWTH = Quantity(
    "growth rates",
    "--growth",
    _words("r ri growth growthrate growthrates intrinsicgrowth intrinsicgrowthrate intrinsicgrowthrates intrinsicrate"),
)
CAPACITY = Quantity(
    "carrying capacities",
    "--capacity",
    _words("k ki capacity capacities carryingcapacity carryingcapacities"),
)

SPECIES = _words("species speciesnames names name labels taxa taxon strategies strategy otu otuid asv id")
# Rows and columns that a spreadsheet's author adds, and that no species is called.
MARGINS = _words("total totals grandtotal sum mean average growth growthrate capacity carryingcapacity")

# The columns of a pair list: who acts, who is acted on, and how strongly.
SOURCES = _words(
    "source sourcetaxon sourcespecies from actor donor effector sender effectof competitor neighbor neighbour opponent"
)
TARGETS = _words("target targettaxon targetspecies to recipient receiver affected effecton focal focalspecies player")
VALUES = _words(
    "value weight effect strength interaction interactionstrength coefficient coef estimate payoff alpha aij alphaij"
)

_PROSE = _words("the of for et matrix table data rates coefficients payoffs interactions")


def is_quantity(heading: str) -> bool:
    return GROWTH.goes_by(heading) or CAPACITY.goes_by(heading)


def is_heading(cell: str) -> bool:
    return is_quantity(cell) or any(key(cell) in words for words in (SPECIES, SOURCES, TARGETS, VALUES))


def is_prose(text: str) -> bool:
    """Whether a line reads as a title or a remark, and not as a list of names."""
    return any(word in _PROSE or word.endswith(":") for word in text.casefold().split())
