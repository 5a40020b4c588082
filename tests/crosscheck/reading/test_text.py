from fractions import Fraction

import pytest

from crosscheck.reading import InputError

from .writers import exact, savetxt

MATRIX = exact([-1, 0.5], [2, -3])


@pytest.mark.parametrize(
    "text",
    [
        '"","a","b"\n"a",-1,0.5\n"b",2,-3\n',
        '"a" "b"\n"a" -1 0.5\n"b" 2 -3\n',
        '"","a","b"\n"1",-1,0.5\n"2",2,-3\n',
        '"","V1","V2"\n"a",-1,0.5\n"b",2,-3\n',
        '"","species","b","a"\n"1","a",0.5,-1\n"2","b",-3,2\n',
        "Unnamed: 0,a,b\n0,-1,0.5\n1,2,-3\n",
        ",0,1\na,-1,0.5\nb,2,-3\n",
        "b,a,\na,0.5,-1\nb,-3,2\n",
        "b,a,name\n0.5,-1,a\n-3,2,b\n",
        ",B,A\na,0.5,-1\nb,-3,2\n",
        "sep=;\n;a;b\na;-1;0,5\nb;2;-3\n",
        ',a,b\na,-1,"0,5"\nb,2,-3\n',
        "a b\na -1 0,5\nb 2 -3\n",
        "      a     b\na    -1   0.5\nb     2\t-3\n",
        "a,\t-1,\t0.5\nb,\t2,\t-3\n",
        "#OTU ID\tb\ta\na\t0.5\t-1\nb\t-3\t2\n",
        "#name,b,a\na,0.5,-1\nb,-3,2\nSource: our own fit\n",
        "# a,b\n-1,0.5\n2,-3\n",
        "% it's \"new\n,a,b\n// first\na,-1,0.5  # fitted\nb,2,-3\n",
        "Author,Smith\nYear,2020\n,,\n,Effect of,\n,a,b\na,-1,0.5\nb,2,-3\n",
        "Smith et al., 2020\na,-1,0.5\nb,2,-3\n",
        "Payoffs,,\n,a,b\na,-1,0.5\nb,2,-3\nSource: our own fit,,\n",
        "A small community near the lake\na b\n-1 0.5\n2 -3\nSource: our own fit\n",
        "\ufeff,a\u200b,b\na\xa0,\u20131,1/2\nb,+2.,-0.3D+01\n\x1a",
    ],
)
def test_the_same_matrix(read, text):
    source = read(text)
    assert (source.species, source.matrix, source.growth) == (("a", "b"), MATRIX, None)


@pytest.mark.parametrize(
    "text",
    [
        "-1,0.5\n2,-3",
        "0,1\n-1,0.5\n2,-3\n",
        ",0,1\n0,-1,0.5\n1,2,-3\n",
        '"","V1","V2"\n"1",-1,0.5\n"2",2,-3\n',
        "     [,1] [,2]\n[1,]   -1  0.5\n[2,]    2   -3\n",
        "Payoff matrix\n-1 0.5\n2 -3\n",
        "# payoff matrix\n-1 0.5\n2 -3\n",
    ],
)
def test_the_same_matrix_without_names(read, text):
    source = read(text)
    assert (source.species, source.matrix) == (("0", "1"), MATRIX)


@pytest.mark.parametrize(
    ("text", "species"),
    [
        (",#1,#2\n#1,-1,0.5\n#2,2,-3\n", ("#1", "#2")),
        (",X7,E..coli\nE. coli,0.5,-1\n7,-3,2\n", ("E. coli", "7")),
        (",donor,recipient\ndonor,-1,0.5\nrecipient,2,-3\n", ("donor", "recipient")),
        ("the b,a\na,0.5,-1\nthe b,-3,2\n", ("a", "the b")),
        ("r,K\n-1,0.5\n2,-3\n", ("r", "K")),
        (",A,a\nA,-1,0.5\na,2,-3\n", ("A", "a")),
        (",e\u0301,b\n\u00e9,-1,0.5\nb,2,-3\n", ("\u00e9", "b")),
        (',"a\nb",c\n"a\nb",-1,0.5\nc,2,-3\n', ("a\nb", "c")),
        ("k__B;g__x,-1,0.5\nk__B;g__y,2,-3\n", ("k__B;g__x", "k__B;g__y")),
        ("sp 1\t-1\t0.5\nsp 2\t2\t-3\n", ("sp 1", "sp 2")),
    ],
)
def test_awkward_names(read, text, species):
    source = read(text)
    assert (source.species, source.matrix, source.growth) == (species, MATRIX, None)


def test_x_is_a_species_though_its_column_counts(read):
    source = read("X,Y,r\n1,5,7\n2,6,8\n")
    assert (source.species, source.matrix, source.growth) == (("X", "Y"), exact([1, 5], [2, 6]), (7, 8))


@pytest.mark.parametrize("text", ["-2", "a,-2", "a\n-2", ",a\na,-2", "a\na -2"])
def test_one_species(read, text):
    assert read(text).matrix == ((-2,),)


def test_savetxt_with_a_header(read):
    source = read(savetxt([[0.1, 0.2], [0.3, 0.7]], header="hawk dove"))
    assert (source.species, source.matrix) == (("hawk", "dove"), exact([0.1, 0.2], [0.3, 0.7]))
    assert read(savetxt([[1, 2], [3, 4]], header="hawk dove"), names="none").species == ("0", "1")


@pytest.mark.parametrize("cell", ["0.10000000000000001", "1.000000000000000001e-01", "1e-320", "0." + "3" * 500])
def test_long_decimals_stay_exact(read, cell):
    assert read(cell).matrix == ((Fraction(cell),),)


@pytest.mark.parametrize(
    ("text", "decimal", "first"),
    [
        ("1,234;1\n1;1", None, "1.234"),
        ("1,234;1\n1;1", "point", "1234"),
        ("1,234\t0,5\n1\t1", None, "1.234"),
        ("1,234\t1\n1\t1", "comma", "1.234"),
        ("1.234;0,5\n1;1", "comma", "1234"),
        ("1.234;0.5\n1;1", None, "1.234"),
        ("1.234,1\n1,1", "comma", "1.234"),
        ('"1,234.5",1\n1,1', None, "1234.5"),
        ("1\u202f234,5;1\n1;1", None, "1234.5"),
        ("1.234.567;1\n1;1", None, "1234567"),
    ],
)
def test_decimal_and_thousands_marks(read, text, decimal, first):
    assert read(text, decimal=decimal).matrix[0][0] == Fraction(first)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("a,b\n", "holds no numbers"),
        ("1,2,3\n4,5\n7,8,9\n", "row 2, column 3: the table is ragged"),
        ("1,2\n4,5,6\n7,8,9\n", "row 1, column 3: the table is ragged"),
        ("1 2\n3,4\n5,6\n", "row 1, column 2: the table is ragged"),
        ("c b a\na,1,2,3\nb,4,5,6\nc,7,8,9\n", "row 1, column 2: the table is ragged"),
        ("1,2\n3,4\n5 6\n", "row 3, column 2: the table is ragged"),
        ("1,2\n3,4\n5,6\n", "not square.* 3 rows and 2 columns.*--names columns"),
        ("1,2,3\n4,5,6\n", "not square.*--names rows"),
        (",a,b,c\na,1,2,3\nb,4,5,6\n", r"No row matches column 4 \('c'\).*--growth-column"),
        (",a,b\na,1,2\nc,3,4\n", r"do not match.*row 3 \('c'\).*column 3 \('b'\)"),
        (",a+,b\na-,1,2\nb,3,4\n", "do not match"),
        (",a,a\na,1,2\nb,3,4\n", "'a' is repeated, in columns 2 and 3"),
        (",a,b\na,1,2\nb,3,4\nb,3,4\n", "'b' is repeated, in rows 3 and 4"),
        (",a,b\na,1,2\n,3,4\n", "row 3 has no name"),
        (",a,b\na,1,NA\nb,,4\n", r"2 missing cells, the first at row 2 \('a'\), column 3 \('b'\).*--fill"),
        (",a,b\na,,\nb,3,4\n", "2 missing cells"),
        ("# note\n\n1,2\n3,-inf\n", "row 4, column 2: '-inf' is infinite"),
        ("1,2x,3\n4,5,6\n7,8,9\n", "row 1, column 2: '2x' is not a number"),
        ("#DIV/0!,2\n3,4\n", "row 1, column 1: '#DIV/0!' is not a number"),
        ("1,2\n3,1/0\n", "divides by zero"),
        ("1,2\n3,2**3\n", "not a number"),
        ("1,2\n3,1_0\n", "not a number"),
        ("1,2\n3,1e999999999\n", "exponent beyond the limit"),
        ("1,2\n3,0e999999999\n", "exponent beyond the limit"),
        ("1,2\n3,1e309\n", "range of a double"),
        ("1,2\n3,1e-400\n", "range of a double"),
        ("1,2\n3,0." + "1" * 5000, "limit of 1,000 digits"),
        ("1," * 6000 + "1\n1,1", "limit is 5,000 species"),
        ("1,234\t1\n1\t1\n", "row 1, column 1: '1,234'.*--decimal"),
        ("1.234;0,5\n1;1\n", "row 1, column 1: '1.234'.*--decimal"),
        (",1,2\n1,,3\n2,3,\n", "--names none or --names both"),
        (",-0.5\n-0.5,-1\n", "--names none or --names both"),
        (',a,b\n"a,1,2\nb,3,4\n', "row 2: a quotation mark is not closed"),
        ("1,2\n3,\x004\n", "neither text nor"),
    ],
    ids=lambda value: repr(value[:30]),
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("0,1,2\n1,0.5,3\n2,4,5\n", "--names both"),
        ("0,1\n0.5,3\n4,5\n", "counts from 0"),
        ("1,2\n3,4\nSee the appendix\n", "row 3 was skipped"),
        (",a,Total\na,1,1\nTotal,1,1\n", "'Total' was read as a species"),
    ],
)
def test_doubts_are_warned_of(read, text, warning):
    assert warning in "".join(read(text).warnings)


def test_skipped_lines_are_echoed(read):
    echo = "\n".join(read("# one\nOur payoffs\n,a,b\na,1,2\nb,3,4\n").understood)
    assert "row 2, 'Our payoffs'" in echo
    assert "Comments: 1 line" in echo


def test_fill_is_in_the_signs_of_the_file(read):
    assert read("1,NA\n,4\n", fill="1/3", competitive=True).matrix == exact([-1, "-1/3"], ["-1/3", -4])


def test_a_code_page_is_announced_and_can_be_stated(read):
    data = "żubr,łoś\n1,2\n3,4\n".encode("cp1250")
    assert "--encoding" in read(data).warnings[0]
    stated = read(data, encoding="cp1250")
    assert (stated.species, stated.warnings) == (("żubr", "łoś"), ())
    with pytest.raises(InputError, match="row 1: the text is not ascii"):
        read(data, encoding="ascii")


def test_cyrillic_is_recognised(read):
    assert read("заяц,лисица\n1,2\n3,4\n".encode("cp1251")).species == ("заяц", "лисица")
