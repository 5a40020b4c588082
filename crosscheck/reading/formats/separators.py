"""Which character separates the cells of a text file."""

import csv
import re
from collections.abc import Sequence

from crosscheck.display.text import quoted
from crosscheck.reading.errors import InputError
from crosscheck.reading.options import DecimalMark
from crosscheck.reading.tables.cells import filled, is_number, is_single, two_payoffs
from crosscheck.reading.tables.table import trimmed
from crosscheck.reading.tables.vocabulary import TRAITS, key

SPACE = " "  # stands for any run of spaces and tabs

_WORD = re.compile(r'"((?:[^"\\]|\\.|"")*)"(?!\S)|(\S+)')
_QUOTED = re.compile(r'"[^"]*"')
_GLUED_NUMBERS = re.compile(r"[-+\u2212.eE/0-9,;|\s]+")
_COMMA_DECIMAL = re.compile(r"([-+\u2212]?[0-9]+)(,[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_NAME_AND_COMMA_DECIMAL = re.compile(r"[^,]{1,200} [-+\u2212]?[0-9]{1,20},[0-9]+\s*")
_SAMPLE = 200  # lines
_LONGEST = 2_000  # characters of each


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter != SPACE:
        return trimmed(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
    if '"' not in line:
        return trimmed(line.split())
    return trimmed(bare or re.sub(r'["\\]"', '"', inner) for inner, bare in _WORD.findall(line))


def find_delimiter(lines: Sequence[str], file: str, decimal: DecimalMark | None, species: Sequence[str] | None) -> str:
    """In a file with one value a line, the only comma may be a decimal mark. `species` marks a file of rates."""
    if (species is not None or _may_be_column(lines, decimal)) and _is_column_with_commas(lines, file, decimal):
        return ";"
    delimiter = _best_delimiter(lines, decimal)
    if delimiter == "," and decimal is None and all(map(_NAME_AND_COMMA_DECIMAL.fullmatch, lines[-2:])):
        has_header = any("," in line and not _NAME_AND_COMMA_DECIMAL.fullmatch(line) for line in lines[:3])
        is_one_species = species is None and len(lines) == 1
        if not (has_header or is_one_species) and split_line(lines[-1], ",")[0] not in (species or ()):
            raise _comma_in_doubt(file, lines[-1])
    return delimiter


def _may_be_column(lines: Sequence[str], decimal: DecimalMark | None) -> bool:
    """Two lines such as 1,5 are a matrix, unless a heading or the zero of 1,05 says otherwise."""
    is_headed = any(key(line[:_LONGEST]) in TRAITS for line in lines[:3])
    has_zero = any(re.fullmatch(r"\s*-?[0-9]+,0[0-9]+\s*", line[:_LONGEST]) for line in lines[:_SAMPLE])
    return is_headed or has_zero or (decimal == "comma" and len(lines) > 2)


def _best_delimiter(lines: Sequence[str], decimal: DecimalMark | None) -> str:
    """The first that frees the numbers on about as many lines as any other.

    The order matters, because names hold spaces and commas more often than tabs and semicolons.
    """
    candidates = "\t;| ," if decimal == "comma" else "\t;|, "
    sample = [line[:_LONGEST] for line in lines[-_SAMPLE:]]
    sample = sample[-_SAMPLE // 10 :] if sum(map(len, sample)) > _SAMPLE * _LONGEST // 4 else sample
    if _has_semicolons_within_cells(sample):
        return ","
    scores = {mark: sum(_frees_numbers(line, mark) for line in sample) for mark in candidates}
    best = max(scores.values())
    if not best:
        return next((mark for mark in "\t;," if _is_on_every_line(mark, sample)), SPACE)
    return next(mark for mark in candidates if 2 * scores[mark] > best)


def _has_semicolons_within_cells(lines: Sequence[str]) -> bool:
    """Whether a header is parted by commas, and the rows below it into as many cells such as 4;1."""
    if len(lines) < 3 or ";" in lines[0]:
        return False
    header, *rows = (split_line(line, ",") for line in lines)
    return len(header) > 2 and all(len(row) == len(header) and all(map(two_payoffs, row[1:])) for row in rows)


def _comma_in_doubt(file: str, line: str) -> InputError:
    return InputError(
        f"{file}: {quoted(line.strip())} may hold one number or two. "
        "Give --decimal comma for one, or --decimal point for two."
    )


def _is_column_with_commas(lines: Sequence[str], file: str, decimal: DecimalMark | None) -> bool:
    """Whether lines such as 0,5 are one column of values. They could be names and whole numbers."""
    start = next((k for k, line in enumerate(lines) if _COMMA_DECIMAL.fullmatch(line.strip())), len(lines))
    matches = [_COMMA_DECIMAL.fullmatch(line.strip()) for line in lines[start:]]
    has_two_headings = start > 0 and len(split_line(lines[start - 1][:_LONGEST], ",")) == 2
    if decimal == "point" or len(matches) < 2 or not all(matches) or has_two_headings:
        return False
    names = {match[1] for match in matches if match and match[2] and not match[2].startswith(",0")}
    if decimal is None and len(names) == len(matches) and all(name.isdigit() for name in names):
        raise _comma_in_doubt(file, lines[start])
    return True


def _frees_numbers(line: str, delimiter: str) -> bool:
    cells = split_line(line, delimiter)
    numbers = sum(map(is_number, cells))
    if (
        len(cells) < 2
        or not numbers
        or _is_lone_pair(cells)
        or any(map(_is_glued, cells[: -1 if len(line) == _LONGEST else None]))
    ):
        return False
    # Spaces also cut the numbers out of titles and names.
    return delimiter != SPACE or (3 * numbers >= len(filled(cells)) and not _is_names_between_tabs(line))


def _is_lone_pair(cells: Sequence[str]) -> bool:
    """1,-2 before a stray tab is two cells."""
    first, *others = filter(is_number, cells)
    return not others and bool(two_payoffs(first)) and not is_single(first)


def _is_names_between_tabs(line: str) -> bool:
    cells = filled(split_line(line, "\t"))
    return len(cells) > 1 and not any(is_number(cell) or _is_glued(cell) for cell in cells)


def _is_glued(cell: str) -> bool:
    """Whether a cell is numbers that another separator would part."""
    return bool(_GLUED_NUMBERS.fullmatch(cell) and re.search(r"[,;|\s]", cell)) and not is_number(cell)


def _is_on_every_line(mark: str, lines: Sequence[str]) -> bool:
    return (
        bool(lines) and all(mark in _QUOTED.sub("", line) for line in lines[-2:]) and not is_single(lines[-1].strip())
    )
