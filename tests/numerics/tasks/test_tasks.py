import threading
import time
import tracemalloc
import warnings
from contextlib import ExitStack

import numpy as np
import pytest
from scipy import stats
from threadpoolctl import threadpool_info, threadpool_limits

from numerics import Ensemble, Realizations
from numerics.cores import available_cores
from numerics.halting import stop_if_halted
from numerics.tasks import one_blas_thread
from numerics.tasks.runner import Runner
from tests.systems import ROCK_PAPER_SCISSORS


def test_results_keep_their_order_and_few_wait():
    begun = []

    def task(item):
        begun.append(item)
        time.sleep(0.05 * (item == 0))
        return item

    results = Runner(3).map(task, range(100))
    assert next(results) == 0
    assert len(begun) <= 12
    assert list(results) == list(range(1, 100))


def counts(_=None):
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_blas_has_one_thread_in_tasks_and_its_own_again_after():
    with threadpool_limits(2, user_api="blas"):
        before = counts()
        assert set().union(*Runner(3).map(counts, range(9))) <= {1}
        assert counts() == before


def test_blas_is_restored_when_two_of_the_users_threads_overlap():
    first_in, second_in, first_out = (threading.Event() for _ in range(3))

    def first():
        list(Runner(1).map(lambda _: (first_in.set(), second_in.wait()), [0]))
        first_out.set()

    before = counts()
    threading.Thread(target=first).start()
    first_in.wait()
    (alone,) = Runner(1).map(lambda _: (second_in.set(), first_out.wait(), counts())[-1], [0])
    assert alone <= {1}
    assert counts() == before


def test_blas_is_restored_when_another_thread_closes_a_stream():
    before, stream = counts(), Runner(1).map(abs, range(9))
    next(stream)
    (closer := threading.Thread(target=stream.close)).start()
    closer.join()
    assert counts() == before


def test_a_blas_with_a_setting_for_each_thread_is_restored_in_each(monkeypatch):
    class Library(threading.local):
        threads = 4

        def info(self):
            return [{"num_threads": self.threads}]

        def limit(self, limits):
            before, self.threads = self.threads, limits
            undo = ExitStack()
            undo.callback(setattr, self, "threads", before)
            undo.restore_original_limits = undo.close
            return undo

    def hold():
        with one_blas_thread():
            seen.append(library.threads)
        seen.append(library.threads)

    library, seen = Library(), []
    monkeypatch.setattr("numerics.tasks.blas._libraries", lambda: library)
    with one_blas_thread():
        (other := threading.Thread(target=hold)).start()
        other.join()
        seen.append(library.threads)
    assert [*seen, library.threads] == [1, 4, 1, 4]


def test_thousands_of_workers_start_few_threads():
    threads = set(Runner(4096).map(lambda _: (time.sleep(0.01), threading.get_ident())[1], range(200)))
    assert len(threads) <= max(available_cores(), 8)


def test_an_error_halts_the_other_tasks():
    running, halted = threading.Event(), threading.Event()

    def task(item):
        if item == 0:
            running.wait()
            raise KeyError
        try:
            while True:
                running.set()
                stop_if_halted()
        finally:
            halted.set()

    with pytest.raises(KeyError):
        list(Runner(2).map(task, range(2)))
    assert halted.wait(5)


def test_closing_a_stream_halts_an_integration():
    def summarise(chunk):
        if chunk.starts[0, 0] != first:
            integrating.set()
            try:
                return chunk.run
            finally:
                ended.set()
        return integrating.wait()

    cycle, integrating, ended = Ensemble.custom(lambda rng: ROCK_PAPER_SCISSORS), threading.Event(), threading.Event()
    model, starts = cycle.draw(1)
    first = starts[0, 0]
    model.simulate(starts, [1])  # compiles, which cannot be halted
    stream = cycle.stream(summarise, 4000, [1e5], workers=2)
    next(stream)
    time.sleep(0.1)
    stream.close()
    assert ended.wait(2)


def test_a_stream_takes_the_same_memory_for_ten_times_the_samples():
    def peak(samples):
        tracemalloc.start()
        sum(Ensemble.full(4, stats.uniform()).stream(lambda chunk: chunk.matrix.sum(), samples, workers=1))
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(200_000) < 1.2 * peak(20_000)


def test_failures_in_many_chunks_give_one_warning():
    with pytest.warns(RuntimeWarning, match="Of 5,000: 5,000 diverged") as caught:
        Ensemble.gaussian(1, 0, regulation=-1).observe({"it": Realizations.survivors}, 5000, [100], tolerance=1e-2)
    assert len(caught) == 1


def test_an_ensemble_leaves_the_filters_of_warnings_alone():
    before = list(warnings.filters)
    Ensemble.full(2, stats.uniform()).observe({"it": Realizations.mean_attitudes}, 5)
    assert warnings.filters == before


@pytest.mark.parametrize(("place", "message"), [({"workers": 0}, "workers"), ({"client": "host:8786"}, "Client")])
def test_a_bad_place_is_refused(place, message):
    with pytest.raises(ValueError, match=message):
        Ensemble.full(2, stats.uniform()).stream(np.shape, 10, **place)
