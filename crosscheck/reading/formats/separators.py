"""Which character separates the cells of a text file."""

import csv
import re
from collections.abc import Sequence

from crosscheck.display.text import quoted
from crosscheck.reading.errors import InputError
from crosscheck.reading.options import DecimalMark
from crosscheck.reading.tables.cells import filled, is_number, is_single
from crosscheck.reading.tables.table import trimmed

SPACE = " "  # stands for any run of spaces and tabs

_WORD = re.compile(r'"((?:[^"\\]|\\.|"")*)"(?!\S)|(\S+)')
_GLUED_NUMBERS = re.compile(r"[-+\u2212.eE/0-9,;|\s]+")
_COMMA_DECIMAL = re.compile(r"([-+\u2212]?[0-9]+)(,[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_NAME_AND_COMMA_DECIMAL = re.compile(r"[^,]{1,200} [-+\u2212]?[0-9]{1,20},[0-9]+ *")
_SAMPLE = 200  # lines
_LONGEST = 2_000  # characters of each


def split_line(line: str, delimiter: str) -> list[str]:
    if delimiter != SPACE:
        return trimmed(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True)))
    if '"' not in line:
        return trimmed(line.split())
    return trimmed(bare or re.sub(r'["\\]"', '"', inner) for inner, bare in _WORD.findall(line))


def find_delimiter(lines: Sequence[str], decimal: DecimalMark | None) -> str:
    """The first that frees the numbers on about as many lines as any other.

    The order matters, because names hold spaces and commas more often than tabs and semicolons.
    """
    candidates = "\t;| ," if decimal == "comma" else "\t;|, "
    sample = [line[:_LONGEST] for line in lines[-_SAMPLE:]]
    scores = {mark: sum(_frees_numbers(line, mark) for line in sample) for mark in candidates}
    best = max(scores.values())
    if not best:
        return next((mark for mark in "\t;," if _is_on_every_line(mark, sample)), SPACE)
    return next(mark for mark in candidates if 2 * scores[mark] > best)


def find_vector_delimiter(lines: Sequence[str], file: str, decimal: DecimalMark | None, species: Sequence[str]) -> str:
    """In a file with one value a line, the only comma may be a decimal mark."""
    if _is_column_with_commas(lines, file, decimal):
        return ";"
    delimiter = find_delimiter(lines, decimal)
    if delimiter == "," and decimal is None and all(map(_NAME_AND_COMMA_DECIMAL.fullmatch, lines[-2:])):
        has_header = "," in lines[0] and not _NAME_AND_COMMA_DECIMAL.fullmatch(lines[0])
        if not has_header and split_line(lines[-1], ",")[0] not in species:
            raise _comma_in_doubt(file, lines[-1])
    return delimiter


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
    return len(filled(cells)) == 1 and not is_single(filled(cells)[0])


def _is_names_between_tabs(line: str) -> bool:
    cells = filled(split_line(line, "\t"))
    return len(cells) > 1 and not any(is_number(cell) or _is_glued(cell) for cell in cells)


def _is_glued(cell: str) -> bool:
    """Whether a cell is numbers that another separator would part."""
    return bool(_GLUED_NUMBERS.fullmatch(cell) and re.search(r"[,;|\s]", cell)) and not is_number(cell)


def _is_on_every_line(mark: str, lines: Sequence[str]) -> bool:
    return bool(lines) and all(mark in line for line in lines[-2:]) and not is_single(lines[-1].strip())
