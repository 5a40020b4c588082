import ast
import subprocess
import sys
from pathlib import Path

import pytest

from tests.mutants.mutant import listed, mutants_of, sample

ROOT = Path(__file__).resolve().parents[2]

TOY = """
from functools import cache

@cache
def total(n):
    result = 0
    while n > 0:
        result, n = result + n, n - 1
    return result

def untested(n):
    return 2 * n
"""
TOY_TESTS = """
from theory.sums import total

def test_fills_the_cache():
    total(3)

def test_value():
    assert total(3) == {}
"""
TOY_RUN = """
from pathlib import Path
from tests.mutants import campaign, mutant, sessions

sessions._PATIENCE = 2
names = ("while n >= 0:", "result = 1", "result, n = result + n, n + 1", "return 3 * n")
mutants = {m.name: m for m in mutant.mechanical(Path.cwd())}
print(*(fate for fate, _ in campaign.fates(Path.cwd(), [mutants[name] for name in names], jobs=1)), sep=", ")
"""


def run_on_toy(folder, total):
    files = {"theory/__init__.py": "", "theory/sums.py": TOY, "tests/theory/test_sums.py": TOY_TESTS.format(total)}
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_text(text)
    command, environment = [sys.executable, "-P", "-c", TOY_RUN], {"PYTHONPATH": str(ROOT)}
    environment["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    finished = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300)
    assert {path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*.*")} == files
    return finished


def test_every_listed_fault_still_applies():
    for fault in listed(ROOT):
        assert ast.dump(ast.parse(fault.source)) != ast.dump(ast.parse((ROOT / fault.path).read_bytes())), fault.name


@pytest.mark.parametrize(("path", "old"), [("a.py", "y"), ("a.py", "x"), ("gone.py", "x")])
def test_a_fault_that_does_not_match_once_is_an_error(tmp_path, path, old):
    (tmp_path / "a.py").write_text("x = x")
    (tmp_path / "faults.toml").write_text(f"fault = [{{name = 'a slip', path = '{path}', old = '{old}', new = 'z'}}]")
    with pytest.raises(ValueError, match=r"a slip.*update it"):
        listed(tmp_path, tmp_path / "faults.toml")


def test_mechanical_mutants_change_what_is_computed_and_no_message():
    source = "LIMIT = 1\ndef f(x: int | None = 2):\n    return 'é', (x) <= -x and max(x, 0.5)\n    raise E(x + 1)"
    assert sorted(mutant.name.removeprefix("return 'é', ") for mutant in mutants_of("", source.encode())) == [
        "(x) < -x and max(x, 0.5)",
        "(x) <= -x and max(x, 1.0)",
        "(x) <= -x and min(x, 0.5)",
        "(x) <= -x or max(x, 0.5)",
        "(x) <= x and max(x, 0.5)",
        "(x) >= -x and max(x, 0.5)",
    ]


def test_a_sample_depends_on_its_seed_and_not_on_where_the_lines_stand():
    def names(source, seed):
        return [mutant.name for mutant in sample(list(mutants_of("", source.encode())), 4, seed)]

    assert names(TOY, 0) == names(f"import math\n\n{TOY}", 0) != names(TOY, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_each_fate_is_told_apart_and_the_project_is_left_as_it_was(tmp_path):
    finished = run_on_toy(tmp_path, total=6)
    assert finished.stdout == "survived, caught, timed out, never run\n", finished.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_nothing_is_scored_unless_the_sound_code_passes(tmp_path):
    finished = run_on_toy(tmp_path, total=7)
    assert not finished.stdout
    assert "test_sums.py fails with no fault put in" in finished.stderr
