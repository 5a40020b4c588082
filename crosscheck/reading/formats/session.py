"""What was typed at a console and pasted with its output: prompts, commands and the names of variables."""

import re
from itertools import islice

from crosscheck.display.text import quoted
from crosscheck.reading.account import Account
from crosscheck.reading.errors import InputError
from crosscheck.reading.tables.cells import PLAIN_NUMBER

# As MATLAB prints a variable, and R the part of a list.
_VARIABLE = re.compile(r"^(?!sep=)(?:(\w+) ?=|\$([\w.]+)) *$", re.MULTILINE)
_PROMPT = r"(?:>{1,3}|julia>|octave:[0-9]+>|In ?\[[0-9]+\]:=?)"
_ECHO = re.compile(rf"^{_PROMPT}(?: +[\w.]+| +(?:print|disp)\([\w.]+\))? *$|^Out\[[0-9]+\]: *$", re.MULTILINE)
_VALUE = rf"c?[\[({{][^=]*[\])}}]|{PLAIN_NUMBER}|[0-9]+\u00d7[0-9]+"
# A line of code, such as 'A =' or 'r = [1, 2]'. A spreadsheet pads it with separators, which its 'sep=' declares.
_STATEMENT = re.compile(rf"(?:{_PROMPT} +-?\w.*|(?!sep=)(?P<name>[^\s=,;(]+) *(?:=|<-) *(?P<value>{_VALUE})?)[,;\s]*")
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


def without_statements(text: str, file: str, account: Account) -> str:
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
