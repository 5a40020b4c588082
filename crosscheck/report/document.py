"""The report as JSON data."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from crosscheck.claims.result import Result
from crosscheck.claims.trial import Trial
from crosscheck.storage.provenance import Part, provenance


def report_data(
    results: Sequence[Result],
    trial: Trial,
    broken: Sequence[str],
    claim_files: Sequence[dict[str, str]] = (),
    earlier_parts: Sequence[Part] = (),
) -> dict[str, Any]:
    settings = {"seed": trial.seed, "effort": str(trial.effort), "claim_files": list(claim_files)}
    return {
        **provenance("report", settings, earlier_parts=earlier_parts),
        "errors": list(broken),
        "claims": [result.as_dict() for result in results],
    }


def claim_file_data(file: Path) -> dict[str, str]:
    """A file of the user's claims holds their models, so its digest says which they were."""
    return {"name": file.name, "sha256": hashlib.sha256(file.read_bytes()).hexdigest()}
