"""Orbits of both models in the logarithms of abundance: explicit where that is cheaper, and implicit where stiff."""

from numerics.integration.batch import Settings, integrate, warn_of_failures, without_warnings
from numerics.integration.record import Run, Status, causes

__all__ = ["Run", "Settings", "Status", "causes", "integrate", "warn_of_failures", "without_warnings"]
