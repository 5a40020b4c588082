import pytest

import theory
from crosscheck.reading import InputError, InputWarning, read_model

from .writers import exact, npy


def test_the_echo_gives_size_names_equation_and_orientation(read):
    size, equation, orientation, *_ = read("a,b\n1,2\n3,4", 1, competitive=True, transpose=True).understood
    assert "2 species, 'a', 'b'" in size
    assert "x_i (r_i + (A x)_i), with A minus the file's matrix" in equation
    assert "effect of i on j (--transpose)" in orientation


def test_competitive_and_transpose(read):
    assert read("1,2\n3,4", 1, competitive=True, transpose=True).matrix == exact([-1, -3], [-2, -4])


def test_growth_rates_decide_the_model(read):
    assert isinstance(read("1,2\n3,4").model, theory.Replicator)
    assert isinstance(read("1,2\n3,4", 1).model, theory.LotkaVolterra)


def test_warnings_are_raised_at_the_caller(save):
    with pytest.warns(InputWarning, match="--competitive") as caught:
        source = read_model(save("1,2\n3,4"), growth=1)
    assert [(str(warning.message), warning.filename) for warning in caught] == [(source.warnings[0], __file__)]


def test_sources_are_the_files_read(read, save):
    matrix, rates = save("1,0\n0,1"), save("1\n2\n")
    assert read(matrix, rates, str(rates)).sources == (matrix, rates)


@pytest.mark.parametrize("data", [b"1,2\n3,4", b"[[1, 2], [3, 4]]", npy([[1, 2], [3, 4]])], ids=["csv", "json", "npy"])
def test_standard_input(pipe, data):
    pipe(data)
    source = read_model("-")
    assert (source.matrix, source.sources) == (exact([1, 2], [3, 4]), ())


def test_standard_input_is_read_once():
    with pytest.raises(InputError, match="only once"):
        read_model("-", growth="-")


def test_files_that_cannot_be_read(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_model(path)


@pytest.mark.parametrize("options", [{"names": "top"}, {"decimal": ","}, {"encoding": "hex"}, {"fill": "mean"}])
def test_bad_options_are_named(read, options):
    with pytest.raises(InputError, match=f"--{next(iter(options))}"):
        read("1", **options)
