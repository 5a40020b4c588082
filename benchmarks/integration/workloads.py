"""The work that every solver is given."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from scipy import sparse, stats

import numerics

END = np.array([1000.0])
PAYOFF = stats.uniform(-0.5, 1)


@dataclass(frozen=True)
class Work:
    matrices: Any
    """(systems, n, n), or one sparse matrix."""
    starts: np.ndarray
    times: np.ndarray
    judged: int
    """Accuracy is judged on this many first systems. A solver that loops is also timed on those alone."""
    growth: np.ndarray | None = None
    """None for replicators."""
    threshold: float = 0.0
    is_stiff: bool = False

    @property
    def is_sparse(self) -> bool:
        return sparse.issparse(self.matrices)

    @property
    def chunk(self) -> int:
        """The size of a vmap that was fastest for diffrax."""
        return {3: 500, 32: 50}.get(self.starts.shape[1], 5)

    def head(self, count: int) -> Self:
        if self.is_sparse:
            return self
        growth = None if self.growth is None else self.growth[:count]
        return replace(self, matrices=self.matrices[:count], starts=self.starts[:count], growth=growth)


def replicators(species: int, systems: int, judged: int, times: np.ndarray = END, mask: Any = 1) -> Work:
    payoffs = numerics.random_matrices(PAYOFF, species, systems) * mask
    return Work(payoffs, numerics.random_frequencies(species, systems), times, judged)


def seven_diagonals() -> Work:
    return replicators(32, 1000, 200, mask=abs(np.subtract.outer(range(32), range(32))) <= 3)


def competitive() -> Work:
    kappa = numerics.random_matrices(stats.uniform(0, 2), 100, 400)
    starts = numerics.random_vectors(stats.uniform(), 100, 400, seed=1)
    return Work(-kappa, starts, END, 100, np.ones_like(starts), threshold=1e-6)


def large_sparse() -> Work:
    """Lotka-Volterra, with ten Gaussian links a species."""
    random, species = np.random.default_rng(0), 5000
    links = sparse.random_array(
        (species, species), density=10 / species, rng=random, data_sampler=random.standard_normal
    )
    matrix = sparse.csr_array(0.15 * links - sparse.eye_array(species))
    return Work(matrix, random.uniform(size=(1, species)), END, 1, np.ones((1, species)))


def stiff(species: int, systems: int, judged: int) -> Work:
    """Lotka-Volterra with rates from 1e-3 to 1e3, until the slowest species has had ten of its generations."""
    random = np.random.default_rng(0)
    rates = 10 ** random.uniform(-3, 3, (systems, species))
    effects = random.normal(-1 / species, 0.5 / np.sqrt(species), (systems, species, species))
    effects[:, range(species), range(species)] = -1
    starts = random.uniform(size=rates.shape)
    return Work(rates[..., None] * effects, starts, np.geomspace(1, 1e4, 5), judged, rates, is_stiff=True)


WORKLOADS: dict[str, Callable[[], Work]] = {
    "n32": lambda: replicators(32, 1000, 1000),
    "n3": lambda: replicators(3, 100_000, 500),
    "n128": lambda: replicators(128, 200, 100),
    "banded": seven_diagonals,
    "threshold": competitive,
    "sparse": large_sparse,
    "outputs": lambda: replicators(32, 400, 100, times=np.linspace(1, 1000, 1000)),
    "stiff10": lambda: stiff(10, 200, 20),
    "stiff50": lambda: stiff(50, 40, 10),
    "stiff300": lambda: stiff(300, 1, 1),
}
