"""Finds claims, in the catalogue or in a user's file, and checks them."""

import runpy
import sys
import traceback
from collections import Counter
from collections.abc import Iterable, Sequence
from importlib import import_module
from numbers import Integral
from pathlib import Path
from typing import Any

from crosscheck.claims.claim import Claim
from crosscheck.claims.result import Result
from crosscheck.claims.run import run
from crosscheck.claims.trial import Effort, Trial
from crosscheck.papers import MODULES
from numerics.tasks import Runner


def catalogue() -> list[Claim]:
    """Every claim that ships with the toolkit, paper by paper."""
    return _claims_among(value for name in MODULES for value in vars(import_module(name)).values())


def check(
    claim: Claim | str,
    *,
    seed: int = 0,
    effort: str = "default",
    samples: int | None = None,
    workers: int | None = None,
    client: Any = None,
) -> Result:
    """Gathers the evidence for a claim, or for the catalogue's claim with this id, and judges it.

    `effort` is "quick", "default" or "full". `samples` overrides the size of every sample. With a Dask `client`,
    the claim's ensembles and other tasks run on its cluster.
    """
    if effort not in list(Effort):
        raise ValueError(f"effort is {effort!r}; give 'quick', 'default' or 'full'")
    for name, value, least in (("seed", seed, 0), ("samples", samples, 1), ("workers", workers, 1)):
        if not (value is None and least) and not (isinstance(value, Integral) and value >= least):
            raise ValueError(f"{name} is {value!r}; give a whole number, {least} or more")
    Runner(workers, client)  # refuses a bad client, even if the claim has no tasks
    found = claim if isinstance(claim, Claim) else next((c for c in catalogue() if c.id == claim), None)
    if found is None:
        raise ValueError(f"there is no claim {claim!r}; crosscheck.catalogue() lists them")
    return run(found, Trial(int(seed), Effort(effort), workers, samples, client))


def select(prefixes: Sequence[str], files: Sequence[Path]) -> list[Claim]:
    """With no prefix: the claims of the files or, without files, the catalogue. A prefix may match in both."""
    own = [claim for file in files for claim in _claims_in(file)]
    known = _claims_among([*catalogue(), *own]) if prefixes or not own else own
    if repeated := [name for name, count in Counter(claim.id for claim in known).items() if count > 1]:
        raise ValueError(f"two claims have the id {repeated[0]}; rename one")
    for prefix in prefixes:
        if not any(claim.id.startswith(prefix) for claim in known):
            raise ValueError(f"no claim's id starts with {prefix!r}; `crosscheck list` shows the ids")
    return [claim for claim in known if not prefixes or claim.id.startswith(tuple(prefixes))]


def describe_failure(error: BaseException, files: Sequence[Path]) -> str:
    """In one line, with the last place in the user's own files that it came through."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename) in files]
    place = f"{frames[-1].filename}, line {frames[-1].lineno}: " if frames else ""
    return f"{place}{type(error).__name__}: {error}"


def _claims_in(file: Path) -> list[Claim]:
    """Runs the file, as Python would."""
    if not file.is_file():
        raise ValueError(f"there is no file {file}; give --claims a Python file")
    sys.path.insert(0, str(file.resolve().parent))  # so that it can import its neighbours
    try:
        claims = _claims_among(runpy.run_path(str(file), run_name=file.stem).values())
    except (Exception, SystemExit) as error:
        raise ValueError(f"{file} could not run: {describe_failure(error, [file])}") from None
    if not claims:
        raise ValueError(f"{file} has no claims; decorate a function with @crosscheck.claim('my.id')")
    return claims


def _claims_among(values: Iterable[object]) -> list[Claim]:
    return list(dict.fromkeys(value for value in values if isinstance(value, Claim)))
