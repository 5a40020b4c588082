"""What a matrix and a pair list have in common once they are read."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from crosscheck.reading.grid import Grid


@dataclass(frozen=True)
class Interactions:
    """A square matrix with the signs and the orientation that its file gave it."""

    origin: str
    entries: Sequence[Sequence[Fraction]]
    species: Sequence[str] | None
    beside: Sequence[Grid] = ()  # named columns, with a value for each species
    pair_columns: tuple[str, str] | None = None  # of a pair list: the source and the target

    @property
    def size(self) -> int:
        return len(self.entries)
