"""Histories on disk, finished or not."""

import io
import json
import warnings
import zipfile
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from crosscheck.output.files import Folder
from numerics import History
from numerics.evolution.snapshot import restored, snapshot

_SCHEMA = 1
_DAMAGE = (zipfile.BadZipFile, EOFError, KeyError, ValueError, OSError, NotImplementedError, RuntimeError)


@dataclass(frozen=True)
class Checkpoint:
    folder: Folder
    name: str

    def save(self, history: History) -> None:
        buffer = io.BytesIO()
        arrays: dict[str, Any] = {"settings": json.dumps(_settings(history)), **snapshot(history)}
        np.savez(buffer, **arrays)
        self.folder.write({self.name: buffer.getvalue()})

    def resume(self, start: History, speciations: int) -> History:
        """The stored continuation of `start`, or `start` itself if there is none that can be read."""
        path = self.folder.path / self.name
        if not path.exists():
            return start
        try:
            with np.lib.npyio.NpzFile(io.BytesIO(path.read_bytes())) as stored:  # each array has a checksum
                differences = _differences(json.loads(str(stored["settings"])), _settings(start))
                history = start if differences else restored(start, stored)
        except _DAMAGE:
            warnings.warn(f"The checkpoint {path} is damaged, so its run starts again.", stacklevel=2)
            return start
        if history.speciations > speciations:
            differences.append(f"speciations {history.speciations}, not {speciations}")
        if differences:
            raise ValueError(
                f"the checkpoint {path} has {'; '.join(differences)}. "
                f"Give the settings that made it, or another --out, or delete {self.folder.path}"
            )
        return history


def _settings(history: History) -> dict[str, Any]:
    return {"schema": _SCHEMA, **asdict(history.model), "seed": history.seed, "run": history.realization}


def _differences(stored: dict[str, Any], wanted: dict[str, Any]) -> list[str]:
    return [f"{name} {stored.get(name)}, not {value}" for name, value in wanted.items() if stored.get(name) != value]
