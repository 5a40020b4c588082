"""The report as JSON data."""

from collections.abc import Sequence
from typing import Any

from crosscheck.claims.result import Result
from crosscheck.claims.trial import Trial
from crosscheck.storage.files import versions

_SCHEMA = 1


def report_data(results: Sequence[Result], trial: Trial, broken: Sequence[str]) -> dict[str, Any]:
    return {
        "schema": _SCHEMA,
        "seed": trial.seed,
        "effort": str(trial.effort),
        "versions": versions(),
        "errors": list(broken),
        "claims": [result.as_dict() for result in results],
    }
