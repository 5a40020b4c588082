"""What does happen, fast: replicator and Lotka-Volterra systems in floating point.

Only the names in `__all__` are public.
"""

from numerics.attractors.record import Attractor, Kind
from numerics.equilibria.record import Equilibrium, Stability, TooLargeError
from numerics.integration.run import Run, Status
from numerics.intervals import Estimate
from numerics.models import LotkaVolterra, Replicator
from numerics.sampling import random_frequencies, random_matrices, random_vectors

__all__ = [
    "Attractor",
    "Equilibrium",
    "Estimate",
    "Kind",
    "LotkaVolterra",
    "Replicator",
    "Run",
    "Stability",
    "Status",
    "TooLargeError",
    "random_frequencies",
    "random_matrices",
    "random_vectors",
]
