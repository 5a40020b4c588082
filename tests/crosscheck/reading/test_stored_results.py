"""A stored result, given as a model file, is the model that it was made from."""

import json
from pathlib import Path

import pytest

import crosscheck
import theory

THIRDS = [["1/3", 0, 1], [0, "1/3", 1], ["1/6", "1/6", 1]]
RELEASED = Path(__file__).parents[2] / "released" / "stored" / "finished"


@pytest.mark.parametrize("species", [None, ["1", "0", "2"], ["a", "b", "c"]])
@pytest.mark.parametrize("model", [theory.Replicator(THIRDS), theory.LotkaVolterra(["-1/7", -1, -1], THIRDS)])
def test_an_analysis_reopens_as_the_same_model(model, species, tmp_path):
    analysis = crosscheck.analyze(model, species=species, starts=2)
    (file := tmp_path / "analysis.json").write_text(json.dumps(analysis.as_dict()))
    reopened = crosscheck.read_model(file)
    assert reopened.model.equilibria() == list(analysis.equilibria)
    assert (reopened.species, reopened.warnings) == (analysis.species, ())
    with pytest.warns(crosscheck.InputWarning, match="applied anew"):
        crosscheck.read_model(file, competitive=True)


def test_one_of_the_first_release_says_that_it_has_only_floats():
    with pytest.warns(crosscheck.InputWarning, match="only as floats"):
        assert crosscheck.read_model(RELEASED / "thirds" / "analysis.json").matrix[0][2] == 1
