"""What the reader raises, and what it warns of."""

from crosscheck.display.text import printable


class InputError(ValueError):
    """A file or an option is broken or ambiguous. The message gives the place, the cause and the remedy."""

    def __init__(self, message: str) -> None:
        super().__init__(printable(message))


class InputWarning(UserWarning):
    """A file was read, but perhaps not as its author meant."""
