"""Guards for binary files, which may be damaged or unpack to far more than they seem to hold."""

import io
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import ZipFile

from crosscheck.display.text import quoted
from crosscheck.reading.errors import InputError
from crosscheck.reading.limits import check_bytes

_HEADER = 128  # bytes, in a mat file
_COMPRESSED = 15  # the type of a data element in it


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


def check_mat_size(data: bytes, file: str) -> None:
    """Each compressed variable starts with its own size, and scipy allocates that much."""
    order = {b"IM": "<", b"MI": ">"}.get(data[_HEADER - 2 : _HEADER])
    position, total = _HEADER, 0
    while order and not is_hdf5_mat(data) and position < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        position += 8
        if kind == _COMPRESSED:
            tag = zlib.decompressobj().decompress(data[position : position + size], 8)
            total += struct.unpack(f"{order}II", tag)[1]
            check_bytes(total, file, "unpacks to")
        position += size


def is_hdf5_mat(data: bytes) -> bool:
    return data[512:516] == b"\x89HDF"
