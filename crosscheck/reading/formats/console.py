"""What MATLAB, Julia, Python and R print around the numbers of a matrix."""

import re
from itertools import islice

from crosscheck.display.text import quoted
from crosscheck.reading.account import Account
from crosscheck.reading.errors import LEFT_OUT, InputError
from crosscheck.reading.tables.cells import PLAIN_NUMBER

_JULIA_TYPE = re.compile(r"^[0-9]+(?:\u00d7[0-9]+|-element) \w.*:$", re.MULTILINE)
_TIBBLE_TYPES = re.compile(r"^(?: +<(?:chr|dbl|int|fct)>)+ *$", re.MULTILINE)
_VARIABLE = re.compile(
    r"^(?!sep=)(?:(\w+) ?=|\$([\w.]+)) *$", re.MULTILINE
)  # as MATLAB prints one, and R a list's part
_R_POSITION = re.compile(r"^ *\[[0-9]+\](?= )", re.MULTILINE)  # before each line of a vector
_PROMPT = r"(?:>{1,3}|julia>|octave:[0-9]+>|In ?\[[0-9]+\]:=?)"
_ECHO = re.compile(rf"^{_PROMPT}(?: +[\w.]+| +(?:print|disp)\([\w.]+\))? *$|^Out\[[0-9]+\]: *$", re.MULTILINE)
_VALUE = rf"c?[\[({{][^=]*[\])}}]|{PLAIN_NUMBER}|[0-9]+\u00d7[0-9]+"
# A line of code, such as 'A =' or 'r = [1, 2]'. A spreadsheet pads it with separators, which its 'sep=' declares.
_STATEMENT = re.compile(
    rf"(?:{_PROMPT} +\w.*[()=].*|(?!sep=)(?P<name>[^\s=,;(]+) *(?:=|<-) *(?P<value>{_VALUE})?)[,;\s]*"
)
_FACTOR = re.compile(r"^[^\S\n]*(?:1\.0+e|10\^)([-+]?[0-9]{1,3})[^\S\n]+[*\u00d7][^\S\n]*$", re.MULTILINE)
_OTHER_FACTOR = re.compile(r"^[^\S\n]*(?:\w+ ?= ?)?[-+]?[0-9][^\s,;]*[^\S\n]+[*\u00d7][^\S\n]*$", re.MULTILINE)
_SPARSE = re.compile(r"^%%MatrixMarket|^(?:  +\([0-9]+, ?[0-9]+\)(?:\t|  ) *\S+$\n?){2}", re.MULTILINE)
_FIXED_POINT = re.compile(r"(?<!\S)-?[0-9]+\.[0-9]+(?!\S)")
_BLOCK = re.compile(r"^ *Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?$", re.MULTILINE)
_ELISION = re.compile(
    r"[\u22ee\u22f1]|^\[[0-9]+ rows x [0-9]+ columns\]$|reached getOption|^# .{0,20}[0-9] more (?:row|variable)",
    re.MULTILINE,
)
_MOST_VARIABLES = 50
_MOST_TITLES = 50  # lines
_SAMPLE = 10_000  # characters at either end


def without_prompts(text: str) -> str:
    """Drop the lines that only ask for a variable, and the plus signs with which R continues a command."""
    if not re.search(rf"(?m)^{_PROMPT}(?: |$)", text[:_SAMPLE] + "\n" + text[-_SAMPLE:]):
        return text
    return _ECHO.sub("", re.sub(r"(?m)^\+ ", "", text) if text.startswith("> ") else text)


def printed_variables(text: str, file: str) -> dict[str, str]:
    """What stands below each name, on its own lines of the file. Empty unless the text starts with a name."""
    if not _VARIABLE.match(text[:_SAMPLE].lstrip("\n")):
        return {}
    marks = list(islice(_VARIABLE.finditer(text), _MOST_VARIABLES))
    variables: dict[str, str] = {}
    for mark, end in zip(marks, [*(mark.start() for mark in marks[1:]), len(text)], strict=True):
        if (name := mark[1] or mark[2]) in variables:
            raise InputError(f"{file}: {quoted(name)} is printed twice. Keep one.")
        variables[name] = "\n" * text.count("\n", 0, mark.end()) + text[mark.end() : end]
    return variables


def without_console_marks(text: str, file: str, account: Account) -> str:
    """The numbers alone. Lines keep their places, unless the matrix was printed in blocks of columns."""
    if _ELISION.search(text[:_SAMPLE] + "\n" + text[-_SAMPLE:]):
        raise InputError(f"{file} {LEFT_OUT}.")
    if _SPARSE.search(text[:_SAMPLE]):
        raise InputError(f"{file} lists a matrix entry by entry, which is not read. Save it in full rows, or as mat.")
    text = _without_statements(text, file, account)
    if _JULIA_TYPE.search(text[:_SAMPLE]):
        text = _JULIA_TYPE.sub("", text).replace("//", "/").replace("\u22c5", "0")
    if _TIBBLE_TYPES.search(text[:_SAMPLE]):
        text = _TIBBLE_TYPES.sub("", text)
    if text[:_SAMPLE].lstrip().startswith("[1] ") and not _counts_rows(text):
        return _R_POSITION.sub("", text).replace("\n", " ")
    if factor := _FACTOR.search(text[:_SAMPLE]):
        account.note(f"Numbers: {file} has the common factor 1e{factor[1]}, which was applied")
        scaled = _FIXED_POINT.sub(lambda number: f"{number[0]}e{factor[1]}", text[factor.end() :])
        if re.search(r"[=*]|(?<!\S)-?[1-9][0-9]*(?!\S)", _BLOCK.sub("", scaled)):
            raise InputError(f"{file}: it is unclear how far the factor 1e{factor[1]} reaches. Paste one matrix alone.")
        text = text[: factor.start()] + scaled
    if factor := _OTHER_FACTOR.search(text[:_SAMPLE]):
        raise InputError(f"{file}: the factor {quoted(factor[0].strip())} is not applied. Write out the values alone.")
    return _joined_blocks(text, file) if _BLOCK.search(text[:_SAMPLE]) else _unwrapped(text)


def _without_statements(text: str, file: str, account: Account) -> str:
    """Code above the numbers is a title, and would pass for names."""
    lines = text.split("\n", _MOST_TITLES)
    starts = (k for k, line in enumerate(lines) if line.strip() and not _STATEMENT.fullmatch(line[:_SAMPLE].strip()))
    start = next(starts, 0)
    for k, line in enumerate(lines[:start]):
        if statement := _STATEMENT.fullmatch(line.strip()):
            is_harmless = (statement["name"] or "").isidentifier() and (not statement["value"] or "\u00d7" in line)
            account.title(f"{file}, row {k + 1}", line.strip(), has_values=not is_harmless)
            lines[k] = ""
    return "\n".join(lines)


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
