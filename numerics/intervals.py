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
    return Estimate(count / samples, exact_interval(count, samples, 1 - CONFIDENCE), samples)


def exact_interval(count: int, samples: int, error: float) -> tuple[float, float]:
    """Clopper and Pearson's. scipy's `binomtest` searches for it too roughly to see one failure in ten million."""
    low = betaincinv(count, samples - count + 1, error / 2) if count else 0.0
    high = 1 - betaincinv(samples - count, count + 1, error / 2) if count < samples else 1.0
    return float(low), float(high)
