"""The judge: compares exact `theory` with independent `numerics`, on published claims and on your own systems.

Only the names in `__all__` are public. They load on first use, which keeps the command's start instant.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
