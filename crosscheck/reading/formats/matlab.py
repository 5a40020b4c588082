"""MATLAB's mat files: dense and sparse matrices, cell arrays of names, and the fields of structs."""

import io
import math
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat, whosmat

from crosscheck.reading.formats.arrays import array_table, shape_defect
from crosscheck.reading.formats.child import serve
from crosscheck.reading.formats.packed import is_hdf5_mat
from crosscheck.reading.limits import MAX_CELLS, SpeciesLimit
from crosscheck.reading.tables.table import Table


def parse(data: bytes, file: str, limit: SpeciesLimit) -> list[Table]:
    return [table for name, value in _variables(data, file) for table in _tables(value, file, name, limit)]


def _variables(data: bytes, file: str) -> Iterable[tuple[str, Any]]:
    if is_hdf5_mat(data):
        from crosscheck.reading.formats.matlab_hdf5 import Hdf5Variables

        return Hdf5Variables(data, file)
    for name, shape, kind in _directory(data):
        if kind in ("cell", "struct", "object") and math.prod(shape) > MAX_CELLS:
            raise ValueError(f"{name} claims to have {math.prod(shape):,} cells")
    with warnings.catch_warnings():
        # scipy only warns of a variable that is repeated or unreadable.
        warnings.filterwarnings("error", 'Duplicate variable name "(?!None)|Unreadable variable')
        variables = loadmat(io.BytesIO(data))
    return [(name, value) for name, value in variables.items() if not name.startswith("__")]


def _directory(data: bytes) -> list[tuple[str, tuple[int, ...], str]]:
    try:
        return whosmat(io.BytesIO(data))
    except TypeError:  # MATLAB's strings and tables have no shape, and whosmat trips over them.
        return []


def _tables(value: Any, file: str, name: str, limit: SpeciesLimit) -> Iterator[Table]:
    if sparse.issparse(value):
        defect = shape_defect(value.shape, limit)
        yield Table(file, [], name, defect=defect) if defect else array_table(_dense(value), file, name, limit)
    elif type(value) is not np.ndarray:
        yield Table(file, [], name, defect="is a MATLAB object, such as a table. Save it with writetable")
    elif value.dtype.names and value.size == 1:
        for field in value.dtype.names:
            yield from _tables(value.flat[0][field], file, f"{name}.{field}", limit)
    elif value.dtype.kind == "O" and all(map(_is_one_cell, value.flat)):
        texts = [str(item.flat[0]) if item.size else "" for item in value.flat]
        yield array_table(np.array(texts, dtype=str).reshape(value.shape), file, name, limit)
    else:
        # MATLAB has no scalars, only 1 by 1 matrices.
        yield array_table(value.reshape(()) if value.size == 1 else value, file, name, limit)


def _dense(matrix: Any) -> Any:
    if matrix.format == "csc":
        matrix.check_format(full_check=True)  # toarray trusts the indices.
    return matrix.toarray()


def _is_one_cell(item: Any) -> bool:
    return isinstance(item, np.ndarray) and item.size <= 1 and item.dtype.kind in "iufU"


if __name__ == "__main__":
    serve(parse)
