"""What stands around the numbers, such as prompts, titles and factors, is never taken for a part of the table."""

import pytest

from crosscheck.reading import InputError

from .writers import exact

MATRIX = exact([-1000, 2000], [3000, -4000])
ROWS = "-1000{0}2000\n3000{0}-4000\n"
SCALED = "  -1.0000  2.0000\n   3.0000 -4.0000\n"


@pytest.mark.parametrize("separator", ", \t;")
@pytest.mark.parametrize("title", ["A =", "A = ", "K =", "r =", "A =,", ">> A\n\nA =", "julia> A", "A = 2×2"])
def test_a_table_below_its_name(read, title, separator):
    source = read(f"{title}\n{ROWS.format(separator)}")
    assert (source.species, source.matrix, source.growth, source.warnings) == (("0", "1"), MATRIX, None, ())


@pytest.mark.parametrize("separator", ", \t;")
@pytest.mark.parametrize("footer", ["", "n = 2"])
@pytest.mark.parametrize(
    "title", ["r = [1, 2]", "r <- c(1, 2)", "-A =", "> -A", "All values x 10^-3", "# values * 1e3"]
)
def test_a_title_that_may_bear_on_the_model_draws_a_warning(read, title, footer, separator):
    source = read(f"{title}\n{ROWS.format(separator)}{footer and 'Source: ' + footer}")
    assert (source.species, source.matrix, source.growth) == (("0", "1"), MATRIX, None)
    assert title in source.warnings[0]


def test_a_declared_separator_is_no_title(read):
    assert read(f"sep=:\n{ROWS.format(':')}").matrix == MATRIX
    assert "Title" not in str(read(f"sep=;\n{ROWS.format(';')}").understood)


def test_a_factor_in_a_caption_draws_a_warning(read):
    source = read(r"\caption{Values $\times 10^{-3}$} \begin{tabular}{rr} 1 & 2 \\ 3 & 4 \end{tabular}")
    assert "factor, which was not applied" in source.warnings[0]
    assert read("On a 10 x 10 grid\n1,2\n3,4").warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        f">> A\n\nA =\n\n   1.0e+03 * \n\n{SCALED}\n>> \n",
        f"A =\n\xa0\xa0 1.0e+03 *\n{SCALED}",
        f"1.0e+03 *\n{SCALED.replace('-', '−')}",
        f"A = 2×2\n10^3 ×\n{SCALED}",
        "> A\n      [,1]\n[1,] -1000\n[2,]  3000\n      [,2]\n[1,]  2000\n[2,] -4000\n> \n",
        "       0  \\\n0 -1000\n1  3000\n\n       1\n0  2000\n1 -4000\n",
        "> A <- matrix(c(-1000, 3000,\n+ 2000, -4000), 2)",
        "In [3]: A\nOut[3]: \narray([[-1000, 2000],\n       [3000, -4000]])",
        "[[np.float64(-1000.0), np.int64(2000)], [3000, -4000]]",
        "%{\nr = [5 6];\n%}\nA = [-1000 2000; 3000 -4000];",
        "#=\nr = [5, 6]\n=#\nA = [-1000 2000; 3000 -4000]",
        "R = 3\nS = 0\nT = 5\nP = 1\nA = [[-1000, 2000], [3000, -4000]]",
        "-1000 & 2000 \\\\\n3000 & -4000 \\\\\n",
        "# A tibble: 2 × 3\n  sp    a     b\n  <chr> <dbl> <dbl>\n1 a -1000 2000\n2 b 3000 -4000\n",
        "| | a | b |\n|--|:-|--|\n| a | -1000 | 2000 |\n| b | 3000 | -4000 |\n",
    ],
)
def test_a_session_pasted_whole(read, text):
    source = read(text)
    assert (source.matrix, source.growth) == (MATRIX, None)
    assert source.species in (("0", "1"), ("a", "b"))


@pytest.mark.parametrize(
    "text",
    [
        f"A =\n\n   1.0e+03 *\n\n{SCALED}\nr =\n\n  0.5000  2.0000\n",
        "$A\n  a b\na -1000 2000\nb 3000 -4000\n\n$r\n  b   a\n2.0 0.5\n",
    ],
)
def test_several_printed_variables(read, text):
    source = read(text)
    assert (source.matrix, source.growth) == (MATRIX, (0.5, 2))


@pytest.mark.parametrize("form", ["{} =\n 0.5 2\n", "{} =\n 0.5\n 2\n", "{} = [0.5; 2]\n"])
def test_the_name_of_a_vector_says_what_it_is(read, form):
    assert read(ROWS.format(","), form.format("r")).growth == (0.5, 2)
    with pytest.raises(InputError, match="has no growth rates"):
        read(ROWS.format(","), form.format("K"))
    with pytest.raises(InputError, match="not square"):
        read(form.format("r"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"A = 2×2\n103 ×\n{SCALED}", "factor '103 ×' is not applied"),
        ("1.0e+03 *\n1.5,2.5\n3.5,4.5\n", "how far the factor"),
        (f"A = 0.1 *\n{SCALED}", "is not applied"),
        ("A =\n   (1,1)  1\n   (2,1)  3\n   (2,2)  4\n", "entry by entry"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 0.5\n2 2 0.7\n", "entry by entry"),
        ("sp trait\na 1\nb 2\n# i 20 more rows\n", "entries left out"),
        ("a 0.5\nb 0.7\n  ...\nz 0.1\n", "entries left out"),
        ("array([[1., ..., 3.],\n ...,\n [1., ..., 3.]], shape=(40, 40))", "entries left out"),
        ("ans =\n 1 2\n 3 4\nans =\n 5 6\n 7 8\n", "'ans' is printed twice"),
        ("[1; 2;; 3; 4]", "never run"),
        ("np.array([[1, 2 -1], [3 -1, 4], [1, 1 +1]])", "never run"),
        ("np.array([[7//2, 1], [1, 2]])", "never run"),
        ("np.array([[1.5, 2], [3, 4]], dtype=int)", "dtype would cut off"),
        (" \n \\\n", "no numbers"),
    ],
)
def test_what_would_be_misread_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
