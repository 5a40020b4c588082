"""Gambit's strategic games (nfg), with payoffs in one list or by outcome, as a table with two payoffs a cell."""

import re
from typing import Any

from crosscheck.display.text import counted, quoted
from crosscheck.reading.errors import InputError
from crosscheck.reading.limits import check_cells
from crosscheck.reading.tables.cells import PLAIN_NUMBER
from crosscheck.reading.tables.table import Table, trimmed

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[{}]|[^\s,{}]+')


def looks_like_gambit(text: str) -> bool:
    return re.match(r'\s*[NE]FG\s+[0-9]\s+[RD]\s+"', text) is not None


def read_gambit(text: str, file: str) -> Table:
    if text.lstrip().startswith("EFG"):
        raise InputError(f"{file} is a game tree. Export its strategic form from Gambit, as nfg.")
    try:
        players, strategies, *body = _nested(text)[4:]
        if len(players) != 2:
            raise InputError(f"{file} is a game of {counted(len(players), 'player')}, and only games of two are read.")
        height, width = (len(names) if isinstance(names, list) else int(names) for names in strategies)
        check_cells(height * width, file)
        cells = _payoffs(body, height * width)
    except InputError:
        raise
    except (ValueError, TypeError, LookupError) as error:
        raise InputError(f"{file} is a damaged nfg file ({quoted(str(error), 120)}). Save it again.") from None
    rows = [cells[i::height] for i in range(height)]  # The first player's strategy changes fastest.
    mine, theirs = map(_names, strategies)
    if not mine or not theirs:
        return Table(file, rows, is_array=True)
    return Table(file, [["strategy", *theirs], *([name, *row] for name, row in zip(mine, rows, strict=True))])


def _nested(text: str) -> list[Any]:
    """The tokens, with each pair of braces as a list."""
    stack: list[list[Any]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "{":
            stack.append([])
        else:
            item = stack.pop() if token == "}" else token
            stack[-1].append(item)
    if len(stack) > 1:
        raise ValueError("a brace is not closed")
    return stack[0]


def _payoffs(body: list[Any], count: int) -> list[str]:
    body = body[1:] if body[0][0] == '"' else body  # a comment
    if isinstance(body[0], list):
        outcomes = {"0": ["0", "0"]} | {str(k): outcome[1:] for k, outcome in enumerate(body[0], 1)}
        body = [payoff for k in body[1:] for payoff in outcomes[k]]
    if len(body) != 2 * count or not all(re.fullmatch(PLAIN_NUMBER, payoff) for payoff in body):
        raise ValueError(f"it does not list {2 * count:,} payoffs")
    return [f"{first}, {second}" for first, second in zip(body[::2], body[1::2], strict=True)]


def _names(strategies: Any) -> list[str]:
    """Gambit numbers the strategies that have no names, or leaves them blank."""
    names = trimmed(str(name)[1:-1].replace('\\"', '"') for name in strategies) if isinstance(strategies, list) else []
    return names if all(names) else []
