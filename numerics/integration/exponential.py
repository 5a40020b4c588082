"""The exponential of a pack, to about two units in the last place."""

import math
from decimal import Decimal

import numpy as np

from numerics.compiling import inlined
from numerics.integration.simd import Pack, as_exponent, if_less

LOWEST = -708.0
"""Below this, the result of `exp` means nothing, and the caller puts zero in its place."""

_HIGHEST = 710.0  # gives infinity
_ROUNDER = 1.5 * 2**52 + 1023
"""Adding it rounds a number to a whole k, and leaves the exponent bits of 2^k in the lowest bits of the sum."""
_LOG_TWO_HIGH = round(math.log(2) * 2**32) / 2**32  # so short that its product with k is exact
_LOG_TWO_LOW = float(Decimal(2).ln() - Decimal(_LOG_TWO_HIGH))
_TAYLOR = np.array([1 / math.factorial(k) for k in range(13)])


@inlined
def exp(x: Pack) -> Pack:
    """As 2^k exp(r), with |r| at most ln 2 / 2. The series is summed in pairs (Estrin), so that few steps wait."""
    x = if_less(_HIGHEST, x, _HIGHEST, x)
    rounded = x * (1 / math.log(2)) + _ROUNDER
    k = rounded - _ROUNDER
    r = x - k * _LOG_TWO_HIGH - k * _LOG_TWO_LOW
    square = r * r
    fourth = square * square
    low = _pair(1, r) + _pair(3, r) * square
    middle = _pair(5, r) + _pair(7, r) * square
    high = _pair(9, r) + _pair(11, r) * square
    return ((low + (middle + high * fourth) * fourth) * r + 1.0) * as_exponent(rounded)


@inlined
def _pair(degree: int, r: Pack) -> Pack:
    return _TAYLOR[degree] + _TAYLOR[degree + 1] * r
