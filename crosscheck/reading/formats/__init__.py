"""Turn a file into tables of text. Content decides the format: extensions mislead, and pipes have none."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import BinaryIO

from crosscheck.reading.account import Account
from crosscheck.reading.errors import InputError
from crosscheck.reading.formats.decoding import decode
from crosscheck.reading.formats.delimited import read_delimited
from crosscheck.reading.formats.json_text import looks_like_json, read_json
from crosscheck.reading.formats.matlab import read_mat
from crosscheck.reading.formats.packed import damage_reported, open_zip
from crosscheck.reading.formats.workbook import is_workbook, read_workbook
from crosscheck.reading.limits import check_bytes
from crosscheck.reading.options import File
from crosscheck.reading.tables.table import Table

STANDARD_INPUT = "-"

_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an xls workbook, or one with a password. Save it as xlsx or CSV",
    b"\x89HDF": "an HDF5 file. Save the matrix as npy or CSV",
    b"\x1f\x8b": "compressed with gzip, as R's rds and RData files are. Unpack it, or save the matrix as CSV",
    b"%PDF-": "a PDF document. Save the table as CSV",
    **{
        b"\x80" + bytes([protocol]): "a pickle, which could run code and is never loaded. Use numpy.save"
        for protocol in range(2, 6)
    },
}


def load_tables(file: File, account: Account, species: Sequence[str] | None = None) -> list[Table]:
    """Every table in a file, and at least one. `species` marks a file of values for a matrix already read."""
    name = "standard input" if file == STANDARD_INPUT else os.fspath(file)
    data = _read_bytes(file, name)
    tables = _binary_tables(data, name)
    if tables is None:
        text = decode(data, name, account)
        is_json = name.lower().endswith(".json") or looks_like_json(text)
        tables = read_json(text, name) if is_json else [read_delimited(text, name, account, species)]
    if not tables:
        raise InputError(f"{name} holds no table of numbers.")
    for table in tables:
        account.open(table)
    return tables


def _read_bytes(file: File, name: str) -> bytes:
    try:
        if file == STANDARD_INPUT:
            return _read_stream(sys.stdin.buffer, name)
        check_bytes(Path(file).stat().st_size, name)
        with Path(file).open("rb") as stream:
            return _read_stream(stream, name)
    except OSError as error:
        raise InputError(f"{name} cannot be read: {error.strerror or error}.") from None


def _read_stream(stream: BinaryIO, name: str) -> bytes:
    data = bytearray()
    while chunk := stream.read(1 << 20):  # A pipe does not tell its size.
        data += chunk
        check_bytes(len(data), name)
    if not data:
        raise InputError(f"{name} is empty.")
    return bytes(data)


def _binary_tables(data: bytes, name: str) -> list[Table] | None:
    """numpy is slow to load, so it waits for a file that needs it."""
    for signature, description in _FOREIGN.items():
        if data.startswith(signature):
            raise InputError(f"{name} is {description}.")
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _archive_tables(data, name)
    if data.startswith(b"\x93NUMPY"):
        from crosscheck.reading.formats.arrays import read_npy

        with damage_reported(name, "npy file"):
            return [read_npy(data, name)]
    if b"\0" in data[:128] and (data.startswith(b"MATLAB") or name.lower().endswith(".mat")):
        with damage_reported(name, "MATLAB file"):
            return read_mat(data, name)
    return None


def _archive_tables(data: bytes, name: str) -> list[Table]:
    with damage_reported(name, "xlsx or npz file"), open_zip(data, name) as archive:
        if is_workbook(archive):
            return read_workbook(data, archive, name)
        if not all(member.endswith(".npy") for member in archive.namelist()):
            raise InputError(f"{name} is an archive, but neither xlsx nor npz. Unpack it, or save it as xlsx.")
        from crosscheck.reading.formats.arrays import read_npz

        return read_npz(archive, name)
