"""The numbers that define an evolving ecosystem."""

from dataclasses import dataclass

from numerics.arguments import number_between, whole_number

_TOLERANCES = {"absolute": 1e-4, "relative": 1e-2, "converged": 1e-8}
_MOST_STEPS = 10**12


@dataclass(frozen=True)
class Settings:
    connectivity: float
    """The probability that a newcomer is linked to a given species."""
    symmetry: float
    """Γ, the correlation between the two couplings of a link."""
    pressure: float
    """The mean of the within-species interaction u. Couplings have a standard deviation of 1."""
    stopping: str = "absolute"
    tolerance: float | None = None
    extinction_limit: float = 1e-3
    max_steps: int = 100_000
    """A relaxation that takes this many goes on as it stands, and is recorded as not settled."""

    def __post_init__(self) -> None:
        if self.stopping not in list(_TOLERANCES):
            raise ValueError(f"stopping is {self.stopping!r}; give 'absolute', 'relative' or 'converged'")
        tolerance = _TOLERANCES[self.stopping] if self.tolerance is None else self.tolerance
        checked = {
            "connectivity": number_between(self.connectivity, "connectivity", 0, 1),
            "symmetry": number_between(self.symmetry, "symmetry", -1, 1),
            "pressure": number_between(self.pressure, "pressure", 0, 1e6),
            "tolerance": number_between(tolerance, "tolerance", 1e-14, 1),
            "extinction_limit": number_between(self.extinction_limit, "extinction_limit", 1e-12, 0.1),
            "max_steps": min(whole_number(self.max_steps, "max_steps", 1), _MOST_STEPS),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
