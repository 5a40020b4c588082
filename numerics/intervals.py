"""Estimates with their confidence intervals."""

from dataclasses import dataclass

from scipy.special import betaincinv

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Estimate:
    """A sampled quantity with its 95% confidence interval."""

    value: float
    interval: tuple[float, float]
    samples: int

    def __repr__(self) -> str:
        low, high = self.interval
        return f"<Estimate {self.value:.4g}: {CONFIDENCE:.0%} interval {low:.4g} to {high:.4g}, {self.samples} samples>"


def share(count: int, samples: int) -> Estimate:
    """With Clopper and Pearson's exact interval."""
    tail = (1 - CONFIDENCE) / 2
    low = betaincinv(count, samples - count + 1, tail) if count else 0.0
    high = betaincinv(count + 1, samples - count, 1 - tail) if count < samples else 1.0
    return Estimate(count / samples, (float(low), float(high)), samples)
