"""numpy's npy and npz files, and arrays in general."""

import io
from typing import Any
from zipfile import ZipFile

import numpy as np
from numpy.typing import NDArray

from crosscheck.reading.errors import InputError
from crosscheck.reading.limits import MAX_CELLS, MAX_LINES, MAX_SPECIES, READABLE, SpeciesLimit
from crosscheck.reading.tables.table import Table, trimmed


def read_npy(data: bytes, file: str, name: str, limit: SpeciesLimit) -> Table:
    try:
        array = np.lib.format.read_array(io.BytesIO(data), allow_pickle=False)
    except ValueError as error:
        if "allow_pickle" not in str(error):
            raise
        raise InputError(
            f"{Table(file, [], name).origin} holds pickled objects, which could run code "
            "and are never loaded. Save numbers with dtype=float and names with dtype=str."
        ) from None
    return array_table(array, file, name, limit)


def read_npz(archive: ZipFile, file: str, limit: SpeciesLimit) -> list[Table]:
    return [read_npy(archive.read(member), file, member.removesuffix(".npy"), limit) for member in archive.namelist()]


def array_table(array: NDArray[Any], file: str, name: str, limit: SpeciesLimit) -> Table:
    if array.ndim > 2:
        array = array.squeeze()
    if defect := shape_defect(array.shape, limit if array.dtype.kind not in "US" else READABLE):
        return Table(file, [], name, defect=defect)
    if array.dtype.names and array.ndim == 1:
        columns = [_cells(array[field]) for field in array.dtype.names]
        return Table(file, [trimmed(array.dtype.names), *zip(*columns, strict=True)], name)
    if array.dtype.kind == "c" and not array.imag.any():
        array = array.real
    if array.dtype.kind not in "biufUS":
        return Table(file, [], name, defect=f"holds values of type {array.dtype.name}, not real numbers")
    rows = [_cells(row) for row in np.atleast_2d(array)] if array.size else []
    return Table(file, rows, name, is_array=bool(rows) and array.dtype.kind not in "US", is_scalar=not array.ndim)


def shape_defect(shape: tuple[int, ...], limit: SpeciesLimit) -> str:
    size = " by ".join(f"{length:,}" for length in shape)
    if len(shape) > 2:
        return f"is {size}, and a matrix has two dimensions. Stacks, such as draws, are not read: save one matrix"
    rows, columns = (1, 1, *shape)[-2:]
    if min(rows, columns) > MAX_SPECIES or max(rows, columns) > MAX_LINES or rows * columns > MAX_CELLS:
        return f"is {size}, beyond the limit of {MAX_SPECIES:,} species"
    return limit.excess(rows) if rows == columns else ""


def _cells(values: NDArray[Any]) -> list[str]:
    """numpy prints the shortest decimal for the array's own precision, so a float32 0.1 stays 0.1."""
    if values.dtype.kind == "S":
        values = np.char.decode(values, errors="replace")
    if values.dtype.kind == "b":
        values = values.astype(int)
    texts = trimmed(values.astype(str).tolist())
    return [text.removesuffix(".0") for text in texts] if values.dtype.kind == "f" else texts
