"""Columns that show as much of themselves as a screen holds."""

import shutil
from itertools import accumulate
from typing import Any

from crosscheck.display.pages import as_html
from crosscheck.display.sections import Section, as_text
from crosscheck.display.text import counted, listed, printable, shortened

_MOST_ROWS, _ROWS_AT_EACH_END = 80, 5
_NOTEBOOK_WIDTH = 400
_CELL_WIDTHS = (200, 100, 60, 40, 30, 20)
_GAP = 3


class Table(dict[str, list[Any]]):
    def __repr__(self) -> str:
        width = shutil.get_terminal_size((120, 24)).columns
        return as_text([self._preview(width)], width)

    def _repr_html_(self) -> str:
        return as_html([self._preview(_NOTEBOOK_WIDTH)])

    def _preview(self, width: int) -> Section:
        """Long text is shortened first, and then the last columns are left out."""
        whole = [[_cell(name), *map(_cell, _ends(values))] for name, values in self.items()]
        for longest in _CELL_WIDTHS:
            columns = [[shortened(cell, longest) for cell in column] for column in whole]
            fitting = sum(end <= width for end in accumulate(max(map(len, column)) + _GAP for column in columns))
            if fitting == len(columns):
                break
        header, *rows = list(zip(*columns[:fitting], strict=False)) or [()]
        size = counted(max(map(len, self.values()), default=0), "row")
        hidden = f" Not shown: {listed(map(str, list(self)[fitting:]))}." if fitting < len(self) else ""
        return Section("", header=header, rows=rows, footnote=f"{size}.{hidden}")


def _ends(values: list[Any]) -> list[Any]:
    return values if len(values) <= _MOST_ROWS else [*values[:_ROWS_AT_EACH_END], "…", *values[-_ROWS_AT_EACH_END:]]


def _cell(value: Any) -> str:
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else printable(str(value))
