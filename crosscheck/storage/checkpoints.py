"""A folder of checkpoints. Each is a NumPy archive: named arrays, and as JSON the settings and versions that made them.

There is one rule. Work with the same settings opens and is kept, whichever versions made it. If those were other
versions, the user is warned, and the result names that part. Nothing is deleted that could not be read.
"""

import io
import json
import time
import warnings
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Self, TypeVar
from uuid import uuid4

import numpy as np

from crosscheck.storage.files import Folder
from crosscheck.storage.provenance import PACKAGE, Part, Versions, versions, with_source_apart

T = TypeVar("T")
Arrays = Mapping[str, Any]
Settings = Mapping[str, Any]

FIRST_RELEASE = "0.1.0+7a83d8f88004"
"""It made every checkpoint that states no versions."""
_SCHEMA = 1
_SECONDS_BETWEEN_SAVES = 5


class Store:
    """The checkpoints of one command, whose names start with `prefix`. Leaving the context saves what is unsaved."""

    def __init__(self, out: Path, prefix: str) -> None:
        self.path, self._prefix = out / "checkpoints", prefix
        self.makers: dict[str, Versions] = {}
        """Of each checkpoint that was loaded or saved, the versions that saved it last."""
        self._parts: dict[str, list[Part]] = {}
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
        files = (file for file in self.path.iterdir() if file.match(self._file("*").name))  # glob hides errors
        return sorted(file.stem.removeprefix(f"{self._prefix}-") for file in files)

    def load(
        self, name: str, settings: Settings, read: Callable[[Arrays], T], done: Callable[[Any], int] = len
    ) -> T | None:
        """What `read` makes of the arrays, or None if they are missing or damaged. Other settings are refused.

        `done` counts the finished work in it.
        """
        if (content := self._content(name)) is None:
            return None
        try:
            # Each array has a checksum, and NpzFile refuses pickles.
            with np.lib.npyio.NpzFile(io.BytesIO(content)) as arrays:
                header = json.loads(str(arrays["settings"]))
                if not (objection := self._objection(name, header, settings)):
                    work, maker = read(arrays), _maker(header)
                    parts = _earlier_parts(header, maker, done(work))
        except MemoryError:
            raise
        except Exception:  # of bytes in memory, so the fault is theirs and not the disk's
            self._set_aside(name)
            return None
        if objection:
            raise objection
        if maker != versions() and maker not in self.makers.values():
            self._warn_of(maker)
        self.makers[name], self._parts[name] = maker, parts
        return work

    def earlier_parts(self, name: str) -> list[Part]:
        """Which versions made the units of work from `start` up to `stop`. What follows is of the present ones."""
        return self._parts.get(name, [])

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

    def clear(self, but: Collection[str] = ()) -> None:
        """Deletes those that this run has loaded or saved. Any other is the work of another run."""
        self._unsaved.clear()
        for name in self.makers.keys() - but:
            self._file(name).unlink(missing_ok=True)

    def _content(self, name: str) -> bytes | None:
        try:
            return self._file(name).read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise ValueError(
                f"cannot read the checkpoint {self._file(name)}: {error.strerror or error}. "
                "It is untouched; run the same command when it can be read"
            ) from None

    def _objection(self, name: str, header: Settings, settings: Settings) -> ValueError | None:
        if header["schema"] > _SCHEMA:
            return ValueError(
                f"the checkpoint {self._file(name)} has schema {header['schema']}, not {_SCHEMA}, so a newer release "
                f"wrote it; upgrade {PACKAGE}, or give another --out"
            )
        differences = [f"{key} {header.get(key)}, not {v}" for key, v in settings.items() if header.get(key) != v]
        return self.refusal(name, "; ".join(differences)) if differences else None

    def _set_aside(self, name: str) -> None:
        file = self._file(name)
        aside = file.rename(self.path.parent / f"{file.name}.{uuid4().hex[:6]}.damaged")
        warnings.warn(f"The checkpoint {file} is damaged, so its work is done again. It is now {aside}.", stacklevel=3)

    def _warn_of(self, maker: Versions) -> None:
        now = versions()
        # The first release stated Python 3.11.7 as 3.11.
        changed = [key for key, then in maker.items() if not f"{now.get(key)}.".startswith(f"{then}.")]
        named = "; ".join(f"{key} {maker[key]}, not {now.get(key)}" for key in changed) or "other libraries"
        warnings.warn(
            f"{self.path} holds work of other versions of {PACKAGE} or its libraries ({named}), whose numbers could "
            "differ. The result lists what it keeps of that work under earlier_parts. To start afresh, give another "
            "--out.",
            stacklevel=3,
        )

    def _save(self) -> None:
        for name, (settings, arrays) in list(self._unsaved.items()):
            header = {"schema": _SCHEMA, **settings, "versions": versions(), "earlier_parts": self.earlier_parts(name)}
            buffer = io.BytesIO()
            np.savez(buffer, allow_pickle=False, settings=json.dumps(header), **arrays())
            self.path.mkdir(exist_ok=True)
            self._folder.write({self._file(name).name: buffer.getvalue()})
            self.makers[name] = versions()
            del self._unsaved[name]
        self._saved_at = time.monotonic()

    def _file(self, name: str) -> Path:
        return self.path / f"{self._prefix}-{name}.npz"


def _maker(header: Settings) -> Versions:
    """The first release stated its versions among the settings of an ensemble, and nowhere else."""
    if "versions" in header:
        return dict(header["versions"])
    return with_source_apart({PACKAGE: FIRST_RELEASE} | {key: header[key] for key in versions() if key in header})


def _earlier_parts(header: Settings, maker: Versions, done: int) -> list[Part]:
    parts = list(header.get("earlier_parts", ()))
    start = parts[-1]["stop"] if parts else 0
    return parts if maker == versions() else [*parts, {"start": start, "stop": done, "versions": maker}]
