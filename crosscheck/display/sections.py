"""Text and tables in a form that both a terminal and a page can show."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from crosscheck.display.text import printable


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: Sequence[str] = ()
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    footnote: str = ""


def show(sections: Iterable[Section], console: Console) -> None:
    for k, section in enumerate(sections):
        if k:
            console.print()
        if section.title:
            console.print(_plain(section.title), style="bold")
        for paragraph in section.paragraphs:
            console.print(_plain(paragraph))
        if section.rows:
            console.print(_table(section))
        if section.footnote:
            console.print(_plain(section.footnote), style="dim")


def as_text(sections: Iterable[Section], width: int = 100) -> str:
    text = io.StringIO()
    show(sections, Console(file=text, width=width, color_system=None, force_jupyter=False))
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())


def _table(section: Section) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for heading in section.header:
        table.add_column(_plain(heading), overflow="fold")
    for row in section.rows:
        table.add_row(*map(_plain, row))
    return table


def _plain(text: str) -> Text:
    return Text(printable(text))
