"""Writes files whole or not at all, and never over an input. Reads its own tables back."""

import csv
import io
import json
import os
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from crosscheck.display.text import printable

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


class Folder:
    """A place for the named files. It is checked when made, so that a bad one costs no computation."""

    def __init__(self, path: Path, names: Iterable[str], inputs: Iterable[Path] = ()) -> None:
        self.path, sources = path, list(inputs)
        try:
            path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ValueError(f"cannot make the folder {path}: {error.strerror}; give another --out") from None
        for target in (path / name for name in names):
            if target.is_dir() or not os.access(path, os.W_OK):
                raise ValueError(f"cannot write {target}; give another --out")
            if target.exists() and any(source.exists() and target.samefile(source) for source in sources):
                raise ValueError(f"the output {target} is also an input file; give another --out")

    def write(self, contents: Mapping[str, str | bytes | Iterable[str]]) -> None:
        """A large text may come in pieces."""
        drafts = {name: self.path / f".{name}.{os.getpid()}.part" for name in contents}
        try:
            for name, content in contents.items():
                with drafts[name].open("xb") as file:
                    for piece in [content] if isinstance(content, str | bytes) else content:
                        file.write(piece.encode() if isinstance(piece, str) else piece)
                    file.flush()
                    os.fsync(file.fileno())
            for name, draft in drafts.items():
                draft.replace(self.path / name)
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
        if any(name.endswith(".png") for name in contents):
            self._warn_of_other_figures(contents)

    def _warn_of_other_figures(self, written: Collection[str]) -> None:
        """They may be the user's own, so they stay."""
        if others := sorted(file.name for file in self.path.glob("*.png") if file.name not in written):
            names = ", ".join(others[:3]) + (f" and {len(others) - 3} more" if others[3:] else "")
            warnings.warn(f"{self.path} also holds figures that are not from this run: {names}", stacklevel=3)


def as_csv(rows: Iterable[Sequence[Any]]) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    return text.getvalue()


def read_csv(file: Path) -> dict[str, list[Any]]:
    """The columns of what `as_csv` wrote. An empty cell is None, and a repeated heading gains a mark."""
    try:
        with file.open(encoding="utf-8-sig", newline="") as text:
            rows = csv.reader(text)
            columns: dict[str, list[Any]] = {}
            for heading in map(_as_given, next(rows, [])):
                columns[f"{heading} ({len(columns)})" if heading in columns else heading] = []
            for row in filter(None, rows):
                if len(row) != len(columns):
                    raise ValueError(f"line {rows.line_num:,} of {file.name} has {len(row)} of {len(columns)} cells")
                for column, cell in zip(columns.values(), row, strict=True):
                    column.append(_value(cell))
    except (csv.Error, UnicodeError):
        raise ValueError(f"{file.name} is not CSV in UTF-8, as the commands write it") from None
    if columns and not _ends_its_line(file):
        warnings.warn(f"{printable(str(file))} ends within a line, so it may have been cut short.", stacklevel=2)
    return columns


def _ends_its_line(file: Path) -> bool:
    with file.open("rb") as stream:
        stream.seek(-1, os.SEEK_END)
        return stream.read() in b"\r\n"


def as_json(document: Mapping[str, Any]) -> str:
    """One line for each key, and for each record of a list, so that large results stay readable."""
    return _object(document, "") + "\n"


def _object(members: Mapping[str, Any], margin: str) -> str:
    lines = (f"{margin} {json.dumps(key)}: {_member(value, margin + ' ')}" for key, value in members.items())
    return "{\n" + ",\n".join(lines) + f"\n{margin}}}"


def _member(value: Any, margin: str) -> str:
    if _holds_records(value):
        return "[\n" + ",\n".join(f"{margin} {json.dumps(item, allow_nan=False)}" for item in value) + f"\n{margin}]"
    if isinstance(value, dict) and any(map(_holds_records, value.values())):
        return _object(value, margin)
    return json.dumps(value, allow_nan=False)


def _holds_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)


def _inert(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell


def _as_given(text: str) -> str:
    return text[1:] if _inert(text[1:]) == text and text.startswith("'") else text


def _value(cell: str) -> Any:
    with suppress(ValueError):
        return int(cell) if cell.removeprefix("-").isdigit() else float(cell)
    return _as_given(cell) or None
