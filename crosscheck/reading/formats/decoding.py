"""Bytes to text. Unicode shows itself; a code page can only be guessed, and the guess is announced."""

import codecs
import re

from crosscheck.display.text import quoted
from crosscheck.reading.account import Account
from crosscheck.reading.errors import InputError

_MARKS = {  # UTF-32 comes first, as its mark starts with that of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_CODE_PAGES = [*(f"cp{number}" for number in range(1250, 1258)), "cp932", "gb18030", "cp949", "cp950"]
_SAMPLE = 1 << 20


def decode(data: bytes, file: str, account: Account) -> str:
    """The text of a file, with every line ending as a newline."""
    encoding = _unicode_encoding(data)
    if b"\0" in data and encoding in (None, "utf-8"):
        raise InputError(f"{file} is neither text nor a sound workbook, npy, npz or mat file.")
    encoding = encoding or account.options.encoding or _guess_code_page(data, file, account)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        row = len(data[: error.start + 1].splitlines())
        raise InputError(
            f"{file}, row {row}: the text is not {encoding}. Save it as UTF-8, or give --encoding NAME."
        ) from None
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").removesuffix("\x1a")


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Digits in UTF-16 have a zero in every other byte.
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if 4 * high.count(0) > len(high) > 4 * low.count(0):
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _guess_code_page(data: bytes, file: str, account: Account) -> str:
    words = [word for word in re.split(rb"[\x00-\x2f;]+", data) if not word.isascii()]
    encoding = _likeliest_code_page(b" ".join(dict.fromkeys(words))[:_SAMPLE])
    account.warn(
        f"{file} is not Unicode, and was read as {encoding}, which gives "
        f"{quoted(words[0].decode(encoding, 'replace'))}. If that is misspelled, give --encoding NAME."
    )
    return encoding


def _likeliest_code_page(words: bytes) -> str:
    """A few accents are too little for statistics, and most often Western. Other scripts come in runs."""
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", words):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
