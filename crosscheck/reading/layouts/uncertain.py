"""A fit with its uncertainty: draws, a covariance or errors. They are recognised so as to be refused."""

import re
from collections import defaultdict
from collections.abc import Sequence

from crosscheck.display.text import counted, listed, quoted
from crosscheck.reading.layouts.fit import Evidence, Fit, Misfit, unreadable
from crosscheck.reading.options import Options
from crosscheck.reading.tables.cells import is_estimate, is_number, is_whole
from crosscheck.reading.tables.grid import Grid
from crosscheck.reading.tables.labels import unmatched
from crosscheck.reading.tables.vocabulary import DRAWS, PARAMETERS, VALUES, is_error, key

_REMEDY = "Uncertainty is not read: save the estimates alone, as a matrix with its growth rates."
_INDEXED = re.compile(r"(?P<stem>[^\W\d]\w*?)[._\[(](?P<i>[0-9]+)[._,] ?(?P<j>[0-9]+)[\])]?")  # A.1.2 or A[1,2]
_CROSSED = re.compile(r"(?P<stem>)(?P<i>[^*:]+)[*:](?P<j>[^*:]+)")  # u*v or u:v
_BARE = re.compile(r"(?P<stem>[^\W\d]+)(?P<i>[1-9])(?P<j>[1-9])")  # a12
_ENTRY = re.compile(r"(?P<stem>a(?=[0-9]{2})|alpha_?)(?P<i>[^\W_])(?P<j>[^\W_])")  # a12 or alpha_ij
_RATE = re.compile(r"(?:r|K)(?:[0-9]+|[._\[(].+)")  # r1 or K_hare
_COEFFICIENT = re.compile(r"a[0-9]{2}|(?:a|alpha|beta)(?:[._\[(]\w.+|[0-9]{2})")  # a12 or alpha_hare_lynx
_SAMPLE = 20  # rows
_MOST_LABELS = 20_000


def recognise_draws(grid: Grid, options: Options) -> Fit | Misfit:
    """One column for each parameter, as Stan writes them. Draws in a pair list show as repeated pairs."""
    header = grid.cells[0]
    if grid.heads_own_rows() or grid.height < 2 or options.pairs:
        return Misfit("it has no column for each parameter.")
    if "lp__" in header or _name_a_matrix(header) or _counts_draws(grid):
        what = f"this holds {counted(grid.height - 1, 'draw')} from a fit, one a row. {_REMEDY}"
        return unreadable(grid, Evidence.WORDS, what)
    return Misfit("its headings are not those of parameters.")


def recognise_parameters(grid: Grid, options: Options) -> Fit | Misfit:
    """One row for each parameter, with its estimate and perhaps errors or a covariance."""
    header, names = grid.cells[0], grid.column(0)
    is_headed = key(header[0]) in PARAMETERS and any(key(cell) in VALUES or is_error(cell) for cell in header)
    if options.pairs or not (is_headed or _name_a_matrix(names)):
        return Misfit("its rows are not named as parameters.")
    if grid.heads_own_rows() and not is_headed and grid.height - 1 == _size_named(names, _INDEXED) ** 2:
        return Misfit("its rows are species, whose names are made of two parts.")
    extras = " with their covariance" if grid.heads_own_rows() else " with errors" if any(map(is_error, header)) else ""
    what = f"this is a list of fitted parameters{extras}, and no matrix of interactions. {_REMEDY}"
    return unreadable(grid, Evidence.PATTERN if not _name_a_matrix(names) else Evidence.WORDS, what)


def recognise_errors(grid: Grid, options: Options) -> Fit | Misfit:
    """Cells such as 1 ± 0.2, or a twin of the matrix beside it."""
    for i, row in enumerate(grid.cells[:_SAMPLE]):
        if len(found := [cell for cell in row if is_estimate(cell)]) > 1:
            what = f"this holds values with their errors, such as {quoted(found[0])} in {grid.rows.place(i)}."
            return unreadable(grid, Evidence.PATTERN, f"{what} {_REMEDY}")
    errors = [cell for cell in grid.cells[0] if is_error(cell)]
    if 1 < grid.height - 1 <= len(errors) < grid.width - len(errors) + 1 and len(unmatched(errors, grid.column(0))) > 1:
        what = f"this holds a matrix with its errors, in {listed(errors)}. {_REMEDY}"
        return unreadable(grid, Evidence.PATTERN, what)
    return Misfit("it has no errors.")


def _name_a_matrix(labels: Sequence[str]) -> bool:
    """Whether some of the labels name the entries of a matrix, as parameters would."""
    if _size_named(labels, _INDEXED) or _size_named(labels, _CROSSED):
        return True
    counts = (sum(bool(form.fullmatch(name)) for name in labels[:_MOST_LABELS]) for form in (_RATE, _COEFFICIENT))
    if min(counts) > 1 or _size_named(labels, _ENTRY) or "(Intercept)" in labels:
        return True
    size = _size_named(labels, _BARE)  # Species may be called x11 to x22, but then have no rates beside them.
    rates = sum(bool(re.fullmatch(r"\D+[1-9]", label)) for label in labels) if size else 0
    return 0 < size == rates and len(labels) <= size * (size + 1) + 1


def _size_named(labels: Sequence[str], pattern: re.Pattern[str]) -> int:
    entries: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for match in filter(None, (pattern.fullmatch(label[:200]) for label in labels[:_MOST_LABELS])):
        entries[match["stem"]].add((match["i"], match["j"]))
    sizes = ((len({index for pair in pairs for index in pair}), len(pairs)) for pairs in entries.values())
    return max((size for size, count in sizes if count == size**2 > 1), default=0)


def _counts_draws(grid: Grid) -> bool:
    heading, *cells = grid.column(0)
    is_count = all(map(is_whole, cells)) and len(set(cells)) == len(cells)
    return key(heading) in DRAWS and is_count and grid.width > 4 and all(map(is_number, grid.cells[1]))
