"""What the caller asked for, checked once, and what the reader has to say in return."""

import numbers
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal, get_args

from crosscheck.display.text import listed, printable, quoted
from crosscheck.reading.cells import CellError, is_number, parse_number
from crosscheck.reading.errors import InputError

File = str | os.PathLike[str]
Number = int | float | Fraction | Decimal | str
Names = Literal["both", "rows", "columns", "none"]
DecimalMark = Literal["point", "comma"]


@dataclass(frozen=True)
class Options:
    """The options that say how a file is laid out. `read_model` explains each."""

    growth_column: str | None
    capacity_column: str | None
    sheet: str | None
    names: Names | None
    pairs: Sequence[str] | None
    where: Mapping[str, str]
    fill: Fraction | None
    decimal: DecimalMark | None
    encoding: str | None

    def __post_init__(self) -> None:
        _check_choice("--names", self.names, get_args(Names))
        _check_choice("--decimal", self.decimal, get_args(DecimalMark))
        if self.pairs is not None and len(self.pairs) not in (2, 3):
            raise InputError("--pairs takes two or three columns: SOURCE,TARGET or SOURCE,TARGET,VALUE.")
        if self.encoding is not None:
            _check_encoding(self.encoding)


@dataclass
class Reading:
    """One call of the reader: its options, and the remarks gathered so far."""

    options: Options
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        _add_once(self.notes, text)

    def warn(self, text: str) -> None:
        _add_once(self.warnings, text)


def number_option(flag: str, value: Number) -> Fraction:
    text = str(value).strip()
    if "," in text:  # 1,2 may be meant as two values.
        raise InputError(f"{flag} takes one number, with a decimal point, and {quoted(text)} has a comma.")
    try:
        return parse_number(text)
    except CellError as error:
        raise InputError(f"{flag}: {quoted(text)} {error}.") from None


def number_or_file(flag: str, value: File | Number | None) -> Fraction | File | None:
    if value is None or isinstance(value, os.PathLike):
        return value
    if isinstance(value, str) and not is_number(value.strip()):
        return value
    if not isinstance(value, str | numbers.Number):
        raise InputError(f"{flag} takes a file or one number, not a {type(value).__name__}.")
    return number_option(flag, value)


def _check_choice(flag: str, value: str | None, choices: Sequence[str]) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{flag} takes one of {listed(choices)}, not {quoted(str(value))}.")


def _check_encoding(name: str) -> None:
    try:
        "0".encode(name)
    except (LookupError, ValueError):
        raise InputError(f"--encoding {quoted(name)} is unknown. Try a name such as cp1252.") from None


def _add_once(remarks: list[str], text: str) -> None:
    if printable(text) not in remarks:
        remarks.append(printable(text))
