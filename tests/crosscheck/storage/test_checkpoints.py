import errno
import json
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_equal

from crosscheck import Trial, binned_shares, load
from crosscheck.ensembles import sweep
from crosscheck.statistics import moments
from crosscheck.statistics.samples import Average
from crosscheck.storage import checkpoints as store
from crosscheck.storage.fingerprints import fingerprint
from crosscheck.storage.journal import Journal
from crosscheck.storage.provenance import versions
from crosscheck.storage.trees import is_plain, packed, unpacked
from tests.crosscheck.commands import command

CLAIM = '''
import os
from pathlib import Path

import numpy as np
from crosscheck import claim, proportion
from numerics import Ensemble

def sampler(rng):
    matrix = rng.random((2, 2))
    return matrix * 0 if matrix[0, 0] > 2 else matrix  # never, until it is edited

def is_large(chunk):
    with open("chunks", "a") as log:
        log.write("x")
    return chunk.matrix[:, 0, 0] > float(Path("level").read_text())

@claim("my.half")
def half(trial):
    """Half of the entries are large."""
    large = trial.observe(Ensemble.custom(sampler), is_large, 400)
    if os.path.exists("interrupt"):
        os.remove("interrupt")
        raise KeyboardInterrupt
    yield proportion("large", large, predicted=0.5, margin=0.2)
'''
SAMPLER = """
import dataclasses, functools
import numpy as np
from scipy import stats

SCALE, LAW, TABLE = 1.0, stats.norm(0, 1), np.arange(3)

@functools.cache
def helper():
    return SCALE

@dataclasses.dataclass
class Sampler:
    size: int

    def __call__(self, rng, shift=0):
        return [helper() * LAW.rvs(random_state=rng) + TABLE[0] for _ in range(self.size) if "a" in {"a", "b", "c"}]

task = Sampler(2)
"""


@pytest.fixture(autouse=True)
def small_chunks(scratch_folder, monkeypatch):
    monkeypatch.setattr("numerics.ensembles.chunks._MOST_REALIZATIONS", 50)


def report(flags=""):
    """The exit status, and how many chunks were computed."""
    Path("chunks").write_text("")
    return command(f"report --claims mine.py {flags}"), len(Path("chunks").read_text())


def results(out="report"):
    return json.loads(Path(out, "results.json").read_text())["claims"]


def edit(name, old, new):
    Path(name).write_text(Path(name).read_text().replace(old, new))


@pytest.fixture
def interrupted_report():
    for name, text in {"mine.py": CLAIM, "level": "0.5", "interrupt": ""}.items():
        Path(name).write_text(text)
    assert report() == (130, 8)


@pytest.fixture
def upgraded(interrupted_report, monkeypatch):
    later = versions() | {"source": "next"}
    monkeypatch.setattr("crosscheck.storage.provenance._installed", lambda: later)


@pytest.mark.usefixtures("interrupted_report")
class TestAnInterruptedReport:
    def test_resumes_to_the_same_result_and_leaves_no_checkpoint(self):
        assert (report(), report("--out whole")) == ((0, 1), (0, 8))
        assert results() == results("whole")
        assert not Path("report/checkpoints").exists()

    def test_judges_the_stored_data_anew(self):
        edit("mine.py", "predicted=0.5", "predicted=0.9")
        assert (report(), results()[0]["verdict"]) == ((1, 1), "refuted")

    @pytest.mark.parametrize("change", [("mine.py", "> 2", "> 0.999"), ("level", "0.5", "0.45")])
    def test_never_serves_data_of_an_edited_sampler_or_input(self, change):
        edit(*change)
        assert report() == report("--out whole") == (0, 8)
        assert results() == results("whole")

    @pytest.mark.parametrize(("flag", "named"), [("--seed 1", "seed 0, not 1"), ("--full", "effort default, not full")])
    def test_refuses_other_settings_by_name(self, flag, named, capsys):
        assert report(flag) == (2, 0)
        assert named in capsys.readouterr().err
        assert report() == (0, 1)

    def test_recomputes_what_is_truncated(self, capsys):
        (file,) = Path("report/checkpoints").iterdir()
        os.truncate(file, file.stat().st_size // 2)
        assert report() == (0, 8)
        assert "damaged" in capsys.readouterr().err

    def test_survives_a_disk_that_fails_to_read(self, monkeypatch, capsys):
        def failing(file, read=Path.read_bytes):
            if file.suffix == ".npz":
                raise OSError(errno.EIO, "Input/output error")
            return read(file)

        with monkeypatch.context() as hiccup:
            hiccup.setattr(Path, "read_bytes", failing)
            assert report() == (2, 0)
        assert "Input/output error. It is untouched" in capsys.readouterr().err
        assert report() == (0, 1)

    def test_survives_a_report_on_other_claims_in_its_folder(self):
        assert command("report replicator.two") == 0
        assert report() == (0, 1)
        assert not Path("report/checkpoints").exists()

    @pytest.mark.usefixtures("upgraded")
    def test_says_everywhere_which_verdict_rests_on_work_of_another_release(self, capsys):
        assert report() == (0, 1)
        (part,) = load("report").data["earlier_parts"]
        assert (part["claim"], part["results"], part["versions"]["source"] != "next") == ("my.half", 7, True)
        for text in (capsys.readouterr().err, Path("report/index.html").read_text()):
            assert "The verdict of my.half rests in part on 7 stored results of other versions" in text

    @pytest.mark.usefixtures("upgraded")
    def test_takes_nothing_from_a_release_whose_first_result_differs(self, capsys):
        edit("level", "0.5", "0.45")
        assert report() == (0, 8)
        assert load("report").data["earlier_parts"] == []
        assert "is known to be the same: 7 stored results" in capsys.readouterr().err


def test_an_interrupted_sweep_resumes_refuses_and_recomputes(monkeypatch, capsys):
    words = "ensemble gaussian --species 3 --until 5 --sweep deviation=0.1,0.2 --samples 420 --out"
    merges, added = [], sweep.added

    def interrupted_once(*sums):
        merges.append(None)
        if len(merges) == 13:
            raise KeyboardInterrupt
        return added(*sums)

    assert command(f"{words} whole --workers 3") == 0
    monkeypatch.setattr(sweep, "added", interrupted_once)
    assert command(f"{words} parts") == 130
    assert command(f"{words} parts --until 6") == 2
    assert "until 5.0, not 6.0" in capsys.readouterr().err
    os.truncate("parts/checkpoints/ensemble-0.npz", 100)
    assert command(f"{words} parts --workers 1") == 0
    assert len(merges) == 13 + 9 + 6
    assert Path("parts/ensemble.csv").read_bytes() == Path("whole/ensemble.csv").read_bytes()
    assert not Path("parts/checkpoints").exists()


def test_a_finished_sweep_deletes_no_checkpoint_that_it_did_not_read():
    Path("ensemble/checkpoints").mkdir(parents=True)
    Path("ensemble/checkpoints/ensemble-1.npz").write_text("of a longer sweep")
    assert command("ensemble full --species 2 --samples 5 --until 1") == 0
    assert [file.name for file in Path("ensemble/checkpoints").iterdir()] == ["ensemble-1.npz"]


def test_a_pickle_in_a_checkpoint_is_not_loaded():
    with store.Store(Path(), "test") as checkpoints:
        np.savez(checkpoints.path / "test-0.npz", settings='{"schema": 1}', tree=np.array([{}]))
        with pytest.warns(UserWarning, match="damaged"):
            assert checkpoints.load("0", {}, unpacked) is None


def test_plain_data_comes_back_as_it_was():
    tree = {"a": [1, 2.5, None, ("array", "0")], (1, 2): np.eye(2, dtype=np.float32), "b": np.bool_(True), "c": np.inf}
    with store.Store(Path(), "test") as checkpoints:
        checkpoints.keep("0", {}, partial(packed, tree))
    assert repr(checkpoints.load("0", {}, unpacked)) == repr(tree)
    assert is_plain(tree)
    assert not any(map(is_plain, [[Path()], np.array([None]), sys.version_info]))


def test_a_task_may_mention_its_trial_and_return_what_cannot_be_stored():
    def computed(result):
        Path("log").write_text("")
        with store.Store(Path(), "test") as checkpoints:
            trial = Trial(7, workers=1, _journal=Journal(checkpoints, {}))

            def task(item):
                Path("log").write_text(Path("log").read_text() + str(item))
                return result(trial.map(abs, [trial.seed + item]))

            assert trial.map(task, range(3)) == [result([7]), result([8]), result([9])]
        return Path("log").read_text()

    assert [computed(result) for result in (list, list, set, set)] == ["012", "0", "012", "012"]


def fingerprint_of(source):
    exec(compile(source, "sampler.py", "exec", dont_inherit=True), names := {"__name__": "__main__"})
    return fingerprint(names["task"])


def test_a_fingerprint_follows_all_that_a_task_refers_to():
    edits = [("1.0", "2.0"), ("(0, 1)", "(0, 2)"), ("(3)", "(4)"), ("r(2)", "r(3)"), ("t=0", "t=1"), (" + T", " - T")]
    prints = {fingerprint_of(SAMPLER.replace(*change)) for change in [*edits, ("", ""), ("task =", "\ntask =")]}
    assert len(prints - {None}) == len(edits) + 1
    assert fingerprint_of("def task():\n    import my_neighbour") is None


def test_a_fingerprint_is_the_same_in_another_process():
    script = f"{SAMPLER}\nfrom crosscheck.storage.fingerprints import fingerprint\nprint(fingerprint(task))"
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert printed.strip() == fingerprint_of(SAMPLER)


def assert_same(left, right):
    assert_equal((left.missing, left.size, left.deviation == 0), (right.missing, right.size, right.deviation == 0))
    np.testing.assert_allclose(
        *([one.estimate, one.deviation, one.skewness] for one in (left, right)), rtol=1e-6, atol=1e-12
    )


def test_merged_moments_are_those_of_the_whole_sample():
    values = np.random.default_rng(0).exponential(size=(500, 4)) * [1, 1e-3, 0, np.nan] + [0, 1e3, 0.1, 0]
    values[:70, 0] = np.nan
    first, second, third = map(moments.moments, np.split(values, [50, 180]))
    merged = moments.averages(moments.merged(moments.merged(first, second), third), 500)
    for average, column in zip(merged, values.T, strict=True):
        assert_same(average, Average.of(column))


def test_added_bins_are_those_of_the_whole_sample():
    random, edges = np.random.default_rng(0), np.array([-1, 0, 1, 2, 3.5, 9])
    feature = random.normal(size=(400, 6))
    outcomes = (random.random((400, 6)) < feature) * np.where(random.random((400, 1)) < 0.1, np.nan, 1)
    sums = sum(moments.binned_sums(feature[part], outcomes[part], edges) for part in np.split(np.arange(400), [90]))
    *reached, rare = zip(sums, binned_shares(feature, outcomes, edges), strict=True)
    assert moments.binned_share(rare[0], 400) is None
    for added, shares in reached:
        assert_same(moments.binned_share(added, 400), Average.of(shares))
