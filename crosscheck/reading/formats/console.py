"""What MATLAB, Julia, Python and R print around the numbers of a matrix."""

import re

from crosscheck.display.text import quoted
from crosscheck.reading.account import Account
from crosscheck.reading.errors import LEFT_OUT, InputError

_JULIA_TYPE = re.compile(r"^[0-9]+(?:\u00d7[0-9]+|-element) \w.*:$", re.MULTILINE)
_TIBBLE_TYPES = re.compile(r"^(?: +<(?:chr|dbl|int|fct)>)+ *$", re.MULTILINE)
_R_POSITION = re.compile(r"^ *\[[0-9]+\](?= )", re.MULTILINE)  # before each line of a vector
_FACTOR = re.compile(r"^[^\S\n]*(?:1\.0+e|10\^)([-+]?[0-9]{1,3})[^\S\n]+[*\u00d7][^\S\n]*$", re.MULTILINE)
_OTHER_FACTOR = re.compile(r"^[^\S\n]*(?:\w+ ?= ?)?[-+]?[0-9][^\s,;]*[^\S\n]+[*\u00d7][^\S\n]*$", re.MULTILINE)
_SPARSE = re.compile(r"^%%MatrixMarket|^(?:  +\([0-9]+, ?[0-9]+\)(?:\t|  ) *\S+$\n?){2}", re.MULTILINE)
_FIXED_POINT = re.compile(r"(?<!\S)[-\u2212]?[0-9]+\.[0-9]+(?!\S)")
_BLOCK = re.compile(r"^ *Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?$", re.MULTILINE)
_ELISION = re.compile(
    r"[\u22ee\u22f1]|^\[[0-9]+ rows x [0-9]+ columns\]$|reached getOption|^# .{0,20}[0-9] more (?:row|variable)",
    re.MULTILINE,
)
_SAMPLE = 10_000  # characters at either end


def without_console_marks(text: str, file: str, account: Account) -> str:
    """The numbers alone. Lines keep their places, unless the matrix was printed in blocks of columns."""
    if _ELISION.search(text[:_SAMPLE] + "\n" + text[-_SAMPLE:]):
        raise InputError(f"{file} {LEFT_OUT}.")
    if _SPARSE.search(text[:_SAMPLE]):
        raise InputError(f"{file} lists a matrix entry by entry, which is not read. Save it in full rows, or as mat.")
    if _JULIA_TYPE.search(text[:_SAMPLE]):
        text = _JULIA_TYPE.sub("", text).replace("//", "/").replace("\u22c5", "0")
    if _TIBBLE_TYPES.search(text[:_SAMPLE]):
        text = _TIBBLE_TYPES.sub("", text)
    if text[:_SAMPLE].lstrip().startswith("[1] ") and not _counts_rows(text):
        return _R_POSITION.sub("", text).replace("\n", " ")
    text = _scaled(text, file, account)
    return _joined_blocks(text, file) if _BLOCK.search(text[:_SAMPLE]) else _unwrapped(text)


def _scaled(text: str, file: str, account: Account) -> str:
    """MATLAB's common factor, which must reach every number below it."""
    if factor := _FACTOR.search(text[:_SAMPLE]):
        below = text[factor.end() :]
        if re.search(r"[=*1-9]", _FIXED_POINT.sub("", _BLOCK.sub("", below))):
            raise InputError(f"{file}: it is unclear how far the factor 1e{factor[1]} reaches. Paste one matrix alone.")
        account.note(f"Numbers: {file} has the common factor 1e{factor[1]}, which was applied")
        return text[: factor.start()] + _FIXED_POINT.sub(rf"\g<0>e{factor[1]}", below)
    if other := _OTHER_FACTOR.search(text[:_SAMPLE]):
        raise InputError(f"{file}: the factor {quoted(other[0].strip())} is not applied. Write out the values alone.")
    return text


def _counts_rows(text: str) -> bool:
    """Whether [1], [2], ... are rather the names of a table's rows."""
    lines = text.strip().split("\n")
    return not all(map(_R_POSITION.match, lines)) or (len(lines) > 1 and lines[1].lstrip().startswith("[2]"))


def _unwrapped(text: str) -> str:
    """R and pandas print a wide table in blocks, each with new names above and the same names on the left."""
    if not text[:_SAMPLE].lstrip("\n").startswith(" ") or not re.search(r"\n +[^\s0-9.+-]|\\\n", text):
        return text
    rows = [line.removesuffix("\\").split() for line in text.split("\n") if line.strip(" \t\\")]
    starts = [row[0] if row else "" for row in rows]
    period = next((k - 1 for k in range(3, len(rows)) if starts[k] == starts[1]), len(rows) or 1)
    blocks = [rows[k : k + period] for k in range(0, len(rows), period)]
    header = [name for block in blocks for name in block[0]]
    for k, block in zip(range(0, len(rows), period), blocks, strict=True):
        if starts[k + 1 : k + period] != starts[1:period] or {len(row) for row in block[1:]} != {len(block[0]) + 1}:
            return text
    if len(blocks) < 2 or not len(set(header)) == len(header) >= period - 1:
        return text
    body = ([starts[i], *(cell for block in blocks for cell in block[i][1:])] for i in range(1, period))
    return "\n".join(map(" ".join, [header, *body]))


def _joined_blocks(text: str, file: str) -> str:
    above, *blocks = _BLOCK.split(text)
    columns = [[line for line in block.split("\n") if line.strip()] for block in blocks]
    if len(set(map(len, columns))) > 1:
        raise InputError(f"{file}: its blocks of columns differ in height. Paste one whole matrix alone.")
    return above + "\n".join(map(" ".join, zip(*columns, strict=True)))
