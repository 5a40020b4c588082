"""Users' text as it enters a message: shortened, and without control characters."""

from collections.abc import Iterable


def printable(text: str) -> str:
    """Spell out the characters that a terminal would obey or hide."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(text: str, longest: int = 60) -> str:
    return f"'{text}'" if len(text) <= longest else f"'{text[:longest]}...'"


def shortened(text: str, longest: int) -> str:
    """In the middle, since similar names often differ at their ends."""
    half = longest // 2
    return text if len(text) <= longest else f"{text[:half]}…{text[-half:]}"


def listed(names: Iterable[str], most: int = 6) -> str:
    every = list(names)
    shown = ", ".join(map(quoted, every[:most]))
    return shown if len(every) <= most else f"{shown} and {len(every) - most:,} more"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def variable(species: str) -> str:
    """A bare number would not read as a name beside its value."""
    return f"x{species}" if species.isdigit() else species
