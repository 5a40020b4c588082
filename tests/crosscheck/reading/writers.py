"""The bytes that other programs would save."""

import io
from fractions import Fraction

import h5py
import numpy as np
import openpyxl
import xlwt
from odf import opendocument, table, text
from scipy import sparse
from scipy.io import savemat


def exact(*rows):
    return tuple(tuple(Fraction(str(entry)) for entry in row) for row in rows)


def _bytes(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def npy(array):
    return _bytes(lambda buffer: np.save(buffer, array))


def npz(**arrays):
    return _bytes(lambda buffer: np.savez_compressed(buffer, **arrays))


def savetxt(array, **options):
    return _bytes(lambda buffer: np.savetxt(buffer, array, **options))


def mat(variables, **options):
    return _bytes(lambda buffer: savemat(buffer, variables, **options))


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return _bytes(book.save)


def xls(**sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                sheet.write(i, j, value)
    return _bytes(book.save)


def ods(**sheets):
    def cell(value):
        if value is None or not isinstance(value, str):
            return table.TableCell() if value is None else table.TableCell(valuetype="float", value=value)
        element = table.TableCell(valuetype="string")
        element.addElement(text.P(text=value))
        return element

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row:
                line.addElement(cell(value))
    return _bytes(book.write)


def mat73(**variables):
    """Dictionaries become structs, and tuples cell arrays."""

    def store(group, name, value):
        if isinstance(value, dict):
            node, kind = group.create_group(name), "struct"
            for field, member in value.items():
                store(node, field, member)
        elif sparse.issparse(value):
            node, kind = group.create_group(name), "double"
            node.update(data=value.data, ir=value.indices.astype("u8"), jc=value.indptr.astype("u8"))
            node.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
        elif isinstance(value, tuple):
            items = [[store(group.file.require_group("#refs#"), name + item, item).ref] for item in value]
            node, kind = group.create_dataset(name, data=items, dtype=h5py.ref_dtype), "cell"
        elif isinstance(value, str):
            node, kind = group.create_dataset(name, data=[[ord(c)] for c in value], dtype="u2"), "char"
        else:
            node, kind = group.create_dataset(name, data=np.atleast_2d(value).T.astype(float)), "double"
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    def write(buffer):
        with h5py.File(buffer, "w", userblock_size=512) as file:
            for name, value in variables.items():
                store(file, name, value)
        buffer.seek(0)
        buffer.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

    return _bytes(write)
