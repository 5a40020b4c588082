"""What MATLAB, Julia and R print around the numbers of a matrix."""

import re

from crosscheck.reading.account import Account
from crosscheck.reading.errors import InputError
from crosscheck.reading.tables.vocabulary import is_quantity

_JULIA_TYPE = re.compile(r"^[0-9]+(?:\u00d7[0-9]+|-element) \w.*:$", re.MULTILINE)
_R_POSITION = re.compile(r"^ *\[[0-9]+\](?= )", re.MULTILINE)  # before each line of a vector
_NAME = re.compile(r"(\s*)(\w+) =$", re.MULTILINE)
_FACTOR = re.compile(r"^ *1\.0+e([-+][0-9]{2,3}) +\*$", re.MULTILINE)
_FIXED_POINT = re.compile(r"(?<!\S)-?[0-9]+\.[0-9]+(?!\S)")
_BLOCK = re.compile(r"^ *Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?$", re.MULTILINE)
_ELISION = re.compile(r"[\u22ee\u22f1]|^\[[0-9]+ rows x [0-9]+ columns\]$|reached getOption", re.MULTILINE)
_SAMPLE = 10_000  # characters at either end


def without_console_marks(text: str, file: str, account: Account) -> str:
    """The numbers alone. Lines keep their places, unless the matrix was printed in blocks of columns."""
    if _ELISION.search(text[:_SAMPLE] + "\n" + text[-_SAMPLE:]):
        raise InputError(f"{file} was printed with entries left out. Save the whole matrix to a file.")
    if _JULIA_TYPE.search(text[:_SAMPLE]):
        text = _JULIA_TYPE.sub("", text).replace("//", "/").replace("\u22c5", "0")
    if text[:_SAMPLE].lstrip().startswith("[1] ") and not _counts_rows(text):
        return _R_POSITION.sub("", text).replace("\n", " ")
    if name := _NAME.match(text[:_SAMPLE]):  # 'A =' would pass for two names, but 'r' says what follows.
        text = name[1] + (name[2] if is_quantity(name[2]) else "") + text[name.end() :]
    if factor := _FACTOR.search(text[:_SAMPLE]):
        account.note(f"Numbers: {file} has the common factor 1e{factor[1]}, which was applied")
        scaled = _FIXED_POINT.sub(lambda number: f"{number[0]}e{factor[1]}", text[factor.end() :])
        if re.search(r"[=*]|(?<!\S)-?[1-9][0-9]*(?!\S)", _BLOCK.sub("", scaled)):
            raise InputError(f"{file}: it is unclear how far the factor 1e{factor[1]} reaches. Paste one matrix alone.")
        text = text[: factor.start()] + scaled
    return _joined_blocks(text, file) if _BLOCK.search(text[:_SAMPLE]) else text


def _counts_rows(text: str) -> bool:
    """Whether [1], [2], ... are rather the names of a table's rows."""
    lines = text.strip().split("\n")
    return not all(map(_R_POSITION.match, lines)) or (len(lines) > 1 and lines[1].lstrip().startswith("[2]"))


def _joined_blocks(text: str, file: str) -> str:
    above, *blocks = _BLOCK.split(text)
    columns = [[line for line in block.split("\n") if line.strip()] for block in blocks]
    if len(set(map(len, columns))) > 1:
        raise InputError(f"{file}: its blocks of columns differ in height. Paste one whole matrix alone.")
    return above + "\n".join(map(" ".join, zip(*columns, strict=True)))
