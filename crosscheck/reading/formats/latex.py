"""LaTeX's matrices, arrays and tables."""

import re

from crosscheck.display.text import quoted
from crosscheck.reading.account import Account
from crosscheck.reading.errors import InputError
from crosscheck.reading.limits import check_cells
from crosscheck.reading.tables.table import Table, trimmed

_BEGIN = r"\\begin\{(?P<kind>(?:[pbBvV]|small)?matrix\*?|array|tabular)\}"
_ENVIRONMENT = re.compile(
    rf"{_BEGIN}(?:\[\w+\](?=\s*\{{|\s*\n))?(?:(?<!matrix\}})\s*\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}})?(?P<body>.*?)\\end\{{(?P=kind)\}}",
    re.DOTALL,
)
_CAPTION = r"\\caption\{((?:[^{}]|\{[^{}]*\})*)\}"
_BARE_ROWS = re.compile(r"(?:[^&\n]*&.*\\\\ *\n)+[^&\n]*&.*")  # copied without their environment
# What may stand around a matrix and leave its values as they are.
_DECORATION = re.compile(
    rf"{_CAPTION}|\\label\{{[^{{}}]*\}}|"
    r"\\(?:begin|end)\{\w+\*?\}(?:\[[!\w]*\])?"
    r"|\\(?:left|right|centering|q?quad|small|displaystyle)\b|\\[\[\](),;\\]|[\s$&()\[\].,]"
)
_NAME = re.compile(r"(?:\\\w+\{(\w+)\}|\\?([^\W\d]\w*))=")
_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule)\b|\\(?:cline|cmidrule)(?:\(\w*\))?\{[^{}]*\}")
_SPELLINGS = {
    r"\\[hv]?phantom\{[^{}]*\}|\\[,;!]|\$|\\(?:left|right)\b": "",
    r"\\(?:text\w*|math\w+|emph|num)\{([^{}]*)\}": r"\1",
    r"\\[dt]?frac *(?:\{ *(-?[0-9]+) *\}|([0-9])) *(?:\{ *([0-9]+) *\}|([0-9]))": r"\1\2/\3\4",
    r" *\\(?:times|cdot) *10\^(?:\{([-+]?[0-9]+)\}|([0-9]))": r"e\1\2",
    r"\\pm\b": "\u00b1",
    r"\{,\}": ",",
    r"\\([_&%])": r"\1",
    r"^\s*([-+]) +(?=[0-9.])": r"\1",
}
_MIXED_NUMBER = re.compile(r"[0-9]\s*\\[dt]?frac|frac *\{[^{}]*\} *\{[^{}]*\}[0-9]")


def looks_like_latex(text: str) -> bool:
    return "\\" in text and bool(re.search(_BEGIN, text) or _BARE_ROWS.fullmatch(text.strip()))


def read_latex(text: str, file: str, account: Account) -> list[Table]:
    check_cells(text.count("&"), file)
    text = re.sub(r"(?<!\\)%.*", "", text)
    if text.count("\\begin{") != text.count("\\end{"):
        raise InputError(f"{file}: a LaTeX environment is not closed. Paste it from its begin to its end.")
    if not re.search(_BEGIN, text):
        text = f"\\begin{{matrix}}{text}\\end{{matrix}}"
    for caption in re.findall(_CAPTION, text):
        account.title(f"{file}, the caption", caption)
    tables: list[Table] = []
    end = 0
    for count, match in enumerate(_ENVIRONMENT.finditer(text), 1):
        name = _name(text[end : match.start()], file) or (f"table {count}" if count > 1 else "")
        if any(table.name == name for table in tables):
            raise InputError(f"{file}: {quoted(name)} is set twice. Keep one.")
        lines = re.split(r"\\\\(?:\[[^\[\]]*\])?", _RULE.sub("", match["body"]))
        rows = [trimmed(map(_cell, re.split(r"(?<!\\)&", line))) for line in lines if line.strip()]
        tables.append(Table(file, rows, name))
        end = match.end()
    _name(text[end:], file)
    return tables


def _name(around: str, file: str) -> str:
    """The A of 'A ='. Anything else, such as a sign, a factor or a transpose, would change the matrix."""
    rest = _DECORATION.sub("", around)
    match = _NAME.fullmatch(rest)
    if rest and not match:
        raise InputError(
            f"{file}: {quoted(rest)} stands beside the matrix, and is not applied. Write out its values alone."
        )
    return match[1] or match[2] if match else ""


def _cell(text: str) -> str:
    text = " ".join(text.split())
    if _MIXED_NUMBER.search(text):
        return text
    for old, new in _SPELLINGS.items():
        text = re.sub(old, new, text)
    return text
