"""Which tests meet which mutant, and in what order."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.mutants import scratch
from tests.mutants.mutant import SOURCES, Mutant
from tests.mutants.sessions import FORK, Check, Fate, attempt, survey

_FURTHER_TESTS = ("tests/crosscheck/conjectures/test_*.py", "tests/test_inputs.py")
"""Besides those that mirror a source. The catalogue's tests and the commands' are too slow to run for each mutant."""


def fates(root: Path, mutants: Sequence[Mutant], jobs: int) -> Iterator[tuple[Fate, str]]:
    """For each mutant in turn, its fate and the test that sealed it."""
    with TemporaryDirectory() as folder, ProcessPoolExecutor(jobs, FORK) as pool:
        copy = scratch.copy(root, Path(folder, "project"))
        probed = scratch.plant_probes(copy, mutants)
        checks = list(chain.from_iterable(pool.map(partial(survey, copy), _test_files(copy))))
        scratch.remove_probes(copy)
        yield from pool.map(partial(attempt, copy), mutants, [_stages(mutant, checks, probed) for mutant in mutants])


def _test_files(root: Path) -> list[str]:
    mirrors = {_mirror(path.relative_to(root)) for pattern in SOURCES for path in root.glob(pattern)}
    patterns = [*(f"{mirror}*.py" for mirror in mirrors), *_FURTHER_TESTS]
    return sorted({path.relative_to(root).as_posix() for pattern in patterns for path in root.glob(pattern)})


def _mirror(module: Path) -> str:
    """How the paths of a module's own tests begin: they have its subpackage's folder, or else its name."""
    package, *rooms, _ = module.parts
    return f"tests/{package}/{rooms[0]}/test_" if rooms else f"tests/{package}/test_{module.stem}"


def _stages(mutant: Mutant, checks: list[Check], probed: set[scratch.Place]) -> tuple[list[Check], list[Check]]:
    """The module's own tests, and then the others. A test that never runs the faulty statement cannot catch it."""
    place, mirror = (mutant.path, mutant.line), _mirror(Path(mutant.path))
    relevant = [check for check in checks if place in check.reached or place not in probed]
    return [c for c in relevant if c.id.startswith(mirror)], [c for c in relevant if not c.id.startswith(mirror)]
