"""All that is known of one system."""

from dataclasses import dataclass

import numerics
import theory
from crosscheck.analysis.model import NamedModel
from crosscheck.display.tables.columns import Block, Species, block

_NOT_ASKED = theory.Certificate(None, "none", "the question was not asked")


@dataclass(frozen=True, repr=False)
class Findings:
    model: NamedModel
    equilibria: tuple[theory.Equilibrium, ...]
    complete: bool
    """Whether `equilibria` is proved to be all of them."""
    permanence: theory.Certificate
    global_stability: theory.Certificate
    attractors: tuple[numerics.Attractor, ...]
    feasibility_domain: numerics.Estimate | None
    """For a Lotka-Volterra system whose matrix is not singular."""
    compared: int
    """How many of the equilibria the numerics computed too."""
    labels_confirmed: int
    """For how many of those the numerics reached the same decisive label."""
    disagreements: tuple[str, ...]
    limits: tuple[str, ...]
    """The limits on the work that this system ran into."""
    seed: int
    near_ties: tuple[tuple[int, ...], ...] = ()
    """The supports whose stability hangs on the last digits of the entries."""
    resistance: float | None = None
    """Q*, for a file of invader traits."""
    almost_global_stability: theory.Certificate = _NOT_ASKED
    """Whether one stable equilibrium attracts all interior starts but a set of measure zero."""
    complete_lists: tuple[str, ...] = ()
    """Of which kinds `equilibria` is proved to name every one: "equilibria", "stable" and "ess"."""
    persistence: theory.Certificate = _NOT_ASKED
    """As permanence, but with bounds that may depend on the start."""

    @property
    def species(self) -> tuple[str, ...]:
        return self.model.species

    @property
    def agreement(self) -> bool:
        return not self.disagreements

    @property
    def permanent(self) -> bool | None:
        return self.permanence.holds

    @property
    def settled(self) -> list[numerics.Attractor]:
        """The fates that the simulations made out."""
        return [attractor for attractor in self.attractors if attractor.kind is not numerics.Kind.NOT_SETTLED]

    @property
    def unsettled(self) -> numerics.Attractor | None:
        """The starts whose fate they did not make out, if there are any."""
        return next((attractor for attractor in self.attractors if attractor.kind is numerics.Kind.NOT_SETTLED), None)

    def _blocks_(self, species: Species) -> list[Block]:
        return [block(record, self.species if species is None else species) for record in self.equilibria]

    def labelled(self, *labels: str) -> list[theory.Equilibrium]:
        """The equilibria whose stability is one of these."""
        wanted = set(map(theory.Stability, labels))
        return [record for record in self.equilibria if record.stability in wanted]
