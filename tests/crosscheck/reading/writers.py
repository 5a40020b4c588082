"""The bytes that other programs would save."""

import io
from fractions import Fraction

import numpy as np
import openpyxl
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
