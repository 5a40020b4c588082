"""A real Dask cluster on loopback, with each worker in a process of its own."""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from numpy.testing import assert_equal
from scipy import stats

import crosscheck
from numerics import Ensemble, Evolution, Realizations
from tests.crosscheck.commands import command

distributed = pytest.importorskip("distributed")

CLAIM = '''
import os

import neighbour
from crosscheck import claim, proportion
from numerics import Ensemble

@claim("my.remote")
def remote(trial):
    """Half of the entries are large."""
    observables = {"large": neighbour.is_large, "pid": lambda chunk: [os.getpid()] * len(chunk.starts)}
    data = trial.tabulate(Ensemble.custom(lambda rng: rng.random((2, 2))), observables, 400)
    assert (os.getpid() in data["pid"]) == (trial.client is None)
    yield proportion("large", data["large"], predicted=0.5, margin=0.2)
'''
NEIGHBOUR = """
from functools import cache

@cache
def level():
    return {level}

def is_large(chunk):
    return chunk.matrix[:, 0, 0] > level()
"""

pytestmark = pytest.mark.usefixtures("scratch_folder")


def scheduler():
    """Even with no dashboard it serves a few pages, which get a free port on loopback."""
    options = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    return distributed.LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address=None, scheduler_kwargs=options)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    flags = "--no-nanny --no-dashboard --host 127.0.0.1 --dashboard-address 127.0.0.1:0 --nthreads 2"
    with scheduler() as cluster, distributed.Client(cluster, set_as_default=False) as client:
        words = [sys.executable, "-m", "dask", "worker", cluster.scheduler_address, *flags.split()]
        workers = [subprocess.Popen(words, cwd=tmp_path_factory.mktemp("worker")) for _ in range(2)]
        try:
            client.wait_for_workers(2, timeout=120)
            yield client
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


@pytest.mark.parametrize(
    ("words", "file"),
    [
        ("ensemble competitive --species 12 --samples 500 --until 30", "ensemble.csv"),
        ("evolve --symmetry -1,0.5 --speciations 300 --runs 2", "census.csv"),
    ],
)
def test_a_command_writes_the_same_wherever_it_runs(client, words, file):
    places = ["--workers 1", "--workers 3", f"--scheduler {client.scheduler.address}"]
    assert [command(f"{words} {place} --out {k}") for k, place in enumerate(places)] == [0, 0, 0]
    assert len({Path(str(k), file).read_bytes() for k in range(3)}) == 1


def test_the_library_takes_a_client(client):
    model = Evolution(0.2, -0.5, 2)
    assert_equal(crosscheck.evolve(model, 200, client=client)[model][0].census, model.run(200).census)
    here, there = (
        crosscheck.check("replicator.renormalised-rk2", samples=40, client=place) for place in (None, client)
    )
    assert here.as_dict() == there.as_dict()


def test_a_users_claim_travels_with_its_neighbour_as_it_is_now(client, monkeypatch):
    def report(level, flags):
        Path("neighbour.py").write_text(NEIGHBOUR.format(level=level))
        status = command(f"report --claims mine.py {flags}")
        del sys.modules["neighbour"]
        return status, json.loads(Path("report/results.json").read_text())

    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("mine.py").write_text(CLAIM)
    remotely = f"--scheduler {client.scheduler.address}"
    assert report(0.5, remotely) == report(0.5, "")
    assert report(0.95, remotely)[1]["claims"][0]["verdict"] == "refuted"


def test_an_error_on_a_worker_names_the_users_line(client, capsys):
    Path("mine.py").write_text(
        CLAIM.replace("import neighbour", "").replace("neighbour.is_large", "lambda chunk: 1 / 0")
    )
    assert command(f"report --claims mine.py --scheduler {client.scheduler.address}") == 2
    assert "mine.py, line 12: ZeroDivisionError" in capsys.readouterr().err


def test_what_cannot_run_there_is_named(client, monkeypatch):
    def observe(observable):
        Ensemble.full(2, stats.uniform()).observe({"it": observable}, 5, client=client)

    lock = threading.Lock()
    with pytest.raises(ValueError, match="cannot be sent to a cluster"):
        observe(lambda chunk: lock)
    with pytest.raises(ValueError, match="a worker cannot import absent_there"):
        observe(lambda chunk: __import__("absent_there"))
    monkeypatch.setattr("numerics.tasks.cluster.versions", lambda: {"numpy": "0.1"})
    with pytest.raises(ValueError, match=r"a worker has numpy .*, not 0\.1"):
        observe(Realizations.mean_attitudes)


def test_an_abandoned_stream_leaves_no_tasks(client):
    stream = Ensemble.full(32, stats.uniform()).stream(lambda chunk: time.sleep(0.02), 10**6, client=client)
    next(stream)
    stream.close()
    deadline = time.monotonic() + 5
    while client.cluster.scheduler.tasks and time.monotonic() < deadline:
        time.sleep(0.01)
    assert not client.cluster.scheduler.tasks


def test_killing_a_worker_midway_changes_no_number(client):
    def summarise(chunk):
        time.sleep(0.03 * (os.getpid() != here))  # so that the worker dies with tasks in hand
        return os.getpid(), chunk.run.log_states

    here, ensemble, remote = os.getpid(), Ensemble.full(32, stats.norm()), []
    for pid, states in ensemble.stream(summarise, 2000, [1], client=client):
        remote.append(states)
        if len(remote) == 4:
            assert pid != here
            os.kill(pid, 9)
    assert len(client.nthreads()) == 1
    assert_equal(remote, [states for _, states in ensemble.stream(summarise, 2000, [1])])


def test_a_cluster_without_workers_says_so_and_its_end_is_an_error(monkeypatch, capsys):
    monkeypatch.setattr("numerics.tasks.cluster._SECONDS_BETWEEN_COUNTS", 0.1)
    with scheduler() as cluster:
        monkeypatch.setattr("crosscheck.cli.app.say", lambda line: (print(line), cluster.close()))
        assert command(f"evolve --scheduler {cluster.scheduler_address}") == 2
    warning, error = capsys.readouterr().out.splitlines()
    assert "Waiting for workers" in warning
    assert "connection to the scheduler is lost" in error


def test_a_scheduler_that_is_not_there(monkeypatch, capsys):
    monkeypatch.setattr("crosscheck.cli.scheduler._SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unanswered.getsockname()[1]}"
        assert command(f"evolve --scheduler {address}") == 2
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert command(f"evolve --scheduler {address}") == 2
    assert command("evolve --scheduler nowhere") == 2
    silent, missing, malformed = capsys.readouterr().err.splitlines()
    assert f"no scheduler answers at {address}" in silent
    assert 'pip install ".[cluster]"' in missing
    assert "tcp://HOST:PORT" in malformed
