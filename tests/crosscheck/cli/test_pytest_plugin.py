import subprocess
import sys
from importlib import import_module

from crosscheck.pytest_plugin import pytest_pycollect_makeitem
from tests.crosscheck.cli.test_report import CLAIMS


def test_a_users_claim_runs_under_their_pytest(tmp_path):
    (tmp_path / "mine.py").write_text(CLAIMS.format(predicted=0.6))
    command = [sys.executable, "-m", "pytest", "mine.py", "--crosscheck-seed", "7"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 1
    assert all(part in run.stdout for part in ("predicted 0.6", "measured 0.5", "interval [0.47", "seed 7"))


def test_a_lazy_proxy_is_not_woken():
    class Unconfigured:
        def __getattribute__(self, name):
            raise RuntimeError(f"asked for {name}")

    import_module("crosscheck.claims.claim")
    assert pytest_pycollect_makeitem(None, Unconfigured()) is None


def test_another_project_with_its_own_theory_runs_its_tests(tmp_path):
    (tmp_path / "theory.py").write_text("ANSWER = 42")
    (tmp_path / "test_it.py").write_text(
        "import sys, theory\n"
        "def test_it():\n"
        "    assert theory.ANSWER == 42 and not {'numerics', 'crosscheck.claims'} & set(sys.modules)\n"
    )
    run = subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path, capture_output=True, text=True)
    assert "crosscheck" in run.stdout.partition("plugins:")[2].splitlines()[0]
    assert run.returncode == 0, run.stdout
