"""However a model is saved, it is read back as itself."""

import csv
import io
import json
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from crosscheck.reading import InputError

from .writers import exact, mat, npy, npz, savetxt, xlsx

WORDS = ["hare", "lynx", "E. coli", "Füchsin", "<b>", "$a^$", "[red]", "=1+1", "a,b", 'the "x"', "sp 2", "K1"]
CODES = ["7", "12", "3", "367104", "25", "100"]

numbers = st.builds(lambda digits, shift: Decimal(digits).scaleb(shift), st.integers(-9999, 9999), st.integers(-6, 2))


@dataclass
class Model:
    names: list
    matrix: list
    growth: list
    order: list  # some other order of the species

    def is_read_as(self, source, named=True, growth=False):
        assert source.matrix == exact(*self.matrix)
        assert source.species == tuple(self.names if named else map(str, range(len(self.names))))
        assert source.growth == (exact(self.growth)[0] if growth else None)
        return True

    def table(self, sides, cell=str, corner=""):
        order = self.order if sides == "both" else range(len(self.names))
        rows = [[cell(row[j]) for j in order] for row in self.matrix]
        header = [self.names[j] for j in order]
        if sides in ("rows", "both"):
            rows = [[name, *row] for name, row in zip(self.names, rows, strict=True)]
        return {"both": [[corner, *header], *rows], "columns": [header, *rows]}.get(sides, rows)


@st.composite
def models(draw, pool=WORDS):
    names = draw(st.lists(st.sampled_from(pool), min_size=2, max_size=5, unique=True))
    row = st.lists(numbers, min_size=len(names), max_size=len(names))
    return Model(names, [draw(row) for _ in names], draw(row), draw(st.permutations(range(len(names)))))


def mark(delimiter):
    """Between semicolons, 1.234 could be a thousand."""
    return "point" if delimiter == ";" else None


def delimited(rows, delimiter=",", ending="\n"):
    text = io.StringIO(newline="")
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(rows)
    return text.getvalue()


sides = st.sampled_from(["both", "rows", "columns", "none"])
delimiters = st.sampled_from(",;\t ")


@settings(max_examples=100)
@given(
    models(),
    sides,
    delimiters,
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]),
    st.sampled_from(["", "Table 1: interactions\n", "# fitted by least squares: run 3\n\n", "\n\n"]),
)
def test_text(read, model, sides, delimiter, ending, encoding, preamble):
    text = preamble.replace("\n", ending) + delimited(model.table(sides, corner="species"), delimiter, ending)
    assert model.is_read_as(read(text.encode(encoding), decimal=mark(delimiter)), named=sides != "none")


@given(models(), sides)
def test_semicolons_with_decimal_commas_and_a_true_minus(read, model, sides):
    def cell(value):
        return str(value).replace(".", ",").replace("-", "\N{MINUS SIGN}")

    assert model.is_read_as(read(delimited(model.table(sides, cell), ";")), named=sides != "none")


@given(models(), sides, st.integers(0, 2), st.integers(0, 2))
def test_empty_rows_and_columns_and_stray_spaces(read, model, sides, left, right):
    rows = [[""] * left + row + [""] * right for row in model.table(sides, lambda value: f" {value} ")]
    rows.insert(1, [""] * len(rows[0]))
    assert model.is_read_as(read(delimited(rows)), named=sides != "none")


@given(models(WORDS + CODES), delimiters)
def test_write_table_with_its_short_header(read, model, delimiter):
    header, *rows = model.table("both")
    assert model.is_read_as(read(delimited([header[1:], *rows], delimiter), decimal=mark(delimiter)))


@given(models(CODES), st.sampled_from(["", "OTU"]))
def test_names_that_are_numbers(read, model, corner):
    assert model.is_read_as(read(delimited(model.table("both", corner=corner))))


@given(models(CODES), sides)
def test_numbers_on_one_side_are_never_misread(read, model, sides):
    text = delimited(model.table(sides))
    assert model.is_read_as(read(text, names=sides), named=sides != "none")
    try:
        source = read(text)
    except InputError as error:
        source = read(text, names=sides) if "--names" in str(error) else None
    assert model.is_read_as(source, named=sides != "none")


@given(st.lists(st.lists(st.fractions(-100, 100, max_denominator=99), min_size=3, max_size=3), min_size=3, max_size=3))
def test_fractions(read, matrix):
    assert read(delimited(matrix)).matrix == exact(*matrix)


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=4, max_size=4),
    st.sampled_from([npy, savetxt]),
)
def test_a_double_is_the_decimal_that_it_prints_as(read, values, write):
    assert read(write(np.reshape(values, (2, 2)))).matrix == exact(values[:2], values[2:])


@settings(max_examples=80)
@given(models(WORDS + CODES), st.booleans(), st.booleans(), st.booleans(), delimiters)
@example(
    model=Model(["hare", "sp 2"], [[1, 2], [3, 4]], [5, 6], [0, 1]), named=True, headed=False, flat=True, delimiter="\t"
)
def test_growth_in_its_own_file(read, model, named, headed, flat, delimiter):
    order = model.order if named else range(len(model.names))
    rows = [[model.names[i], f"{model.growth[i]:.7f}"][not named :] for i in order]
    rows = [["species", "growth"][not named :], *rows] if headed else rows
    growth = delimited(zip(*rows, strict=True) if flat else rows, delimiter)
    assert model.is_read_as(read(delimited(model.table("both")), growth), growth=True)


@given(models(), st.sampled_from(["both", "columns"]), st.integers(1, 6))
def test_growth_beside_the_matrix(read, model, sides, position):
    rows = model.table(sides)
    for row, cell in zip(rows, ["Growth rate (1/day)", *model.growth], strict=True):
        row.insert(position, cell)
    assert model.is_read_as(read(delimited(rows)), growth=True)


@given(models(WORDS + CODES), st.booleans(), delimiters, st.randoms())
def test_pair_lists(read, model, source_first, delimiter, random):
    entries = {
        (target, source): model.matrix[i][j]
        for i, target in enumerate(model.names)
        for j, source in enumerate(model.names)
    }
    rows = [[*pair[:: -1 if source_first else 1], value] for pair, value in entries.items()]
    random.shuffle(rows)
    header = ["from", "to", "weight"] if source_first else ["focal", "neighbour", "alpha"]
    found = read(delimited([header, *rows], delimiter), decimal=mark(delimiter))
    assert {
        (target, source): found.matrix[i][j]
        for i, target in enumerate(found.species)
        for j, source in enumerate(found.species)
    } == {pair: Fraction(value) for pair, value in entries.items()}


@settings(max_examples=15)
@given(models([word for word in WORDS if not word.startswith("=")]), sides)
def test_workbooks(read, model, sides):
    data = xlsx(model=model.table(sides, float, corner=None), growth=[[float(rate)] for rate in model.growth])
    assert model.is_read_as(read(data), named=sides != "none", growth=True)


@settings(max_examples=30)
@given(models(), st.sampled_from(["npz", "json"]))
def test_named_variables(read, model, form):
    variables = {
        "A": np.array(model.matrix, dtype=float),
        "r": np.array(model.growth, dtype=float),
        "species": np.array(model.names),
    }
    if form == "json":
        data = json.dumps({name: array.tolist() for name, array in variables.items()})
    else:
        data = npz(**variables)
    assert model.is_read_as(read(data), growth=True)


@settings(max_examples=3)  # Each starts a process.
@given(models())
def test_matlab(read, model):
    matrix, growth = np.array(model.matrix, dtype=float), np.array(model.growth, dtype=float)
    assert model.is_read_as(read(mat({"A": matrix, "r": growth, "species": model.names})), growth=True)


@settings(max_examples=25)
@given(models(), numbers.filter(lambda value: value > 0), st.booleans())
def test_capacities_give_the_ecologists_equation(read, model, capacity, transpose):
    rows = list(zip(*model.matrix, strict=True)) if transpose else model.matrix
    growth = delimited([rate] for rate in model.growth)
    source = read(delimited(rows), growth, capacity, transpose=transpose)
    x = [Fraction(k + 1, 7) for k in range(len(rows))]
    for r, alpha, a in zip(source.growth, exact(*model.matrix), source.matrix, strict=True):
        assert r + np.dot(a, x) == r * (1 - np.dot(alpha, x) / Fraction(capacity))


fragments = st.sampled_from([*"ab r#,,;\t\n\n\n\"'[]{}:.-e/012", "NA", "from", "to", "value", "0.5", "1,234", "é"])


@settings(max_examples=150)
@given(st.lists(fragments, max_size=30).map("".join), st.booleans())
def test_any_text_is_a_square_model_or_an_input_error(read, text, as_growth):
    try:
        source = read(",a,b\na,1,2\nb,3,4", text + "\n") if as_growth else read(text)
    except InputError as error:
        assert str(error).isprintable()  # noqa: PT017
    else:
        assert {len(source.species), len(source.matrix), *map(len, source.matrix)} == {len(set(source.species))}
        assert source.growth is None or len(source.growth) == len(source.species)
