from fractions import Fraction

import pytest

from crosscheck.reading import InputError

from .writers import exact

NAMED = ",a,b\na,-1,-2\nb,-3,-4\n"
BARE = "-1,-2\n-3,-4\n"
CODED = ",12,7\n12,-1,-2\n7,-3,-4\n"
RATES = (Fraction("0.5"), Fraction("0.25"))


@pytest.mark.parametrize(
    "growth",
    [
        "0.5\n0.25\n",
        "0.5 0.25\n",
        "r,0.5,0.25\n",
        "Growth rate\n0,5\n0,25\n",
        "0,5;0,25\n",
        '"x"\n"b" 0.25\n"a" 0.5\n',
        '"","x"\n"1",0.5\n"2",0.25\n',
        '"","species","r"\n"1","b",0.25\n"2","a",0.5\n',
        ",0\nb,0.25\na,0.5\n",
        ",0\n0,0.5\n1,0.25\n",
        "r,species\n0.25,b\n0.5,a\n",
        "species,se,growth_rate\nb,9,0.25\na,9,0.5\n",
        ",b,a\nK,9,9\nr,0.25,0.5\n",
        "# b a\n0.25 0.5\n",
        "# daily means\n0.5 0.25\n",
        '{"b": 0.25, "a": 0.5}\n',
        '{"r": {"b": 0.25, "a": 0.5}}\n',
        "[0.5, 0.25]\n",
    ],
)
def test_growth_files(read, growth):
    assert read(NAMED, growth).growth == RATES


@pytest.mark.parametrize("growth", [0.1, "0.1", "1/10", Fraction(1, 10)])
def test_one_number_for_all(read, growth):
    assert read(NAMED, growth).growth == (Fraction(1, 10),) * 2


@pytest.mark.parametrize(
    ("text", "column"),
    [
        (",a,b\na,-1,-2\nb,-3,-4\ngrowth,0.5,0.25\n", None),
        (",r,b,a\na,0.5,-2,-1\nb,0.25,-4,-3\n", None),
        (",a,b,mu,se\na,-1,-2,0.5,9\nb,-3,-4,0.25,9\n", "mu"),
        ("r,s,growth\n-1,-2,0.5\n-3,-4,0.25\n", "growth"),
        (",r,s,growth\nr,-1,-2,0.5\ns,-3,-4,0.25\n", None),
    ],
)
def test_growth_in_the_matrix_file(read, text, column):
    source = read(text, growth_column=column)
    assert (source.matrix, source.growth) == (exact([-1, -2], [-3, -4]), RATES)


def test_a_growth_file_names_an_unnamed_matrix(read):
    assert read(BARE, "b,0.5\na,0.25\n").species == ("b", "a")
    assert read(BARE, ",x\n1,0.5\n2,0.25\n").species == ("0", "1")


def test_the_option_outranks_the_file_with_a_warning(read):
    source = read(",a,b,r\na,-1,-2,5\nb,-3,-4,6\n", 1)
    assert source.growth == (1, 1)
    assert "does not use 'r'" in source.warnings[0]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (NAMED, {"growth": "1\n2\n3\n"}, "3 values, and the matrix has 2 species"),
        (NAMED, {"growth": "1\n"}, "1 value, and the matrix has 2 species"),
        (NAMED, {"growth": "[1]\n"}, "1 value, and the matrix has 2 species"),
        (NAMED, {"growth": "a,1\nc,2\n"}, r"row 2 \('c'\) is no species.*no value for 'b'"),
        (NAMED, {"growth": "a,1\nb,2\nb,3\n"}, "'b' is repeated, in rows 2 and 3"),
        (NAMED, {"growth": "a,1\nb,NA\n", "fill": 0}, r"row 2 \('b'\), column 2: the value is missing"),
        (NAMED, {"growth": "species,r\na,1x\nb,2\n"}, r"row 2 \('a'\), column 2 \('r'\): '1x' is not"),
        (NAMED, {"growth": "1,5\n2,5\n"}, "one number or two.*--decimal"),
        (BARE, {"growth": "a 0,5\nb 0,25\n"}, "one number or two.*--decimal"),
        (BARE, {"growth": "Alpha,SE\n1,0.1\n2,0.2\n"}, "any of 'Alpha', 'SE'. Give --growth-column"),
        (BARE, {"growth": "id,r\n2,0.1\n1,0.2\n"}, "numbered out of order"),
        (CODED, {"growth": "strain,r\n7,0.1\n13,0.2\n"}, r"row 3 \('13'\) is no species"),
        (NAMED, {"growth": "r\n1\n2\n", "growth_column": "mu"}, "no 'mu' for --growth-column.*It has 'r'"),
        (NAMED, {"growth": "K\n1\n2\n"}, "no growth rates for --growth-column. It has 'K'"),
        (NAMED, {"growth_column": "a"}, "no 'a' for --growth-column"),
        (",a,r,growth\na,1,2,3\n", {}, "any of 'r', 'growth'"),
        (",a,b,r,c\na,1,2,3,4\nb,1,2,3,4\n", {}, r"column 5 \('c'\).*--growth-column"),
        (NAMED, {"growth": 1, "growth_column": "r"}, "nothing to pick from"),
        (NAMED, {"growth": "1,2"}, "takes one number"),
        (NAMED, {"growth": [1, 2]}, "a file or one number"),
        (NAMED, {"growth": float("nan")}, "not a number"),
        (NAMED, {"growth": "inf"}, "is infinite"),
        (NAMED, {"capacity": 10}, "need growth rates"),
        (NAMED, {"growth": 1, "capacity": "a,1\nb,0\n"}, "capacity of 'b' is 0"),
        (NAMED, {"growth": "1e200", "capacity": "1e-200"}, "range of a double"),
    ],
)
def test_refusals(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_decimal_settles_a_column_with_commas(read):
    assert read(BARE, "1,5\n2,5\n", decimal="comma").growth == (1.5, 2.5)
    assert read(BARE, "1,5\n2,5\n", decimal="point").growth == (5, 5)
    assert read(BARE, "a 0,5\nb 0,25\n", decimal="comma").growth == RATES


@pytest.mark.parametrize("competitive", [False, True])
def test_capacities_beside_the_matrix(read, competitive):
    source = read(",a,b,r,K\na,1,0.5,2,100\nb,0.25,1,3,10\n", competitive=competitive)
    assert source.matrix == exact([-0.02, -0.01], [-0.075, -0.3])
    assert "x_j / K_i" in source.understood[1]
    assert source.warnings == ()


def test_growth_and_capacities_from_one_file(read):
    rates = "species,r,K\nb,1,10\na,2,40\n"
    assert read(",a,b\na,1,0\nb,0,1", rates, rates).matrix == exact([-0.05, 0], [0, -0.1])
    assert "does not use 'K'" in read(NAMED, rates).warnings[0]


def test_capacities_are_not_applied_unasked_to_negative_competition(read):
    source = read(",a,b,r,K\na,-1,0,2,2\nb,0,-1,3,3\n")
    assert source.matrix == exact([-1, 0], [0, -1])
    assert "does not use 'K'" in source.warnings[0]


@pytest.mark.parametrize(
    ("text", "options", "is_warned"),
    [
        ("1,2\n3,4", {"growth": 1}, True),
        ("1,2\n3,4", {"growth": 1, "competitive": True}, False),
        ("1,2\n3,4", {"growth": 1, "capacity": 5}, False),
        ("1,2\n3,4", {}, False),
        ("1,2\n3,0", {"growth": 1}, False),
        (BARE, {"growth": 1, "competitive": True}, True),
        (BARE, {"growth": 1, "capacity": 5}, True),
    ],
)
def test_reversed_signs(read, text, options, is_warned):
    assert any("signs look reversed" in line for line in read(text, **options).warnings) == is_warned
