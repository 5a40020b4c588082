"""What one run of an evolving ecosystem leaves behind."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from numerics.arguments import Flags, Floats, Indices
from numerics.evolution.census import Census
from numerics.evolution.community import Community, dense_matrix
from numerics.evolution.kernel import Log
from numerics.evolution.relaxation import fill_rates
from numerics.evolution.settings import Settings


@dataclass(frozen=True, eq=False)
class History:
    """Species 0 is the founder, and species k arrives in speciation k. Arrays over speciations start with the first."""

    model: Settings
    seed: int
    realization: int
    _log: Log
    _community: Community
    _random_state: dict[str, Any]

    def __repr__(self) -> str:
        return (
            f"<History of {self.speciations} speciations (seed {self.seed}, realization {self.realization}): "
            f"{len(self.concentrations)} species at the end>"
        )

    @property
    def speciations(self) -> int:
        return len(self.steps)

    @property
    def steps(self) -> Indices:
        """Of each relaxation."""
        return self._log.steps

    @property
    def settled(self) -> Flags:
        """Whether each relaxation met the stopping rule within `max_steps`."""
        return self._log.settled

    @property
    def avalanches(self) -> Indices:
        """The extinctions in each speciation, the newcomer's own included."""
        return np.bincount(self._log.deaths, minlength=self.speciations + 1)[1:]

    @property
    def sizes(self) -> Indices:
        """The number of species after each speciation."""
        return 1 + np.cumsum(1 - self.avalanches)

    @property
    def censored(self) -> Flags:
        """For each species: it is still alive, so its lifetime is only a lower bound."""
        return self._log.deaths == 0

    @property
    def lifetimes(self) -> Indices:
        """For each species, the speciations from its birth to its death or the end; 0 if it died on arrival."""
        return np.where(self.censored, self.speciations, self._log.deaths) - np.arange(self.speciations + 1)

    @property
    def census(self) -> Census:
        """Taken after every 50th speciation, and after the last."""
        return Census(*self._log.censuses.T)

    @property
    def concentrations(self) -> Floats:
        """Of the species alive at the end, oldest first."""
        return self._community.concentrations[self._community.concentrations > 0]

    @property
    def rates(self) -> Floats:
        """Their fitness minus the mean fitness (eq. 4), which is zero at an equilibrium."""
        rates = np.zeros(self._community.used[0])
        fill_rates(self._community, rates)
        return rates[np.flatnonzero(self._community.concentrations)]

    def payoff(self) -> Floats:
        """The dense matrix J of the species alive at the end."""
        return dense_matrix(self._community)

    def mapped_matrix(self) -> Floats:
        """The Lotka-Volterra matrix of eq. 7, which gives the replicator's rates at the final state only."""
        payoff, x = self.payoff(), self.concentrations
        return payoff - x @ payoff / x.sum()
