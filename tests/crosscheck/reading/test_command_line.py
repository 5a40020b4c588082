import inspect
import subprocess
import sys

import numpy as np
import pytest
import typer
from typer.testing import CliRunner

from crosscheck.analysis.model import MOST_SPECIES
from crosscheck.cli.analyze import LIMIT
from crosscheck.cli.app import app as crosscheck
from crosscheck.cli.model_file import with_model_file
from crosscheck.reading import InputError, ModelFile, read_model

from .writers import npy

app = typer.Typer()


@app.command()
@with_model_file
def show(source: ModelFile, row: int = 0):
    """Print one row."""
    print(*source.matrix[row])


def run(*arguments, **options):
    return CliRunner().invoke(app, list(map(str, arguments)), **options)


def test_every_keyword_of_the_library_is_a_flag():
    assert set(inspect.signature(show).parameters) == {"row", *inspect.signature(read_model).parameters}


def test_flags_reach_the_reader_and_the_command(save):
    result = run(save("7,8\n1,2\n3,NA"), "--names", "columns", "--fill", "-4", "--competitive", "--row", 1)
    assert (result.exit_code, result.stdout) == (0, "-3 4\n")
    assert "2 species, '7', '8'" in result.stderr


def test_pair_flags_on_standard_input():
    text = "p,q,site,v\na,a,wet,1\na,a,dry,2\n"
    assert run("-", "--pairs", "p,q", "--where", "site=dry", input=text).stdout == "2\n"


@pytest.mark.filterwarnings("error::crosscheck.reading.InputWarning")
def test_a_warning_is_printed_once(save):
    assert run(save("1,2\n3,4"), "--growth", 1).stderr.count("Warning: The signs look reversed") == 1


def test_names_reach_the_terminal_as_plain_text(save):
    assert "'[red]', '\\x1b[2J'" in run(save("[red],\x1b[2J\n1,2\n3,4")).stderr
    error = run(save(",a,\x1b[2J\na,1,2\nb,3,4")).exception
    assert isinstance(error, InputError)
    assert "'\\x1b[2J'" in str(error)


def test_where_needs_a_value(save):
    assert "COLUMN=VALUE" in str(run(save("1"), "--where", "site").exception)


def test_help_keeps_the_description_and_groups_the_flags():
    text = run("--help").stdout
    assert "Print one row." in text
    assert "Reading FILE" in text


def test_importing_loads_no_heavy_library():
    code = "import sys, crosscheck.cli.model_file; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"numpy", "scipy", "sympy", "numba"}.isdisjoint(loaded)


@pytest.mark.parametrize(
    "data",
    [
        "\n".join(["1e999," * 100 + "1"] * 101),
        npy(np.full((101, 101), np.inf)),
        "from,to,value\n" + "".join(f"a{k},a{k},1e999\n" for k in range(101)),
    ],
    ids=["matrix", "npy", "pairs"],
)
def test_analyze_cites_its_limit_before_it_parses_a_number(save, data):
    error = CliRunner().invoke(crosscheck, ["analyze", str(save(data))]).exception
    assert "has 101 species, and the limit for an analysis is 100" in str(error)


def test_analyze_does_not_even_split_a_far_larger_table(save):
    text = "\n".join(['"unclosed', *["1," * 299 + "1"] * 300])
    assert "has about 300 species" in str(CliRunner().invoke(crosscheck, ["analyze", str(save(text))]).exception)


def test_the_early_limit_is_that_of_the_analysis_and_spares_traits(save):
    assert LIMIT.most == MOST_SPECIES
    traits = "".join(f"{1 / k}\n" for k in range(1, 200))
    assert CliRunner().invoke(crosscheck, ["analyze", str(save(traits))]).exit_code == 0


@pytest.mark.parametrize(("header", "flags"), [("from,to,value", []), ("Sp1,Sp2,value", ["--pairs", "sp1,sp2"])])
def test_analyze_only_samples_a_far_longer_pair_list(save, header, flags):
    rows = (f"s{i},s{j},1" for i in range(210) for j in range(210))
    error = CliRunner().invoke(crosscheck, ["analyze", str(save("\n".join([header, *rows]))), *flags]).exception
    assert "has at least 210 species" in str(error)
