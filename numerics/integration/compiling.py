"""How the kernels are compiled."""

import numba

# Not the whole of fastmath: -inf marks an absent species, and a NaN rejects a step.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}

compiled = numba.njit(cache=True, **_OPTIONS)
inlined = numba.njit(inline="always", **_OPTIONS)
