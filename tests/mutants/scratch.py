"""A copy of the project, and how other code is planted in it."""

import ast
import compileall
import py_compile
import shutil
from collections.abc import Iterable
from importlib.util import cache_from_source
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.mutants.mutant import Mutant, has_kernels

_PARTS = ("theory", "numerics", "crosscheck", "tests", "benchmarks", "examples", "pyproject.toml")
_PROBE = "getattr(__import__('sys'), 'reached_lines', set()).add({!r})"

Place = tuple[str, int]
"""A path and a line."""


def copy(root: Path, to: Path) -> Path:
    """The files keep their dates, by which Python and numba know that their caches still hold."""
    shutil.copytree(root, to, ignore=lambda folder, names: set(names) - set(_PARTS) if Path(folder) == root else ())
    return to


def plant(root: Path, path: str, source: bytes) -> None:
    """Any edit in a folder compiles its kernels again. So plain Python goes in as bytecode, beside the true source."""
    if has_kernels(source):
        (root / path).write_bytes(source)
    with TemporaryDirectory() as folder:
        (stand_in := Path(folder, "module.py")).write_bytes(source)
        unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
        py_compile.compile(stand_in, cache_from_source(root / path), str(root / path), True, -1, unchecked)


def plant_probes(root: Path, mutants: Iterable[Mutant]) -> set[Place]:
    """Makes each mutant's statement report that it ran, where it can: in a function, and outside the kernels."""
    places, probed = {(mutant.path, mutant.line) for mutant in mutants}, set()
    for path in {path for path, _ in places}:
        if not has_kernels(source := (root / path).read_bytes()):
            tree = ast.parse(source)
            probed |= {place for place in places if place[0] == path and _insert_probe(tree, place)}
            plant(root, path, ast.unparse(tree).encode())
    return probed


def remove_probes(root: Path) -> None:
    compileall.compile_dir(root, quiet=2, force=True)


def _insert_probe(tree: ast.AST, place: Place) -> bool:
    """Before the innermost statement that holds the line. Probes have no lines, and so hold none."""
    holders = [
        (block, statement)
        for function in ast.walk(tree)
        if isinstance(function, ast.FunctionDef)
        for node in ast.walk(function)
        for _, block in ast.iter_fields(node)
        if isinstance(block, list)
        for statement in block
        if isinstance(statement, ast.stmt)
        and getattr(statement, "lineno", 0) <= place[1] <= (statement.end_lineno or 0)
    ]
    if holders:
        block, statement = max(holders, key=lambda holder: holder[1].lineno)
        block.insert(block.index(statement), ast.Expr(ast.parse(_PROBE.format(place), mode="eval").body))
    return bool(holders)
