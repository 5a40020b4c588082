"""What the reader raises, and what it warns of."""

from crosscheck.display.text import printable

LEFT_OUT = "was printed with entries left out. Save the whole array to a file"


class InputError(ValueError):
    """A file or an option is broken or ambiguous. The message gives the place, the cause and the remedy."""

    def __init__(self, message: str) -> None:
        super().__init__(printable(message))


class TableError(InputError):
    """An InputError that keeps its cause apart from its table, for a layout to give as its reason."""

    def __init__(self, message: str, cause: str = "") -> None:
        super().__init__(message)
        self.cause = cause


class InputWarning(UserWarning):
    """A file was read, but perhaps not as its author meant."""
