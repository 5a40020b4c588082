"""Matrices as other programs print them, and as people type them in code and papers."""

import numpy as np
import pytest
import sympy

from crosscheck.reading import InputError

from .writers import exact

MATRIX = exact([0, "-1/2"], [2000, 3])


@pytest.mark.parametrize(
    "text",
    [
        "import numpy as np\nA = np.array([[0, -0.5],  # hawk\n              [2e3, 3]], dtype=float)",
        "np.array([[0, 2000], [-.5, 3]]).T",
        "tensor([[0., -0.5], [2000., 3.]])",
        "[0 -0.5; 2000 3]",
        "```matlab\n[0 -0.5; 2000 3]\n```\n",
        "% payoffs\nA = [0, -1/2\n     2e3, 3];",
        "A = [\n 0 ...\n -0.5\n 2000 3\n]",
        "A = [0 2000; -0.5 3]';",
        "A =\n\n   1.0e+03 *\n\n         0   -0.0005\n    2.0000    0.0030",
        "A =\n\n  Column 1\n\n     0\n  2000\n\n  Column 2\n\n  -0.5\n     3",
        "A <- matrix(c(0, 2000, -0.5, 3), nrow = 2)",
        "matrix(c(0, -0.5,\n  2000, 3L), 2, 2, byrow = TRUE)",
        "t(matrix(c(0, -0.5, 2000, 3), ncol = 2))",
        "structure(c(0, 2000, -0.5, 3), dim = c(2L, 2L))",
        "rbind(c(0, -0.5), c(2000, 3))",
        "cbind(c(0, 2000), c(-0.5, 3))",
        "Float64[0 -1//2; 2000 3]",
        "2×2 Matrix{Rational{Int64}}:\n    0//1  -1//2\n 2000//1   3//1",
        "Out[3]= {{0, -0.5`}, {2.*^3, 3}}",
        "(* payoffs *)\nA = {{0, -1/2},\n {2000, 3}} // MatrixForm",
        r"A = \begin{pmatrix} 0 & -\frac12 \\ 2\times 10^{3} & \phantom{-}3 \end{pmatrix}.",
        r"\[\left(\begin{array}{rr} 0 & - 0{,}5 \\[2pt] 2000 & 3 \\ \end{array}\right)\]",
    ],
)
def test_the_same_matrix(read, text):
    source = read(text)
    assert (source.species, source.matrix, source.growth, source.warnings) == (("0", "1"), MATRIX, None, ())


@pytest.mark.parametrize(
    "text",
    [
        'structure(c(-0.5, 3, 0, 2000), dim = c(2L, 2L), dimnames = list(c("a", "b"), c("b", "a")))',
        "rbind(a = c(0, -0.5), b = c(2000, 3))",
        "cbind(a = c(0, 2000), b = c(-0.5, 3))",
        "A = [0 -0.5; 2000 3];\nnames = {'a', 'b'};",
        r"\begin{tabular}{l|rr} \toprule & \textit{a} & $b$ \\ \midrule a & 0 & $-0.5$ \\ b & 2000 & 3 \end{tabular}",
    ],
)
def test_names(read, text):
    source = read(text)
    assert (source.species, source.matrix) == (("a", "b"), MATRIX)


@pytest.mark.parametrize("rates", ["r = [0.5; 2];", "r <- c(0.5, 2)", "r = np.array([0.5, 2])", "r = {1/2, 2}"])
def test_growth_rates(read, rates):
    assert read(f"A = [0 -0.5; 2000 3]\n{rates}").growth == read("0,1\n1,0", rates + "\n").growth == (0.5, 2)


def test_a_vector_that_r_printed_on_two_lines(read):
    assert read("1,0,0\n0,1,0\n0,0,1", "[1] 0.5 2\n[3] 3\n").growth == (0.5, 2, 3)


@pytest.mark.parametrize("size", [2, 11, 14])
def test_what_numpy_and_sympy_print(read, size):
    """Long rows are wrapped."""
    matrix, rates = np.split(np.random.default_rng(0).integers(-9999, 9999, size * (size + 1)) / 8, [size**2])
    matrix = matrix.reshape(size, size)
    symbolic = sympy.Matrix(exact(*matrix))
    for text in (str(matrix), repr(matrix), str(symbolic), sympy.latex(symbolic), sympy.mathematica_code(symbolic)):
        source = read(text, f"{rates}\n")
        assert (source.matrix, source.growth) == (exact(*matrix), exact(rates)[0])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A = -[0 2; 1 0]", "never run"),
        ("A = 0.1*[0 2; 1 0]", "never run"),
        ("[0 2; 1 0] / 2", "never run"),
        ("[0 2; 1 0] + [1 1; 1 1]", "never run"),
        ("A = [0 2; 1 0];\nA(1,2) = 5;", r"row 2: 'A\(1,2\) = 5'"),
        ("A = [[0, 2], [1, 0]]\nA *= -1", "row 2.*never run"),
        ("A = [0 2; 1 0]\nA = [0 3; 1 0]", "'A' is set twice"),
        ("[1 - 2; 4 5 6; 7 8 9]", "never run"),
        ("[[1, 2] [3, 4]]", "never run"),
        ("matrix(c(0, 1, 2, 0), 2) * c(1, 2)", "never run"),
        ("matrix(c(0, 1), 2, 2)", "do not fill it"),
        ("[0 pi; 1 0]", "'pi' is not a number"),
        (str(np.ones((40, 40))), "entries left out"),
        ("30×30 Matrix{Int64}:\n 1 2 … 3\n ⋮ ⋱\n 1 2 … 3", "entries left out"),
        (r"A = -\begin{pmatrix} 0 & 2 \\ 1 & 0 \end{pmatrix}", "'A=-' stands beside"),
        (r"\frac{1}{2}\begin{pmatrix} 0 & 2 \\ 1 & 0 \end{pmatrix}", "stands beside"),
        (r"\begin{pmatrix} 0 & 2 \\ 1 & 0 \end{pmatrix}^T", r"'\^T' stands beside"),
        (r"\begin{pmatrix} 0 & 2 \\ 1 & 1\frac{1}{2} \end{pmatrix}", "is not a number"),
    ],
    ids=lambda value: repr(value[:30]),
)
def test_nothing_around_the_numbers_is_dropped(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_title_with_brackets_does_not_make_a_table_code(read):
    assert read("r = [1, 2]\n0,-0.5\n2000,3\nSource: our own fit (2020)").matrix == MATRIX
