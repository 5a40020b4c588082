"""Real signals to real processes."""

import multiprocessing
import os
import signal
import sys
import time
from pathlib import Path

import pytest

from crosscheck.cli.app import main
from crosscheck.storage import checkpoints as store

pytestmark = [
    pytest.mark.skipif(sys.platform == "win32", reason="these are POSIX signals"),
    pytest.mark.usefixtures("scratch_folder"),
]

CLAIM = '''
from scipy import stats

from crosscheck import claim, proportion
from numerics import Ensemble, Realizations

@claim("my.half")
def half(trial):
    """Half of the first attitudes are positive."""
    attitudes = trial.observe(Ensemble.full(32, stats.norm()), Realizations.mean_attitudes, 1500)
    yield proportion("positive", attitudes[:, 0] > 0, predicted=0.5, margin=0.15)
'''


def run_slowly(words):
    """Saves every result and then pauses, so that a small run is sure to be caught midway."""
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it ignored
    keep, store._SECONDS_BETWEEN_SAVES = store.Store.keep, -1
    store.Store.keep = lambda *arguments: (keep(*arguments), time.sleep(0.2))[0]
    with Path("said").open("w") as sys.stderr:
        main(words)


def saved():
    return {(file.name, file.stat().st_mtime_ns) for file in Path("parts/checkpoints").glob("*.npz")}


def signalled(words, number):
    """The exit status of a command that gets the signal once it has saved something new."""
    context = multiprocessing.get_context("forkserver")  # so that the libraries are loaded only once
    context.set_forkserver_preload([__name__, "crosscheck.report.page", "crosscheck.ensembles.sweep"])
    before, process = saved(), context.Process(target=run_slowly, args=[words], daemon=True)
    process.start()
    while saved() == before and process.is_alive():
        time.sleep(0.01)
    os.kill(process.pid, number)
    process.join(5)  # with room for a busy machine
    status = process.exitcode
    process.kill()
    return status


@pytest.mark.parametrize(
    ("command", "file"),
    [
        ("ensemble full --species 32 --samples 600 --until 1", "ensemble.csv"),
        ("evolve --speciations 500 --runs 3", "census.csv"),
        ("report --claims mine.py", "results.json"),
    ],
    ids=["ensemble", "evolve", "report"],
)
def test_a_command_resumes_after_ctrl_c_and_after_a_kill(command, file):
    Path("mine.py").write_text(CLAIM)
    words = [*command.split(), "--out", "parts"]
    with pytest.raises(SystemExit, match=r"^0$"):
        main([*command.split(), "--out", "whole"])
    assert signalled(words, signal.SIGINT) == 130
    assert "The same command resumes" in Path("said").read_text()
    assert signalled(words, signal.SIGKILL) == -signal.SIGKILL
    assert not Path("parts", file).exists()
    with pytest.raises(SystemExit, match=r"^0$"):
        main(words)
    assert Path("parts", file).read_bytes() == Path("whole", file).read_bytes()
