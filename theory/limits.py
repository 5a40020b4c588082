"""The work is exponential in the species, so it has limits. They count steps, and never depend on a clock."""

MOST_SPECIES = 18
"""For listing every equilibrium."""
MOST_DIGIT_WORK = 2**18 * 18 * 128
"""Supports, times species, times the bits of the longest entry once all have one denominator."""
MOST_CONTINUA = 5_000
MOST_RAY_PAIRS = 20_000
"""Pairs of corners that one cut of one continuum may combine."""
MOST_TIES = 16
"""Absent species with an invasion rate of exactly zero, whose subsets are searched."""
MOST_TIE_STEPS = 10**7
"""For the search that takes over past that many, where their interactions are symmetric."""
MOST_SEARCH_STEPS = 10**8
"""Matrix entries that the search for definite supports may form, unless its caller allows more."""
MOST_SYMBOLIC_SPECIES = 4
MOST_GRAPH_NODES = 3_000
MOST_GROUPED = 1_000
"""Equilibria among which the argument from time averages looks for cycles and dominated species."""
MOST_SPECIES_AT_INFINITY = 10
"""For listing the equilibria at infinity, where orbits are not known to be bounded."""


class TooLargeError(ValueError):
    """An exhaustive answer would pass a stated limit on the work."""
