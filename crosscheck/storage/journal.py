"""The results of a report's tasks. The claims themselves run every time, so no proof or verdict is ever stored."""

from collections import defaultdict
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from copy import deepcopy
from functools import partial
from typing import Any
from uuid import uuid4

from crosscheck.storage.checkpoints import Settings, Store
from crosscheck.storage.fingerprints import fingerprint
from crosscheck.storage.trees import is_plain, packed, unpacked
from numerics.tasks import Runner, versions

Entry = tuple[str, str, int, Any]
"""The fingerprints of a task and of its first result, then the index of an item and its result."""


class Journal:
    """Each save is a new file, with the results since the last."""

    def __init__(self, store: Store, settings: Settings) -> None:
        self._store, self._settings = store, settings
        self._stored: dict[str, dict[str, dict[int, Any]]] = defaultdict(lambda: defaultdict(dict))
        for name in store.names():
            for task, first, index, result in store.load(name, settings, unpacked) or ():
                self._stored[task][first][index] = result
        self._begin_file()

    def map(self, runner: Runner, task: Callable[[Any], Any], items: Sequence[Any]) -> Generator[Any, None, None]:
        """As `runner.map`, but for the results that are stored."""
        key = fingerprint((versions(), task, items))
        known = self._recalled(key, runner, task, items)
        first = ""
        with closing(runner.map(task, [item for index, item in enumerate(items) if index not in known])) as fresh:
            for index in range(len(items)):
                result = known[index] if index in known else next(fresh)
                if index == 0:
                    first = _signature(result)
                if key and first and index not in known and is_plain(result):
                    self._note((key, first, index, deepcopy(result)))  # the claim may change its own copy
                yield result

    def _recalled(
        self, key: str | None, runner: Runner, task: Callable[[Any], Any], items: Sequence[Any]
    ) -> dict[int, Any]:
        """The first result is computed again and must match, since a task may read what no fingerprint sees."""
        if key not in self._stored:
            return {}
        (result,) = runner.map(task, items[:1])
        return self._stored.pop(key).get(_signature(result), {}) | {0: result}

    def _note(self, entry: Entry) -> None:
        name, entries = self._file
        entries.append(entry)
        if self._store.keep(name, self._settings, partial(packed, entries)):
            self._begin_file()

    def _begin_file(self) -> None:
        self._file: tuple[str, list[Entry]] = uuid4().hex[:12], []


def _signature(result: Any) -> str:
    return (is_plain(result) and fingerprint(packed(result))) or ""
