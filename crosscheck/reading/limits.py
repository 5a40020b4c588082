"""Bounds far above real use, so that a broken file is refused before it fills the memory."""

from dataclasses import dataclass

from crosscheck.reading.errors import InputError

MAX_BYTES = 10**9  # of a file, and of all that a compressed file unpacks to
MAX_SPECIES = 5_000
MAX_COLUMNS = MAX_SPECIES + 100  # with room for names and rates beside the matrix
MAX_CELLS = MAX_COLUMNS**2
MAX_LINES = 5_000_000
MAX_DIGITS = 1_000
MAX_EXPONENT = 1_000


@dataclass(frozen=True)
class SpeciesLimit:
    """Of a matrix, and cited before its numbers are parsed. A command may have a lower one than the reader."""

    most: int
    wording: str = "the limit is {:,}"

    def excess(self, count: int, about: str = "") -> str:
        return f"has {about}{count:,} species, and {self.wording.format(self.most)}" if count > self.most else ""

    def check(self, count: int, origin: str) -> None:
        if excess := self.excess(count):
            raise InputError(f"{origin} {excess}.")


READABLE = SpeciesLimit(MAX_SPECIES)


def check_bytes(count: int, origin: str, verb: str = "holds") -> None:
    if count > MAX_BYTES:
        raise InputError(f"{origin} {verb} more than the limit of {MAX_BYTES:,} bytes.")


def check_cells(count: int, origin: str) -> None:
    if count > MAX_CELLS:
        raise InputError(f"{origin} spans more than the limit of {MAX_CELLS:,} cells ({MAX_SPECIES:,} species).")
