"""MATLAB's mat files up to version 7: dense and sparse matrices, cell arrays of names, and structs."""

import io
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat

from crosscheck.reading.formats.arrays import array_table, shape_defect
from crosscheck.reading.limits import check_bytes
from crosscheck.reading.messages import InputError
from crosscheck.reading.table import Table

_HEADER = 128  # bytes
_COMPRESSED = 15  # the type of a data element


def read_mat(data: bytes, file: str) -> list[Table]:
    if data.startswith(b"MATLAB 7.3"):
        raise InputError(f"{file} has MATLAB's HDF5 format, version 7.3. Save it with save(..., '-v7').")
    _check_unpacked_size(data, file)
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # scipy only warns of a variable that is repeated or unreadable.
        variables = loadmat(io.BytesIO(data))
    named = {name: value for name, value in variables.items() if not name.startswith("__")}
    return [table for name, value in named.items() for table in _tables(value, file, name)]


def _tables(value: Any, file: str, name: str) -> Iterator[Table]:
    if sparse.issparse(value):
        defect = shape_defect(value.shape)
        yield Table(file, [], name, defect=defect) if defect else array_table(_dense(value), file, name)
    elif type(value) is not np.ndarray:
        yield Table(file, [], name, defect="is a MATLAB object, such as a table. Save it with writetable")
    elif value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            yield from _tables(value.flat[0][field], file, f"{name}.{field}")
    elif value.dtype.kind == "O" and all(map(_is_one_cell, value.flat)):
        texts = [str(item.flat[0]) if item.size else "" for item in value.flat]
        yield array_table(np.array(texts, dtype=str).reshape(value.shape), file, name)
    else:
        yield array_table(value, file, name)


def _dense(matrix: Any) -> Any:
    if matrix.format == "csc":
        matrix.check_format(full_check=True)  # toarray trusts the indices.
    return matrix.toarray()


def _is_one_cell(item: Any) -> bool:
    return isinstance(item, np.ndarray) and item.size <= 1 and item.dtype.kind in "iufU"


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
