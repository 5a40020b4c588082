"""The eigenvalues of a Jacobian, by LAPACK from compiled code."""

from typing import NamedTuple

import numpy as np
from llvmlite import binding
from numba import types
from numba.extending import get_cython_function_address
from numpy.typing import NDArray

from numerics.arguments import Floats
from numerics.compiling import inlined
from numerics.integration.field import Field
from numerics.integration.newton import Jacobian

# By name, as compiled code that holds an address cannot be cached.
binding.add_symbol("numerics_dgeev", get_cython_function_address("scipy.linalg.cython_lapack", "dgeev"))
_dgeev = types.ExternalFunction("numerics_dgeev", types.void(*[types.voidptr] * 14))
_NOISE = 1e-12
"""A real part below this share of the largest eigenvalue may be a rounded zero."""


class Spectrum(NamedTuple):
    real: Floats
    imaginary: Floats
    work: Floats
    no_vectors: NDArray[np.uint8]
    integers: NDArray[np.int32]


def empty_spectrum(field: Field) -> Spectrum:
    real, imaginary = np.zeros((2, field.species))
    work = np.zeros(64 * field.species)
    return Spectrum(real, imaginary, work, np.array([ord("N")], np.uint8), np.zeros((4, 1), np.int32))


@inlined
def fastest_modes(jacobian: Jacobian, spectrum: Spectrum, duration: float) -> tuple[float, float]:
    """The largest modulus of any eigenvalue, and of one whose mode would grow in this duration. Spoils the factors."""
    count, block, (real, imaginary, work, no_vectors, integers) = jacobian.size[0], jacobian.factors, spectrum
    size = 0.0
    for k in range(count):
        for row in range(count):
            block[k, row] = jacobian.columns[k, jacobian.members[row]]
            size += abs(block[k, row])
    if not size < np.inf:
        return np.inf, np.inf
    order, stride, room, failure = integers[0], integers[1], integers[2], integers[3]
    order[0], stride[0], room[0] = count, block.shape[1], len(work)
    _dgeev(
        no_vectors.ctypes, no_vectors.ctypes, order.ctypes, block.ctypes, stride.ctypes, real.ctypes, imaginary.ctypes,
        work.ctypes, stride.ctypes, work.ctypes, stride.ctypes, work.ctypes, room.ctypes, failure.ctypes,
    )  # fmt: skip
    if failure[0]:
        return size, size
    fastest = growing = 0.0
    for k in range(count):
        fastest = max(fastest, np.hypot(real[k], imaginary[k]))
    for k in range(count):
        if real[k] > max(1 / duration, _NOISE * fastest):
            growing = max(growing, np.hypot(real[k], imaginary[k]))
    return fastest, growing
