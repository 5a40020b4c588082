"""A program written against a release keeps working: interface.json holds the names and signatures of 454218a."""

import json
from pathlib import Path

import pytest

from tests.released.interface import interface

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_text())


def breaks(old, new):
    """Whether a call that fitted the old parameters could fail, or mean something else, under the new."""
    positional = [[name for name, kind, _ in side if "POSITIONAL" in kind] for side in (old, new)]
    now = {name: (kind, default) for name, kind, default in new}
    return (
        positional[0] != positional[1][: len(positional[0])]
        or any(name not in now or now[name][0] != kind for name, kind, _ in old)
        or any(default not in ("required", now[name][1]) for name, _, default in old)
        or any(default == "required" and [name, kind, default] not in old for name, kind, default in new)
    )


def test_every_released_name_and_flag_takes_the_calls_that_it_took():
    today = interface()
    assert [name for name, old in RELEASED.items() if name not in today or breaks(old, today[name])] == []


A, B = ["a", "POSITIONAL_OR_KEYWORD", "required"], ["b", "POSITIONAL_OR_KEYWORD", "1"]


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        ([A, B, ["c", "KEYWORD_ONLY", "0"]], False),
        ([A, B, ["c", "KEYWORD_ONLY", "required"]], True),
        ([B, A], True),
        ([A], True),
        ([A, ["b", "POSITIONAL_OR_KEYWORD", "2"]], True),
        ([A, ["b", "KEYWORD_ONLY", "1"]], True),
    ],
)
def test_what_counts_as_a_break(new, broken):
    assert breaks([A, B], new) == broken
