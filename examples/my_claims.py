"""Run with `pytest examples/my_claims.py`, or `crosscheck report --claims examples/my_claims.py`."""

from scipy import stats

import numerics
from crosscheck import Foil, claim, proportion


@claim("my.pure-ess", foil=Foil("The probability is 1/2 at every size.", probability=lambda n: 1 / 2))
def pure_ess(trial, probability=lambda n: 1 - (1 - 1 / n) ** n):
    """A random game of n strategies has a stable pure strategy with probability 1 - (1 - 1/n)^n."""
    for n in (2, 3, 6):
        games = numerics.Replicator(trial.draw(stats.norm(), species=n, samples=50_000))
        has_one = sum(games.is_stable(support=[j]) for j in range(n)) > 0
        yield proportion(f"n={n}", has_one, predicted=probability(n), margin=0.02, reason="enough to tell n=2 from n=3")
