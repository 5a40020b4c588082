"""Where orbits end up, from many starts. This is evidence from finite runs, never a proof."""

from numerics.attractors.fates import survey
from numerics.attractors.record import Attractor, Kind
from numerics.attractors.twins import lyapunov_exponents

__all__ = ["Attractor", "Kind", "lyapunov_exponents", "survey"]
