"""Whether counts follow a power law, judged by likelihood against a stretched exponential."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, special

from crosscheck.evolution.statistics import Tally

_LEAST_COUNT = 50


def evidence_against_power_law(tally: Tally, least: int) -> float:
    """The logarithm of the ratio of the two best likelihoods for the values from `least` up; NaN if they are too few.

    The stretched exponential has one more parameter, and comes close to any power law, so it pays Schwarz's penalty.
    """
    tail = tally.at_least(least)
    count = tail.exact.sum()
    if count < _LEAST_COUNT:
        return math.nan
    return _stretched_exponential(tail, least) - _power_law(tail, least) - math.log(count) / 2


def _power_law(tail: Tally, least: int) -> float:
    """P(k) is proportional to k^−alpha."""

    def likelihood(log_excess: float) -> float:
        alpha = 1 + math.exp(log_excess)
        unscaled = _likelihood(tail, lambda k: -alpha * np.log(k), lambda k: np.log(special.zeta(alpha, k + 1)))
        return unscaled - (tail.exact + tail.censored).sum() * math.log(special.zeta(alpha, least))

    return -optimize.minimize_scalar(lambda log: -likelihood(log), bounds=(-10, 3), options={"xatol": 1e-3}).fun


def _stretched_exponential(tail: Tally, least: int) -> float:
    """The probability of k or more is exp(−rate ((k/least)^β − 1)/β). A fit that stops short favours the other law."""

    def likelihood(logs: Any) -> float:
        rate, beta = np.exp(logs)

        def hazard(k: Any) -> Any:
            return rate * np.expm1(beta * np.log(k / least)) / beta

        return _likelihood(
            tail, lambda k: np.log(-np.expm1(hazard(k) - hazard(k + 1))) - hazard(k), lambda k: -hazard(k + 1)
        )

    fit = optimize.minimize(lambda logs: -likelihood(logs), (-2, -1), method="L-BFGS-B", bounds=((-30, 5), (-10, 2)))
    return -fit.fun


def _likelihood(tail: Tally, log_at: Callable[[Any], Any], log_beyond: Callable[[Any], Any]) -> float:
    seen, cut = tail.exact > 0, tail.censored > 0
    at, beyond = log_at(tail.values[seen]), log_beyond(tail.values[cut])
    return float(np.sum(tail.exact[seen] * at) + np.sum(tail.censored[cut] * beyond))
