from pathlib import Path

import pytest

from crosscheck.cli.app import main


@pytest.fixture
def crosscheck(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("game.csv").write_text(",hawk,dove\nhawk,-1,4\ndove,0,2\n")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(map(str, arguments)))
        return stop.value.code, *capsys.readouterr()

    return run
