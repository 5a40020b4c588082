import numpy as np

import crosscheck
from theory import Derivation, Step

CLOSED, OPEN = (Derivation("every N", (Step("a step", holds=holds),), (((3,), 9),)) for holds in (True, False))
HALF = np.arange(10_000) % 2 == 0


def result(*evidence, expected="confirmed"):
    return checked(lambda trial: evidence, expected=expected, correction="Not so.")


def checked(gather, **settings):
    gather.__doc__ = "A statement."
    return crosscheck.check(crosscheck.claim("test", **settings)(gather))


def coin(predicted, outcomes=HALF, **settings):
    return crosscheck.proportion("coin", outcomes, predicted=predicted, margin=0.05, **settings)
