"""Runs of pytest on a scratch copy, each in a process forked from one that has the libraries loaded."""

import gc
import importlib
import multiprocessing
import os
import pickle
import resource
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import hypothesis
import pytest

from tests.mutants import scratch
from tests.mutants.mutant import Mutant, has_kernels

FORK = multiprocessing.get_context("fork")

_LIBRARIES = ("flint", "hypothesis.strategies", "matplotlib.figure", "numba", "pandas", "scipy.stats", "sympy", "z3")
_PACKAGES = ("theory", "numerics", "crosscheck", "tests")
_OPTIONS = ("--exitfirst", "--quiet", "--rootdir=.", "--assert=plain", "-p", "no:cacheprovider", "-p", "no:xdist")
_TOO_SLOW = "test_simulation_agrees_with_theory_and_every_result_can_be_shown"
"""It draws forty pages of figures, and reaches nearly every statement."""
_MOST_BYTES = 8 * 2**30
_PATIENCE, _PATIENCE_TO_COMPILE, _SLOWDOWN = 20, 300, 10
"""A test hangs once it has taken this many CPU-seconds, and so many times its usual time on top."""


class Check(NamedTuple):
    """One test, as it ran on the sound code."""

    id: str
    seconds: float
    reached: frozenset[scratch.Place]


class Fate(StrEnum):
    CAUGHT = "caught"
    HUNG = "timed out"
    SURVIVED = "survived"
    UNREACHED = "never run"


def load_libraries() -> None:
    os.environ.pop("NUMBA_CACHE_DIR", None)  # a cache that is not beside the source does not move with it
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    for name in _LIBRARIES:
        importlib.import_module(name)
    sys.modules["numba"].njit(lambda: 0)()  # it loads most of itself on first use
    gc.freeze()


def survey(root: Path, file: str) -> list[Check]:
    """The tests of one file, with the probes that each of them reaches. All must pass."""
    with TemporaryDirectory() as folder:
        log, record = Path(folder, "log"), Path(folder, "record")
        if _forked(root, log, lambda: _pytest([file], _Surveyor(record), log, "--tb=short", f"-k not {_TOO_SLOW}")):
            raise RuntimeError(f"{file} fails with no fault put in; mend that first.\n{log.read_text('utf-8')}")
        return [Check(*fields) for fields in pickle.loads(record.read_bytes())]


def attempt(root: Path, mutant: Mutant, stages: Sequence[Sequence[Check]]) -> tuple[Fate, str]:
    """What becomes of the mutant, and at which test. A later stage is not even collected unless it is needed."""
    if not any(stages):
        return Fate.UNREACHED, ""
    with TemporaryDirectory() as folder:
        copy, log, latest = scratch.copy(root, Path(folder, "project")), Path(folder, "log"), Path(folder, "latest")
        scratch.plant(copy, mutant.path, mutant.source)
        latest.write_text("importing the tests")
        patience = _PATIENCE_TO_COMPILE if has_kernels(mutant.source) else _PATIENCE

        def first_failure() -> int:
            examiners = (_Examiner(checks, patience, latest) for checks in stages if checks)
            return next(filter(None, (_pytest(one.files, one, log, "--tb=no") for one in examiners)), 0)

        if not (status := _forked(copy, log, first_failure)):
            return Fate.SURVIVED, ""
        if status in (pytest.ExitCode.INTERNAL_ERROR, pytest.ExitCode.USAGE_ERROR):  # no test has caught anything
            raise RuntimeError(f"pytest could not run for {mutant.path}:{mutant.line}.\n{log.read_text('utf-8')}")
        return Fate.HUNG if -status in (signal.SIGPROF, signal.SIGALRM) else Fate.CAUGHT, latest.read_text("utf-8")


class _Surveyor:
    def __init__(self, record: Path) -> None:
        self._record, self._checks = record, []
        self._shared: set[scratch.Place] = set()
        """What imports and fixtures reached, on which any later test may depend."""
        self._reached = sys.reached_lines = set()

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item: pytest.Item) -> Iterator[None]:
        self._shared |= self._reached
        _forget_cached_results()
        start = time.process_time()
        yield
        self._checks.append(Check(item.nodeid, time.process_time() - start, frozenset(self._shared | self._reached)))
        self._reached.clear()

    def pytest_sessionfinish(self) -> None:
        self._record.write_bytes(pickle.dumps([tuple(check) for check in self._checks]))


class _Examiner:
    def __init__(self, checks: Sequence[Check], patience: float, latest: Path) -> None:
        self._usual, self._patience, self._latest = {check.id: check.seconds for check in checks}, patience, latest
        self.files = sorted({check.id.partition("::")[0] for check in checks})
        _allow(patience)

    def pytest_sessionstart(self) -> None:
        phases = (hypothesis.Phase.explicit, hypothesis.Phase.generate)  # any failure will do, and none needs shrinking
        hypothesis.settings.register_profile("mutants", hypothesis.settings.default, phases=phases)
        hypothesis.settings.load_profile("mutants")

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        items[:] = sorted((item for item in items if item.nodeid in self._usual), key=lambda i: self._usual[i.nodeid])

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._latest.write_text(nodeid, "utf-8")
        _allow(self._patience + _SLOWDOWN * self._usual[nodeid])


def _allow(seconds: float) -> None:
    """Either signal ends the process. CPU time is fair on a busy machine; the clock is for a deadlock."""
    signal.setitimer(signal.ITIMER_PROF, seconds)
    signal.setitimer(signal.ITIMER_REAL, 10 * seconds)


def _forget_cached_results() -> None:
    """Otherwise only the first test to ask for a result would be seen to depend on its code."""
    for name, module in list(sys.modules.items()):
        if name.partition(".")[0] in _PACKAGES:
            for value in list(vars(module).values()):
                if hasattr(type(value), "cache_clear") and value.__module__ == name:
                    value.cache_clear()


def _pytest(files: Sequence[str], plugin: Any, log: Path, *options: str) -> int:
    """The exit status, which is 0 also for a file whose tests are all left out."""
    status = pytest.main([*files, *_OPTIONS, *options, f"--basetemp={log.with_name('files')}"], [plugin])
    return 0 if status == pytest.ExitCode.NO_TESTS_COLLECTED else int(status)


def _forked(root: Path, log: Path, task: Callable[[], int]) -> int:
    """The exit status of a process that sees the project at `root` and no other."""

    def work() -> None:
        os.chdir(root)
        os.environ["PYTHONPATH"] = sys.path[0] = str(root)
        for name in [name for name in sys.modules if name.partition(".")[0] in _PACKAGES]:
            del sys.modules[name]
        output = os.open(log, os.O_WRONLY | os.O_CREAT)
        os.dup2(output, 1)
        os.dup2(output, 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if sys.platform == "linux" and resource.getrlimit(resource.RLIMIT_DATA)[1] == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
        sys.exit(task())

    process = FORK.Process(target=work)
    process.start()
    process.join()
    return process.exitcode
