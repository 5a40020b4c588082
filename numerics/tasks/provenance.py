"""Which code is the user's own, and which versions of the rest are in use."""

import hashlib
import os
import site
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from os.path import realpath
from pkgutil import iter_modules
from typing import Any


@cache
def versions() -> dict[str, str]:
    """Whatever the numbers depend on. The digest tells apart two checkouts with one version number."""
    digest = hashlib.sha256("\0".join(_sources(_our_folders())).encode()).hexdigest()[:12]
    return {
        "replicator-crosscheck": f"{version('replicator-crosscheck')}+{digest}",
        **{package: version(package) for package in ("numpy", "scipy", "numba")},
        "Python": "{}.{}".format(*sys.version_info),
    }


def is_own_module(name: str) -> bool:
    """A script, a notebook or a module beside them: no worker can be trusted to have it as it is now."""
    if name == "__main__" or name not in sys.modules:
        return True
    file = getattr(sys.modules[name], "__file__", None)
    return isinstance(file, str) and file.endswith(".py") and is_own_file(file)


@cache
def is_own_file(file: str) -> bool:
    return not file.startswith("<frozen") and not realpath(file).startswith(_libraries())


@cache
def _libraries() -> tuple[str, ...]:
    folders = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    folders += [folder for folder in sys.path if folder.endswith(("site-packages", "dist-packages"))]
    return tuple(realpath(folder) + os.sep for folder in [*folders, *_our_folders()])


def _our_folders() -> list[str]:
    """Found without importing them."""
    specs = filter(None, map(find_spec, ("theory", "numerics", "crosscheck")))
    return [folder for spec in specs for folder in spec.submodule_search_locations or ()]


def _sources(folders: Iterable[str]) -> Iterator[str]:
    for folder in folders:
        for module in iter_modules([folder]):
            spec: Any = module.module_finder.find_spec(module.name, None)
            yield spec.loader.get_source(module.name) or ""
            yield from _sources(spec.submodule_search_locations or ())
