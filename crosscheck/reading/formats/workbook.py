"""Workbooks: xlsx, xls and ods. A formula counts for the value that was saved with it."""

import io
import re
from contextlib import suppress
from datetime import date, time, timedelta
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetTypeEnum

from crosscheck.reading.formats.child import parse_in_child, serve
from crosscheck.reading.limits import SpeciesLimit, check_cells
from crosscheck.reading.tables.cells import float_cell
from crosscheck.reading.tables.table import Table, trimmed

_UNPLACED_CELL = re.compile(rb"<(?:\w+:)?c(?=[\s>])(?![^<>]*\sr=)")
_MEMORY = 4 << 30  # bytes
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)([0-9]+)["'][^<>]*(?<!/)>""")


def is_ods(archive: ZipFile) -> bool:
    return "mimetype" in archive.namelist() and archive.read("mimetype").endswith(b"opendocument.spreadsheet")


def is_xlsx(archive: ZipFile) -> bool:
    return "xl/workbook.xml" in archive.namelist()


def read_xlsx(data: bytes, archive: ZipFile, file: str, limit: SpeciesLimit) -> list[Table]:
    # calamine lays out the whole rectangle up to a stray cell, and aborts the process if it cannot.
    members = [archive.read(member) for member in archive.infolist()]
    if any(map(_UNPLACED_CELL.search, members)):
        return parse_in_child("workbook", data, file, limit)
    check_cells(sum(map(_area, members)), file)
    return _sheets(data, file)


def _parse_within_memory(data: bytes, file: str, limit: SpeciesLimit) -> list[Table]:
    """Where the size cannot be told beforehand: in xls, in ods, and where cells have no addresses."""
    with suppress(ImportError, ValueError, OSError):  # Windows has no such limit, and a lower one may be in force.
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    return _sheets(data, file)


def _sheets(data: bytes, file: str) -> list[Table]:
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        sheets = {name: book.get_sheet_by_name(name) for name in names}
        ends = {name: sheet.end for name, sheet in sheets.items() if sheet.end}
        check_cells(sum((row + 1) * (column + 1) for row, column in ends.values()), file)
        cells = {name: sheets[name].to_python(skip_empty_area=False) for name in ends}
    return [Table(file, [trimmed(map(_cell, row)) for row in rows], name) for name, rows in cells.items()]


def _area(xml: bytes) -> int:
    height, columns = 0, set()
    for cell in _FILLED_CELL.finditer(xml):
        columns.add(cell[1])
        height = max(height, int(cell[2]))
    return height * max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper()[:8]:
        number = 26 * number + letter - ord("A") + 1
    return number


def _cell(value: object) -> str:
    if isinstance(value, date | time | timedelta):
        return f"the date {value}"  # which is what Excel makes of 1/2
    return float_cell(value) if isinstance(value, float) else str(value)


if __name__ == "__main__":
    serve(_parse_within_memory)
