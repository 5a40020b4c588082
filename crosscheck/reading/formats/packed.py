"""Guards for binary files, which may be damaged or unpack to far more than they seem to hold."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import ZipFile

from crosscheck.display.text import quoted
from crosscheck.reading.errors import InputError
from crosscheck.reading.limits import check_bytes


@contextmanager
def damage_reported(file: str, kind: str) -> Iterator[None]:
    """Parsers meet damage with errors of any class; a panic in Rust is not even an Exception."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        detail = quoted(str(error) or type(error).__name__, longest=120)
        raise InputError(f"{file} is a damaged {kind} ({detail}). Save it again.") from error


def open_zip(data: bytes, file: str) -> ZipFile:
    archive = ZipFile(io.BytesIO(data))
    check_bytes(sum(member.file_size for member in archive.infolist()), file, "unpacks to")
    # The stated sizes can be false. zipfile stops at them, and then finds the checksum wrong.
    if member := archive.testzip():
        raise ValueError(f"wrong checksum for {member}")
    return archive
