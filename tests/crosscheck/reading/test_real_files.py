from fractions import Fraction

import pytest

from crosscheck.reading import InputError


def test_stein(read, real_data):
    source = read(real_data / "gut-stein-matrix.csv", real_data / "gut-stein-growth.csv")
    assert (len(source.species), source.species[0], source.warnings) == (11, "Barnesiella", ())
    assert (source.matrix[4][2], source.growth[0]) == (Fraction("-5.03e-5"), Fraction("0.36807"))


def test_taxa_that_are_numbers(read, real_data):
    files = real_data / "gut-17-matrix.csv", real_data / "gut-17-growth.csv"
    with pytest.raises(InputError, match=r"'Alpha', 'Std\. Error'.*--growth-column"):
        read(*files)
    source = read(*files, growth_column="Alpha")
    assert (len(source.species), source.species[7], source.species[-1]) == (17, "10", "Rare")
    assert (source.growth[-1], source.warnings) == (Fraction("1.36"), ())


def test_mdsine(read, real_data):
    source = read(real_data / "gut-mdsine-parameters.txt")
    target, actor = map(source.species.index, ("516298", "367394"))
    assert (len(source.species), len(source.growth)) == (22, 22)
    assert source.matrix[target][actor] == Fraction("-0.000813173374803185")


def test_soccer(read, real_data):
    source = read(real_data / "soccer-payoff.txt")
    assert (len(source.species), source.growth, source.matrix[0][1]) == (10, None, Fraction("0.43674757"))


def test_gaps(read, real_data):
    with pytest.raises(InputError, match=r"66 missing cells.*'AGHE'.*'ANAR'.*--fill"):
        read(real_data / "plants-with-gaps.csv")
    assert len(read(real_data / "plants-with-gaps.csv", fill=0).species) == 18


def test_two_treatments(read, real_data):
    with pytest.raises(InputError, match=r"pairs repeat.*--where treatment=1"):
        read(real_data / "plants-two-treatments.csv")
    assert len(read(real_data / "plants-two-treatments.csv", where={"treatment": 2}).species) == 6
