"""Bounds far above real use, so that a broken file is refused before it fills the memory."""

from crosscheck.reading.errors import InputError

MAX_BYTES = 10**9  # of a file, and of all that a compressed file unpacks to
MAX_SPECIES = 5_000
MAX_COLUMNS = MAX_SPECIES + 100  # with room for names and rates beside the matrix
MAX_CELLS = MAX_COLUMNS**2
MAX_LINES = 5_000_000
MAX_DIGITS = 1_000
MAX_EXPONENT = 1_000


def check_bytes(count: int, origin: str, verb: str = "holds") -> None:
    if count > MAX_BYTES:
        raise InputError(f"{origin} {verb} more than the limit of {MAX_BYTES:,} bytes.")


def check_species(count: int, origin: str) -> None:
    if count > MAX_SPECIES:
        raise InputError(f"{origin} has {count:,} species, and the limit is {MAX_SPECIES:,}.")


def check_cells(count: int, origin: str) -> None:
    if count > MAX_CELLS:
        raise InputError(f"{origin} spans more than the limit of {MAX_CELLS:,} cells ({MAX_SPECIES:,} species).")
