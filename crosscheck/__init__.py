"""The judge: compares exact `theory` with independent `numerics`, on published claims and on your own systems.

Only the names in `__all__` are public. They load on first use, which keeps the command's start instant.
"""

import lazy_loader

from crosscheck.storage.namesakes import check_witnesses

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
_NEED_NO_WITNESS = ("InputError", "InputWarning", "ModelFile", "read_model")


def __getattr__(name: str) -> object:
    # Not on import: pytest imports this package in every project, and some have a theory.py.
    if name in __all__ and name not in _NEED_NO_WITNESS:
        check_witnesses()
    globals()[name] = value = _load(name)
    return value
