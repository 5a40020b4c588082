import pytest

from crosscheck.cli.app import main


def command(words):
    """The exit status."""
    with pytest.raises(SystemExit) as stopped:
        main(words.split())
    return stopped.value.code
