"""`theory` and `numerics` are names that a user's own modules may have too, and Python imports only one of each."""

import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec

WITNESSES = {"theory": "entries", "numerics": "compiling"}
"""Each with a module by which it is known."""


def check_witnesses() -> None:
    """Looks without importing, which would run the user's file."""
    for package, module in WITNESSES.items():
        spec = getattr(sys.modules[package], "__spec__", None) if package in sys.modules else find_spec(package)
        if spec and not PathFinder.find_spec(module, list(spec.submodule_search_locations or ())):
            raise ImportError(
                f"{spec.origin or 'another module'} hides the package `{package}` of replicator-crosscheck; "
                "rename it, or work in another folder",
                name=package,
            )
