"""What a claim is given: the seed and the sample sizes of this run."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import numerics


class Effort(StrEnum):
    QUICK = "quick"
    DEFAULT = "default"
    FULL = "full"


_CHEAP_DRAWS = 10_000
_SCALE = {Effort.QUICK: 1 / 8, Effort.DEFAULT: 1, Effort.FULL: 4}


@dataclass(frozen=True)
class Trial:
    seed: int = 0
    effort: Effort = Effort.DEFAULT
    workers: int | None = None
    fixed_samples: int | None = None

    def samples(self, default: int, least: int = 0) -> int:
        """How many realizations to use where the default effort uses this many. A quick run keeps `least`."""
        return self.fixed_samples or max(math.ceil(default * _SCALE[self.effort]), min(least, default))

    def observe(
        self,
        ensemble: numerics.Ensemble,
        observable: Callable[[numerics.Realizations], ArrayLike],
        samples: int,
        times: ArrayLike = (),
        **simulate: Any,
    ) -> NDArray[Any]:
        """One observable of an ensemble, with this run's seed, sample size and workers."""
        settings = {"seed": self.seed, "workers": self.workers, **simulate}
        return ensemble.observe({"observable": observable}, self.samples(samples), times, **settings)["observable"]

    def draw(self, law: Any, species: int, samples: int = 100_000) -> NDArray[np.float64]:
        """Matrices with independent entries from a scipy distribution."""
        return numerics.random_matrices(law, species, self.samples(samples, least=_CHEAP_DRAWS), seed=self.seed)
