import csv
from pathlib import Path

import pytest

from crosscheck.cli.app import main


def command(words):
    """The exit status."""
    with pytest.raises(SystemExit) as stopped:
        main(words.split())
    return stopped.value.code


def rows(path):
    with Path(path).open(newline="") as file:
        return list(csv.reader(file))


def assert_refused(outcome, message):
    status, out, err = outcome
    assert (status, out) == (2, "")
    assert message in err
    assert list(Path().glob("*/*")) == []
