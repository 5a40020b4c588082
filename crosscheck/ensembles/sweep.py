"""Adds up the chunks of each ensemble in order, so that no number depends on the workers or on an interruption."""

from collections import Counter
from collections.abc import Callable, Generator, Mapping
from contextlib import closing
from dataclasses import asdict
from functools import partial
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from crosscheck.ensembles.observables import Edges, Row, Sums, added, bin_edges, rows, summed
from crosscheck.ensembles.settings import Settings
from crosscheck.storage.checkpoints import Arrays, Store
from crosscheck.storage.provenance import Part
from crosscheck.storage.trees import packed, unpacked
from numerics.arguments import Floats
from numerics.ensembles import Chunks, warn_of_failures
from numerics.tasks import Runner


class Protocol(NamedTuple):
    """What all the ensembles of a sweep share."""

    samples: int
    until: float
    points: int
    seed: int

    @property
    def times(self) -> Floats:
        return np.geomspace(self.until / 1e4, self.until, self.points)


class _State(NamedTuple):
    done: int
    """Realizations."""
    sums: Sums
    failures: dict[str, int]
    edges: Edges | None = None
    """Of the bins in `sums`. The first release did not store them."""


def run_sweep(
    variants: Mapping[float, Settings],
    protocol: Protocol,
    runner: Runner,
    store: Store,
    progress: Callable[[int, int], object],
) -> dict[float, list[Row]]:
    labels = [{**asdict(settings), **protocol._asdict()} for settings in variants.values()]
    # All are loaded at once, so that a refusal costs no computation.
    stored = [store.load(str(index), label, _read, attrgetter("done")) for index, label in enumerate(labels)]
    results = {}
    for index, (value, settings) in enumerate(variants.items()):
        state = stored[index] or _State(0, {}, {})
        before, total = index * protocol.samples, len(variants) * protocol.samples
        progress(before + state.done, total)
        edges = state.edges or bin_edges(settings, protocol.samples, protocol.seed, runner.workers, runner.client)
        state = state._replace(edges=edges)
        with closing(_later_states(state, _chunks(settings, protocol, edges), runner)) as states:
            for state in states:
                store.keep(str(index), labels[index], partial(packed, tuple(state)))
                progress(before + state.done, total)
        warn_of_failures(state.failures, protocol.samples)
        results[value] = list(rows(state.sums, protocol.samples, protocol.times, edges))
    return results


def earlier_parts(variants: Mapping[float, Settings], store: Store) -> list[Part]:
    return [{"value": value, **part} for k, value in enumerate(variants) for part in store.earlier_parts(str(k))]


def _read(arrays: Arrays) -> _State:
    return _State(*unpacked(arrays))


def _chunks(settings: Settings, protocol: Protocol, edges: Edges) -> Chunks[Sums]:
    summarise = partial(summed, settings, edges)
    return Chunks(settings.ensemble(), summarise, protocol.samples, protocol.times, protocol.seed, settings.simulation)


def _later_states(state: _State, chunks: Chunks[Sums], runner: Runner) -> Generator[_State, None, None]:
    size = chunks.firsts.step
    with closing(chunks.results(runner.map, state.done)) as results:
        for sums, failed in results:
            failures = dict(Counter(state.failures) + Counter(failed))
            state = _State(min(state.done + size, chunks.samples), added(state.sums, sums), failures, state.edges)
            yield state
