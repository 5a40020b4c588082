"""Read a model from a file as researchers save it, or say why it cannot be read.

`formats` turns bytes into tables of text, `grid` cuts a table free of its titles, `matrix` and
`pairs` find the interactions in it, `rates` finds growth rates and capacities, and `read` writes
down the equation.
"""

from crosscheck.reading.errors import InputError, InputWarning
from crosscheck.reading.model_file import ModelFile
from crosscheck.reading.read import read_model

__all__ = ["InputError", "InputWarning", "ModelFile", "read_model"]
