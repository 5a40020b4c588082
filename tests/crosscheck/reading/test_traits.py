from fractions import Fraction

import pytest

from crosscheck import read_model


@pytest.mark.parametrize(
    ("text", "species"),
    [
        ("0.9\n0.5\n", ("0", "1")),
        ("trait\n0.9\n0.5\n", ("0", "1")),
        ("a,0.9\nb,0.5\n", ("a", "b")),
        ("strain;lambda\na;0,9\nb;0,5\n", ("a", "b")),
        (",trait\n7,0.9\n9,0.5\n", ("7", "9")),
    ],
)
def test_one_column_is_invader_traits(tmp_path, text, species):
    (tmp_path / "traits.csv").write_text(text)
    read = read_model(tmp_path / "traits.csv")
    assert (read.species, list(read.matrix)) == (species, [(0, Fraction(9, 10)), (Fraction(1, 2), 0)])
    assert "invader-driven" in read.understood[1]


@pytest.mark.parametrize(("text", "options"), [("growth\n1\n2\n3\n", {}), ("1\n2\n3\n", {"growth": 1})])
def test_a_column_that_is_meant_otherwise_is_refused(tmp_path, text, options):
    (tmp_path / "column.csv").write_text(text)
    with pytest.raises(ValueError, match="not square"):
        read_model(tmp_path / "column.csv", **options)


@pytest.mark.parametrize("spoilt", ["about 0.9", "#DIV/0!", "0.9x"])
@pytest.mark.parametrize("header", ["", "strain,trait\n"])
def test_a_spoilt_first_value_is_not_taken_for_a_header(tmp_path, header, spoilt):
    (tmp_path / "traits.csv").write_text(f"{header}a,{spoilt}\nb,0.5\nc,0.4\n")
    with pytest.raises(ValueError, match=r"row \d \('a'\)"):
        read_model(tmp_path / "traits.csv")
