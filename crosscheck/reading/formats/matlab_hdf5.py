"""The variables of a mat file of version 7.3, in the forms that scipy gives those of earlier versions."""

import io
from collections.abc import Iterator
from typing import Any

import h5py
import numpy as np
from scipy import sparse

from crosscheck.reading.limits import check_bytes

_NUMERIC = {"double", "single", "logical", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64))}


class Hdf5Variables:
    def __init__(self, data: bytes, file: str) -> None:
        self._root, self._file, self._unpacked = h5py.File(io.BytesIO(data), "r"), file, 0

    def __iter__(self) -> Iterator[tuple[str, Any]]:
        return self._members(self._root, "")

    def _members(self, group: Any, prefix: str) -> Iterator[tuple[str, Any]]:
        for name in group:
            # MATLAB keeps its own records under '#', and writes no links, which could lead to other files.
            if name.startswith("#") or not isinstance(group.get(name, getlink=True), h5py.HardLink):
                continue
            if _class(group[name]) == "struct" and isinstance(group[name], h5py.Group):
                yield from self._members(group[name], f"{prefix}{name}.")
            else:
                yield prefix + name, self._value(group[name])

    def _value(self, node: Any) -> Any:
        """An array, or None for an object. HDF5 lists the dimensions in the opposite order to MATLAB."""
        kind = _class(node)
        if "MATLAB_sparse" in node.attrs:
            values, rows = (self._array(node[part]) if part in node else np.empty(0, int) for part in ("data", "ir"))
            starts = self._array(node["jc"])
            return sparse.csc_matrix((values, rows, starts), shape=(int(node.attrs["MATLAB_sparse"]), len(starts) - 1))
        if kind not in (*_NUMERIC, "char", "cell"):
            return None
        if node.attrs.get("MATLAB_empty"):
            return np.empty((0, 0))
        array = self._array(node).T
        if kind == "char":
            return np.array([row.astype("<u2").tobytes().decode("utf-16-le", "replace") for row in array])
        if kind == "cell":
            cells = np.empty(array.shape, dtype=object)
            for index, reference in np.ndenumerate(array):
                cells[index] = self._value(self._root[reference])
            return cells
        return array

    def _array(self, dataset: Any) -> Any:
        if dataset.external or dataset.is_virtual:
            raise ValueError(f"{dataset.name} is stored in another file")
        self._unpacked += dataset.nbytes
        check_bytes(self._unpacked, self._file, "unpacks to")
        array = dataset[()]
        return array["real"] + 1j * array["imag"] if array.dtype.names else array


def _class(node: Any) -> str:
    name = node.attrs.get("MATLAB_class", "")
    return name.decode() if isinstance(name, bytes) else name
