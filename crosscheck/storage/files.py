"""Writes files whole or not at all, and never over an input."""

import csv
import io
import json
import os
import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from typing import Any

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

    def write(self, contents: Mapping[str, str | bytes]) -> None:
        drafts = {name: self.path / f".{name}.{os.getpid()}.part" for name in contents}
        try:
            for name, content in contents.items():
                with drafts[name].open("xb") as file:
                    file.write(content.encode() if isinstance(content, str) else content)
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


def as_json(document: Mapping[str, Any]) -> str:
    """One line for each key, and for each record of a list, so that large results stay readable."""

    def written(value: Any) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict | list):
            return "[\n  " + ",\n  ".join(json.dumps(item, allow_nan=False) for item in value) + "\n ]"
        return json.dumps(value, allow_nan=False)

    return "{\n " + ",\n ".join(f"{json.dumps(key)}: {written(value)}" for key, value in document.items()) + "\n}\n"


def versions() -> dict[str, str]:
    packages = ("replicator-crosscheck", "numpy", "scipy", "numba", "sympy", "mpmath", "python-flint")
    return {**{package: version(package) for package in packages}, "Python": python_version()}


def _inert(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell
