"""MATLAB's mat files up to version 7. One damaged byte can crash scipy's parser, so it runs in a child."""

import json
import os
import struct
import subprocess
import sys
import zlib

from crosscheck.reading.errors import InputError
from crosscheck.reading.limits import check_bytes
from crosscheck.reading.tables.table import Table

_HEADER = 128  # bytes
_COMPRESSED = 15  # the type of a data element


def read_mat(data: bytes, file: str) -> list[Table]:
    if data.startswith(b"MATLAB 7.3"):
        raise InputError(f"{file} has MATLAB's HDF5 format, version 7.3. Save it with save(..., '-v7').")
    _check_unpacked_size(data, file)
    child = subprocess.run(
        [sys.executable, "-P", "-m", f"{__name__}_parser"],
        input=data,
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    )
    if child.returncode:
        complaint = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ValueError(complaint if child.returncode == 1 else "the parser crashed")
    return [Table(**fields | {"file": file}) for fields in json.loads(child.stdout)]


def _check_unpacked_size(data: bytes, file: str) -> None:
    """Each compressed variable starts with its own size, and scipy allocates that much."""
    order = {b"IM": "<", b"MI": ">"}.get(data[_HEADER - 2 : _HEADER])
    position, total = _HEADER, 0
    while order and position < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        position += 8
        if kind == _COMPRESSED:
            tag = zlib.decompressobj().decompress(data[position : position + size], 8)
            total += struct.unpack(f"{order}II", tag)[1]
            check_bytes(total, file, "unpacks to")
        position += size
