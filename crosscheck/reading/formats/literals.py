"""Matrices pasted from Python, MATLAB, R, Julia and Mathematica. They are matched by pattern, never evaluated.

A statement must match as a whole, so that no sign, factor or transpose around the brackets can go unnoticed.
"""

import re
from collections.abc import Iterator, Sequence

from crosscheck.display.text import quoted
from crosscheck.reading.errors import LEFT_OUT, InputError
from crosscheck.reading.limits import check_cells
from crosscheck.reading.tables.cells import PLAIN_NUMBER, is_number, is_text
from crosscheck.reading.tables.table import Row, Table, trimmed

Rows = Sequence[Row]

_STRING = r"""(?:"[^"\n]*"|(?<![\])])'[^'\n]*')"""
# Mathematica's, MATLAB's and Julia's
_BLOCK_COMMENT = r"\(\*[^*]*\*\)|^ *%\{ *$(?s:.*?)(?:^ *%\} *$|\Z)|^#= *$(?s:.*?)(?:=#|\Z)"
_COMMENT = re.compile(
    rf"({_STRING})|{_BLOCK_COMMENT}|[#%].*|^(?:import|from|using|library|clear|clc)\b.*", re.MULTILINE
)
_NAME = r"(?:>>>?|julia>|>|In ?\[[0-9]+\]:=?)? *(?:Out ?\[[0-9]+\][:=]|(?P<name>[^\W\d][\w.]*) *(?:=|<-|:=))?\s{0,9}+"
_CALL = r"(?:(?:np|numpy|jnp|torch|sp|sympy)\.)?(?:array|asarray|matrix|Matrix|tensor)\(\s*"
_TYPE = r"(?:Float|Int|Rational)[\w{}]*"
_SCALAR = r"np\.(?:float|int)[0-9]+\("  # as NumPy 2 prints the items of a list
_R_OPENING = r"(?:(?:matrix|structure|[rc]bind|t)\([^()]{0,80}){0,3}c\((?:[\w.]+ *=)?"
_OPENING = re.compile(
    r"^(?! *\[[0-9]+,?\] +\S)"  # how R labels the lines that it prints
    rf"{_NAME}[-+]?(?:[0-9.]+ *\* *)?"
    rf"(?:(?:{_CALL}|{_TYPE})?[\[{{][\s\[{{(]{{0,80}}|{_R_OPENING})\s*"
    rf"(?:[-+\u2212]?\.?[0-9]|{_SCALAR}|(?:nan|NaN|NA)[, ])",
    re.MULTILINE,
)
_OTHER_CODE = re.compile(r"[\w.]+(?:\(|\[| *[-+*/]?=| *<-)")
_STATEMENT = re.compile(rf"{_NAME}(?P<value>.*)", re.DOTALL)
_BRACKETS = re.compile(
    rf"(?:(?P<call>{_CALL})|{_TYPE})?[\[{{](?P<inside>.*)[\]}}]"
    r"(?(call)(?:,\s*shape=\([0-9, ]+\))?(?:,\s*dtype=(?P<type>[\w.]+))?\s*\))(?P<turn>\.?'|\.T)?",
    re.DOTALL,
)
_INNER = re.compile(r"[\[{]([^\[\]{}]*)[\]}]")
_CELL = re.compile(rf"{_STRING}|\([^()]*\)|[^\s,]+")
_R_CALL = re.compile(r"(c|matrix|structure|rbind|cbind|t)\((?!\s*\[)(.*)\)", re.DOTALL)  # NumPy has matrix([
_R_ARGUMENT = re.compile(rf"(?:([\w.]+|{_STRING}|`[^`]*`) *= *)?(.*)", re.DOTALL)
# Julia's 1//3; Mathematica's 2.*^-3 and 0.5`; R's 2L; and a fraction with spaces.
_SPELLINGS = {r" *//? *(?=[0-9])": "/", r"`[0-9.]*": "", r"\*\^": "e", r"(?<=[0-9])L\b": ""}
_SAMPLE = 10_000  # characters
_WRAPPED = 60  # characters: NumPy breaks a longer vector into lines


class _NoLiteralError(ValueError):
    pass


def looks_like_literal(text: str) -> bool:
    """Whether the text has an array, no bare rows, and ends like code. A table may have the title r = [1, 2]."""
    if not _OPENING.search(re.sub(r"[ \t]+", " ", text[:_SAMPLE])):
        return False
    code = _without_comments(text)
    if any(code.count(left) != code.count(right) for left, right in ("[]", "{}", "()")):
        return False
    statements = [statement for _, statement in _statements(code)]
    rows = sum(statement[-1].isdigit() and not re.search("=|<-", statement) for statement in statements)
    return rows < 2 and any(_OPENING.match(last) or _OTHER_CODE.match(last) for last in statements[-1:])


def read_literals(text: str, file: str) -> list[Table]:
    check_cells(sum(1 for _ in re.finditer(r"[^\s,]+", text)), file)
    tables: dict[str, Table] = {}
    for line, statement in _statements(_without_comments(text)):
        match = _STATEMENT.fullmatch(statement)
        assert match  # Every part of the pattern may be empty.
        name, value = match["name"] or "", re.sub(r"// ?MatrixForm$", "", match["value"]).strip()
        if name in tables:
            what = f"{quoted(name)} is set twice" if name else "this holds several matrices"
            raise InputError(f"{file}, row {line}: {what}. Keep one, or give each a name of its own, as in A = [...].")
        try:
            rows = _rows(value)
        except (_NoLiteralError, RecursionError) as error:
            cause = str(error) if isinstance(error, _NoLiteralError) else ""
            cause = cause or "is more than a plain array of numbers, and code is never run. Paste its result"
            raise InputError(f"{file}, row {line}: {quoted(' '.join(statement.split()))} {cause}.") from None
        has_names = bool(re.search(rf"{_STRING}|(?<!dtype)=", value)) and any(
            is_text(c) for row in rows[:2] for c in row
        )
        tables[name] = Table(file, rows, name, is_array=bool(rows) and not has_names, is_scalar=is_number(value))
    return list(tables.values())


def _without_comments(text: str) -> str:
    return _COMMENT.sub(lambda match: match[1] or "\n" * match[0].count("\n"), text)


def _statements(code: str) -> Iterator[tuple[int, str]]:
    """Each with its line. A semicolon or a line's end closes one, outside brackets and not after an equals sign."""
    depth, start, line = 0, 0, 1
    for mark in re.finditer(rf"{_STRING}|(?:=|<-)\s*|[\[\](){{}};\n]", code + "\n"):
        depth += (mark[0] in "[({") - (mark[0] in "])}")
        if not depth and mark[0] in ";\n":
            statement = code[start : mark.start()]
            if statement.strip():
                yield line, statement.strip()
            line, start = line + statement.count("\n") + (mark[0] == "\n"), mark.end()
    if code[start:].strip():
        yield line, code[start:].strip()


def _rows(value: str) -> Rows:
    if re.fullmatch(PLAIN_NUMBER, value):
        return [[value]]
    if call := _R_CALL.fullmatch(value):
        return _r_rows(call[1], call[2])
    match = _BRACKETS.fullmatch(value)
    if not match:
        raise _NoLiteralError
    inside = re.sub(rf"{_SCALAR}([^()]*)\)", r"\1", match["inside"])
    if "int" in (match["type"] or "") and re.search(r"\.[0-9]*[1-9]|/|e-", inside):
        raise _NoLiteralError("has fractions that its dtype would cut off. Remove the one or the other")
    if ";;" in inside:  # Julia joins columns with it.
        raise _NoLiteralError
    rows = _nested_rows(inside) if _INNER.search(inside) else _flat_rows(inside)
    return _transposed(rows) if match["turn"] else rows


def _nested_rows(inside: str) -> Rows:
    between, rows = _INNER.sub("", inside), _INNER.findall(inside)
    _check_whole(between)
    if _INNER.search(between):
        raise _NoLiteralError("has three dimensions. Stacks, such as draws, are not read: paste one matrix")
    # In Julia, [[1, 2] [3, 4]] sets columns side by side.
    is_parted = between.count(",") >= len(rows) - 1 or not any("," in row for row in rows)
    if between.strip(",; \t\n") or not is_parted or any(";" in row for row in rows):
        raise _NoLiteralError
    table = list(map(_cells, rows))
    if "," in between and any(map(_may_be_arithmetic, rows, table)):
        raise _NoLiteralError
    return table


def _may_be_arithmetic(row: str, cells: Row) -> bool:
    """Where commas part the cells, 2 -1 is a difference, 2 3 a product, and 7//2 may be rounded."""
    return "//" in row or ("," in row and len(cells) > row.count(",") + 1)


def _flat_rows(inside: str) -> Rows:
    lines = [line for line in re.split(r";|\n", re.sub(r"(\.\.\.|,) *\n", " ", inside)) if line.strip()]
    rows = list(map(_cells, lines))
    if ";" in inside or len(rows) < 2 or len(lines[0]) < _WRAPPED:
        return rows
    is_wrapped = len(rows[-1]) < len(rows[0]) or abs(len(rows) - len(rows[0])) > 1
    return [[cell for row in rows for cell in row]] if is_wrapped else rows


def _check_whole(text: str) -> None:
    if "..." in text or "\u2026" in text:
        raise _NoLiteralError(LEFT_OUT)


def _cells(text: str) -> list[str]:
    _check_whole(text)
    if not re.search(_STRING, text):
        text = " ".join(text.split())
        for old, new in _SPELLINGS.items():
            text = re.sub(old, new, text)
    cells = _CELL.findall(text)
    if any(cell in ("+", "-") or cell[0] in "[]{}" or cell[-1] in "[]{}" for cell in cells):
        raise _NoLiteralError
    return trimmed(cell[1:-1] if re.fullmatch(_STRING, cell) else cell for cell in cells)


def _transposed(rows: Rows) -> Rows:
    if len(set(map(len, rows))) != 1:
        raise _NoLiteralError("has rows of different lengths")
    return list(zip(*rows, strict=True))


def _r_rows(function: str, inside: str) -> Rows:
    arguments = _r_arguments(inside)
    names, values = ([part.strip("\"'`") for part in parts] for parts in zip(*arguments, strict=True))
    if function == "c":
        cells = _cells(", ".join(value for _, value in arguments))
        if len(cells) != len(arguments):
            raise _NoLiteralError
        return [trimmed(names), cells] if any(names) else [cells]
    if function == "t":
        return _transposed(_rows(inside.strip()))
    if function in ("rbind", "cbind"):
        rows = _named(list(map(_r_vector, values)), names if any(names) else [], [])
        return rows if function == "rbind" else _transposed(rows)
    return _r_matrix(arguments)


def _r_arguments(inside: str) -> list[tuple[str, str]]:
    """Each with its name, which may be empty."""
    depth, start, arguments = 0, 0, []
    for mark in re.finditer(rf"{_STRING}|[(),]", inside + ","):
        depth += (mark[0] == "(") - (mark[0] == ")")
        if depth < 0:
            raise _NoLiteralError
        if not depth and mark[0] == ",":
            arguments.append(_R_ARGUMENT.findall(inside[start : mark.start()].strip())[0])
            start = mark.end()
    if depth:
        raise _NoLiteralError
    return arguments


def _r_vector(value: str) -> Row:
    if not value.startswith("c(") or len(rows := _rows(value)) != 1:
        raise _NoLiteralError
    return rows[0]


def _r_matrix(arguments: list[tuple[str, str]]) -> Rows:
    """matrix(...), and structure(...) as dput writes it. Both fill by column unless they say otherwise."""
    given = {name.lstrip(".").lower(): value for name, value in arguments if name}
    free = [name for name in ("data", "nrow", "ncol", "byrow", "dimnames") if name not in given]
    given |= zip(free, (value for name, value in arguments if not name), strict=False)
    if "dim" in given:
        given |= zip(("nrow", "ncol"), _r_vector(given.pop("dim")), strict=False)
    values, by_row, names = _r_vector(given.pop("data", "")), given.pop("byrow", "F"), given.pop("dimnames", "")
    sizes = {name: int(size.rstrip("L")) for name, size in given.items() if re.fullmatch(r"[1-9][0-9]{0,8}L?", size)}
    if not set(given) == set(sizes) <= {"nrow", "ncol"} or by_row not in ("T", "TRUE", "F", "FALSE"):
        raise _NoLiteralError
    height = sizes.get("nrow") or len(values) // (sizes.get("ncol") or 1)
    width = sizes.get("ncol") or len(values) // (height or 1)
    if height * width != len(values):
        raise _NoLiteralError(f"has {len(values):,} values, which do not fill it exactly")
    rows = [values[i * width : (i + 1) * width] if by_row[0] == "T" else values[i::height] for i in range(height)]
    return _named(rows, *_r_dimnames(names)) if names else rows


def _r_dimnames(value: str) -> list[Row]:
    sides = _r_arguments(value[5:-1]) if value.startswith("list(") else []
    if len(sides) != 2:
        raise _NoLiteralError
    return [[] if side == "NULL" else _r_vector(side) for _, side in sides]


def _named(rows: Rows, left: Row, top: Row) -> Rows:
    if len(left) not in (0, len(rows)):
        raise _NoLiteralError
    body = [[name, *row] for name, row in zip(left, rows, strict=True)] if left else rows
    return [["species", *top] if left else top, *body] if top else body
