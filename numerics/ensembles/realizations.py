"""A chunk of an ensemble, and the standard observables of it."""

import math
from collections.abc import Callable

import numpy as np

from numerics.arguments import Floats, number_between, whole_number
from numerics.attractors import lyapunov_exponents
from numerics.equilibria import saturated_points
from numerics.integration import Run
from numerics.models import LotkaVolterra, Replicator

_STILL = 0.1
_LEAST_HORIZON = 100
"""In natural units of time. Over less, even a run that has just begun would look still."""


class Realizations:
    """What an observable is given. The first axis of every array counts the realizations.

    Nothing is integrated until `run` is asked for. Whatever depends on a run that failed is NaN.
    """

    def __init__(self, model: Replicator | LotkaVolterra, starts: Floats, simulate: Callable[[], Run]) -> None:
        self.model, self.starts, self._simulate = model, starts, simulate
        self._run: Run | None = None

    @property
    def run(self) -> Run:
        # Python 3.11's cached_property has one lock for all instances, under which chunks would integrate in turn.
        if self._run is None:
            self._run = self._simulate()
        return self._run

    @property
    def matrix(self) -> Floats:
        return self.model.payoff if isinstance(self.model, Replicator) else self.model.interactions

    def survived(self, threshold: float | None = None) -> Floats:
        """(count, times, n): 1 above the threshold and 0 below. By default it is 0.001/n, or 1e-6 off the simplex."""
        if threshold is None:
            threshold = 1e-3 / self.starts.shape[-1] if isinstance(self.model, Replicator) else 1e-6
        level = math.log(threshold) if number_between(threshold, "threshold", 0, math.inf) else -math.inf
        logs = self.run.log_states  # which do not underflow
        return np.where(np.isnan(logs), np.nan, logs > level)

    def survivors(self, threshold: float | None = None) -> Floats:
        """(count, times): how many species are above the threshold."""
        return self.survived(threshold).sum(axis=-1)

    def total_density(self) -> Floats:
        """(count, times)."""
        return self.run.states.sum(axis=-1)

    def mean_attitudes(self) -> Floats:
        """(count, n): G_j, the mean over i of a_ij - a_jj."""
        return self._attitudes().mean(axis=-2)

    def received_attitudes(self) -> Floats:
        """(count, n): R_i, the mean over j of a_ij - a_jj."""
        return self._attitudes().mean(axis=-1)

    def initial_slopes(self) -> Floats:
        """(count, n): the time derivatives at the start."""
        return self.starts * self._rates(self.starts)

    def pseudo_extinctions(self, depth: float = 1e-16, recovery: float = 0.1) -> Floats:
        """(count,): how many species were below `depth` at one of the times, and above `recovery` at a later one."""
        has_dipped = np.minimum.accumulate(self.run.log_states, axis=1) < np.log(depth)
        return self._unless_failed((has_dipped & (self.run.states > recovery)).any(axis=1).sum(axis=-1))

    def is_stationary(self) -> Floats:
        """(count,): 1 if the run is at rest at its last time, and 0 if not.

        At its present rate, no species would change by a tenth in as long again, or in 100 of the system's fastest
        time scales if that is longer. Rare species that fall, and removed ones, are exempt; so a long pause next to a
        saddle is not stationary. Selection that is slower than both of those times goes unseen.
        """
        horizon = np.maximum(self.run.times[-1], _LEAST_HORIZON / self.model._system.rate_scale())
        change = self._rates(self.run.states[:, -1]) * horizon[:, None]
        fading = (change < 0) & (self.survived()[:, -1] == 0)
        removed = np.isneginf(self.run.log_states[:, -1])
        return self._unless_failed(((np.abs(change) < _STILL) | fading | removed).all(axis=-1))

    def saturated_equilibrium(self) -> Floats:
        """(count, n): a rest point that no absent species can invade, found with no integration.

        There is just one if the symmetric part of the matrix is negative definite, and in almost every zero-sum game.
        Otherwise this may be one of several, and unstable. The signs are verified against rounding, and each abundance
        to 1 part in 1,000 or better. A row is NaN where that fails, as on a tie, or where none was found.
        """
        return saturated_points(self.model._system)

    def lyapunov_exponent(self, interval: float, segments: int) -> Floats:
        """(count,): the largest exponent of the log-abundances, over `segments` intervals that follow the last time.

        A twin orbit is drawn back after each `interval`. The result is NaN if the distance changed a thousandfold in
        one of them; shorten it then. A species that is dying out keeps its distance, and so has the exponent 0.
        The extinction threshold of the run does not apply.
        """
        interval, segments = number_between(interval, "interval", 1e-300, 1e300), whole_number(segments, "segments", 1)
        return lyapunov_exponents(self.model._system, self.run.log_states[:, -1], interval, segments)

    def _attitudes(self) -> Floats:
        return self.matrix - np.diagonal(self.matrix, axis1=-2, axis2=-1)[:, None, :]

    def _rates(self, states: Floats) -> Floats:
        fitness = np.matvec(self.matrix, states)
        if isinstance(self.model, Replicator):
            return fitness - np.vecdot(states, fitness)[:, None]
        return fitness + self.model.growth

    def _unless_failed(self, values: np.ndarray) -> Floats:
        return np.where(self.run.ok, values, np.nan)
