"""The results of a report's tasks. The claims themselves run every time, so no proof or verdict is ever stored."""

from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from copy import deepcopy
from functools import partial
from hashlib import sha256
from typing import Any, NamedTuple
from uuid import uuid4

from crosscheck.storage.checkpoints import FIRST_RELEASE, Settings, Store
from crosscheck.storage.fingerprints import fingerprint
from crosscheck.storage.provenance import PACKAGE, Part, Versions, versions
from crosscheck.storage.trees import is_plain, packed, unpacked
from numerics import tasks
from numerics.tasks import Runner

Entry = tuple[str, str, int, Any]
"""The fingerprints of a task and of its first result, then the index of an item and its result."""


class _Known(NamedTuple):
    result: Any
    maker: Versions


class Journal:
    """Each save is a new file, with the results since the last. Its name ends with a digest of the report's claims."""

    def __init__(self, store: Store, settings: Settings, claims: Sequence[str] = ()) -> None:
        self._store, self._settings = store, settings
        self._selection = sha256(" ".join(sorted(claims)).encode()).hexdigest()[:8]
        self._stored: dict[str | None, dict[str, dict[int, _Known]]] = defaultdict(lambda: defaultdict(dict))
        self._borrowed: Counter[tuple[tuple[str, str], ...]] = Counter()
        for name in store.names():
            for task, first, index, result in store.load(name, settings, unpacked) or ():
                self._stored[task][first][index] = _Known(result, store.makers[name])
        self.unused = sum(len(known.keys() - {0}) for task in self._stored.values() for known in task.values())
        """How many of the stored results no task has taken so far. A task's first is only ever compared."""
        self._begin_file()

    def map(self, runner: Runner, task: Callable[[Any], Any], items: Sequence[Any]) -> Generator[Any, None, None]:
        """As `runner.map`, but for the results that are stored."""
        key = fingerprint((task, items))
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

    def take_earlier_parts(self) -> list[Part]:
        """How many results of other versions were used since the last call."""
        borrowed, self._borrowed = self._borrowed, Counter()
        return [{"results": count, "versions": dict(maker)} for maker, count in borrowed.items()]

    def clear(self) -> None:
        """The work of an interrupted report on other claims stays, unless this one has used it all."""
        others = [name for name in self._store.makers if name.partition("-")[2] not in ("", self._selection)]
        self._store.clear(but=others if self.unused else ())

    def _recalled(
        self, key: str | None, runner: Runner, task: Callable[[Any], Any], items: Sequence[Any]
    ) -> dict[int, Any]:
        """The first result is computed again and must match, since a task may read what no fingerprint sees."""
        keys = (_first_releases_key(task, items), key) if self._stored else ()
        if not (candidates := [self._stored.pop(key) for key in keys if key in self._stored]):
            return {}
        (result,) = runner.map(task, items[:1])
        first = _signature(result)
        known = {index: entry for stored in candidates for index, entry in stored[first].items() if index > 0}
        self.unused -= len(known)
        present = versions()
        self._borrowed.update(tuple(entry.maker.items()) for entry in known.values() if entry.maker != present)
        return {0: result} | {index: entry.result for index, entry in known.items()}

    def _note(self, entry: Entry) -> None:
        name, entries = self._file
        entries.append(entry)
        if self._store.keep(name, self._settings, partial(packed, entries)):
            self._begin_file()

    def _begin_file(self) -> None:
        self._file: tuple[str, list[Entry]] = f"{uuid4().hex[:12]}-{self._selection}", []


def _first_releases_key(task: Callable[[Any], Any], items: Sequence[Any]) -> str | None:
    """Its fingerprints covered its versions too. They match where the libraries and the task's code are as then."""
    return fingerprint((tasks.versions() | {PACKAGE: FIRST_RELEASE}, task, items))


def _signature(result: Any) -> str:
    return (is_plain(result) and fingerprint(packed(result))) or ""
