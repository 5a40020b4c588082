"""The public model of an evolving ecosystem."""

from dataclasses import dataclass

from numerics.arguments import whole_number
from numerics.evolution.growth import grown, warn_of_unsettled
from numerics.evolution.history import History
from numerics.evolution.settings import Settings


@dataclass(frozen=True)
class Evolution(Settings):
    """Kärenlampi's random replicator ecosystem, in which each speciation is followed by relaxation and extinction.

    The paper does not say when a relaxation ends. `stopping` does, by the largest change in one step:

    - "absolute": of any concentration. The tolerance is 1e-4 unless given.
    - "relative": of any concentration over itself, but for species falling below the extinction limit; 1e-2.
    - "converged": the same at 1e-8, after a jump to the equilibrium wherever that provably is the end of the dynamics.
    """

    def run(self, speciations: int, *, seed: int = 0, realization: int = 0) -> History:
        """One history. A shorter run with the same seed and realization is the beginning of a longer one."""
        history = grown(self, whole_number(speciations, "speciations", 1), seed, realization)
        warn_of_unsettled([history])
        return history
