"""A fault in one source file: either listed in faults.toml, or made by a mechanical rule."""

import ast
import hashlib
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

SOURCES = (
    "theory/**/*.py",
    *(f"numerics/{name}/**/*.py" for name in ("attractors", "conjectures", "ensembles", "equilibria")),
    *(f"numerics/{name}/**/*.py" for name in ("evolution", "integration")),
    *(f"numerics/{name}.py" for name in ("feasibility", "sampling", "selection")),
    *(f"crosscheck/{name}/**/*.py" for name in ("claims", "statistics")),
    "crosscheck/analysis/comparison.py",
)
FAULTS = Path(__file__).with_name("faults.toml")
EQUIVALENTS = Path(__file__).with_name("equivalents.toml")

_OPERATORS = {
    "<": ("<=", ">"), "<=": ("<", ">="), ">": (">=", "<"), ">=": (">", "<="), "==": ("!=",), "!=": ("==",),
    "+": ("-",), "-": ("+",), "*": ("/",), "/": ("*",), "+=": ("-=",), "-=": ("+=",), "*=": ("/=",), "/=": ("*=",),
    "and": ("or",), "or": ("and",), "&": ("|",), "|": ("&",),
}  # fmt: skip
_OPPOSITES = {"any": "all", "all": "any", "min": "max", "max": "min", "minimum": "maximum", "maximum": "minimum"}


@dataclass(frozen=True)
class Mutant:
    path: str
    line: int
    name: str
    """What the fault is or, for a mechanical one, its line as mutated."""
    source: bytes
    """The whole file, with the fault."""
    is_listed: bool = False


def has_kernels(source: bytes) -> bool:
    return bool(re.search(rb"^(from|import) (numba|numerics\.compiling)\b", source, re.MULTILINE))


def listed(root: Path, faults: Path = FAULTS) -> list[Mutant]:
    return [_applied(root, **fault) for fault in tomllib.loads(faults.read_text("utf-8"))["fault"]]


def equivalents() -> set[tuple[str, str]]:
    """The path and name of each mechanical mutant that changes no answer."""
    return {(entry["path"], entry["line"]) for entry in tomllib.loads(EQUIVALENTS.read_text("utf-8"))["equivalent"]}


def mechanical(root: Path) -> list[Mutant]:
    """All of them, within function bodies. Files with kernels are left out, as each would cost a compilation."""
    paths = sorted(path for pattern in SOURCES for path in root.glob(pattern))
    sources = {path.relative_to(root).as_posix(): path.read_bytes() for path in paths}
    mutants = (m for path, source in sources.items() if not has_kernels(source) for m in mutants_of(path, source))
    return list({(mutant.path, mutant.name): mutant for mutant in mutants}.values())


def sample(mutants: list[Mutant], size: int, seed: int) -> list[Mutant]:
    """A mutant's rank depends on its own text alone, so that edits elsewhere barely change the sample."""
    return sorted(mutants, key=lambda m: hashlib.sha256(f"{seed} {m.path} {m.name}".encode()).digest())[:size]


def mutants_of(path: str, source: bytes) -> Iterator[Mutant]:
    starts = [0, *accumulate(map(len, source.splitlines(keepends=True)))]
    for node in _computing(ast.parse(source)):
        for start, end, text in _edits(node, source, starts):
            mutated, line = source[:start] + text.encode() + source[end:], source.count(b"\n", 0, start)
            yield Mutant(path, line + 1, mutated[starts[line] :].partition(b"\n")[0].decode().strip(), mutated)


def _applied(root: Path, name: str, path: str, old: str, new: str) -> Mutant:
    source = (root / path).read_text("utf-8") if (root / path).is_file() else ""
    if (count := source.count(old)) != 1:
        raise ValueError(f"the fault “{name}” matches {path} {count} times, and not once; update it in {FAULTS.name}")
    line = source.count("\n", 0, source.index(old)) + 1
    return Mutant(path, line, name, source.replace(old, new).encode(), is_listed=True)


def _computing(node: ast.AST, in_function: bool = False) -> Iterator[ast.AST]:
    """What functions compute, without their signatures, their messages and their annotations."""
    if isinstance(node, ast.Raise | ast.JoinedStr) or getattr(node, "name", "") == "__repr__":
        return
    if in_function:
        yield node
    is_function = isinstance(node, ast.FunctionDef)
    for child in node.body if is_function else ast.iter_child_nodes(node):
        if child is not getattr(node, "annotation", None):
            yield from _computing(child, in_function or is_function)


def _edits(node: ast.AST, source: bytes, starts: list[int]) -> Iterator[tuple[int, int, str]]:
    """From which byte to which, and what to put there."""

    def start(part: ast.AST) -> int:
        return starts[part.lineno - 1] + part.col_offset

    def end(part: ast.AST) -> int:
        return starts[part.end_lineno - 1] + part.end_col_offset

    match node:
        case ast.Constant(value=bool(value)):
            yield start(node), end(node), str(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield start(node), end(node), str(2 * value if value % 1 else value + 1)
        case ast.UnaryOp(op=ast.USub() | ast.Invert()):
            yield start(node), start(node) + 1, ""
        case ast.UnaryOp(op=ast.Not()):
            yield start(node), start(node) + len("not"), "not not"
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)) if name in _OPPOSITES:
            yield end(node.func) - len(name), end(node.func), _OPPOSITES[name]
    for left, right in pairwise(_operands(node)):
        operator = re.compile(rb"[^\s()]+").search(source, end(left), start(right))
        yield from ((*operator.span(), other) for other in _OPERATORS.get(operator[0].decode(), ()))


def _operands(node: ast.AST) -> list[ast.expr]:
    match node:
        case ast.BinOp(left=left, right=right) | ast.AugAssign(target=left, value=right):
            return [left, right]
        case ast.Compare():
            return [node.left, *node.comparators]
        case ast.BoolOp():
            return node.values
    return []
