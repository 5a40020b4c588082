"""A folder of checkpoints. Each is a NumPy archive: named arrays, and the settings that made them as JSON."""

import io
import json
import time
import warnings
import zipfile
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Self, TypeVar

import numpy as np

from crosscheck.storage.files import Folder

T = TypeVar("T")
Arrays = Mapping[str, Any]
Settings = Mapping[str, Any]

_SCHEMA = 1
_SECONDS_BETWEEN_SAVES = 5
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, OSError, NotImplementedError, RuntimeError)


class Store:
    """The checkpoints of one command, whose names start with `prefix`. Leaving the context saves what is unsaved."""

    def __init__(self, out: Path, prefix: str) -> None:
        self.path, self._prefix = out / "checkpoints", prefix
        self._unsaved: dict[str, tuple[Settings, Callable[[], Arrays]]] = {}
        self._saved_at = time.monotonic()

    def __enter__(self) -> Self:
        self._folder = Folder(self.path, [f"{self._prefix}-0.npz"])
        for draft in self.path.glob(f".{self._prefix}-*.part"):  # left by a kill
            draft.unlink(missing_ok=True)
        return self

    def __exit__(self, *_: object) -> None:
        self._save()
        with suppress(OSError):  # unless it is empty
            self.path.rmdir()

    def names(self) -> list[str]:
        return sorted(file.stem.removeprefix(f"{self._prefix}-") for file in self.path.glob(self._file("*").name))

    def load(self, name: str, settings: Settings, read: Callable[[Arrays], T]) -> T | None:
        """What `read` makes of the arrays, or None if they are missing or damaged. Other settings are refused."""
        if not (file := self._file(name)).exists():
            return None
        try:
            # Each array has a checksum, and NpzFile refuses pickles.
            with np.lib.npyio.NpzFile(io.BytesIO(file.read_bytes())) as stored:
                if not (differences := _differences(json.loads(str(stored["settings"])), _versioned(settings))):
                    return read(stored)
        except _DAMAGE:
            warnings.warn(f"The checkpoint {file} is damaged, so its work is done again.", stacklevel=2)
            file.unlink()
            return None
        raise self.refusal(name, "; ".join(differences))

    def refusal(self, name: str, difference: str) -> ValueError:
        return ValueError(
            f"the checkpoint {self._file(name)} has {difference}. "
            f"Give the settings that made it, or another --out, or delete {self.path}"
        )

    def keep(self, name: str, settings: Settings, arrays: Callable[[], Arrays]) -> bool:
        """Notes the latest state under this name. Every few seconds all are saved, and then the answer is true."""
        self._unsaved[name] = settings, arrays
        if due := time.monotonic() - self._saved_at > _SECONDS_BETWEEN_SAVES:
            self._save()
        return due

    def clear(self) -> None:
        self._unsaved.clear()
        for name in self.names():
            self._file(name).unlink(missing_ok=True)

    def _save(self) -> None:
        for name, (settings, arrays) in list(self._unsaved.items()):
            buffer = io.BytesIO()
            np.savez(buffer, allow_pickle=False, settings=json.dumps(_versioned(settings)), **arrays())
            self.path.mkdir(exist_ok=True)
            self._folder.write({self._file(name).name: buffer.getvalue()})
            del self._unsaved[name]
        self._saved_at = time.monotonic()

    def _file(self, name: str) -> Path:
        return self.path / f"{self._prefix}-{name}.npz"


def _versioned(settings: Settings) -> Settings:
    return {"schema": _SCHEMA, **settings}


def _differences(stored: object, wanted: Settings) -> list[str]:
    if not isinstance(stored, dict):
        raise ValueError("these are no settings")
    return [f"{name} {stored.get(name)}, not {value}" for name, value in wanted.items() if stored.get(name) != value]
