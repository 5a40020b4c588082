"""The report on checked claims, as a page and as data."""

import shlex
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

from crosscheck.claims.judge import REPORT_ERROR
from crosscheck.claims.result import MEASUREMENT_HEADER, Result, measurement_rows
from crosscheck.claims.trial import Effort, Trial
from crosscheck.claims.verdict import Verdict
from crosscheck.figures.canvas import picture
from crosscheck.figures.charts import draw_chart, draw_measurements
from crosscheck.output.files import versions
from crosscheck.output.pages import render

_SCHEMA = 1
_MOST_NOTABLE_FIRST = [Verdict.REFUTED, Verdict.NOT_REPRODUCED, Verdict.INCONCLUSIVE, Verdict.PROVED, Verdict.CONFIRMED]


def report_data(results: Sequence[Result], trial: Trial, broken: Sequence[str]) -> dict[str, Any]:
    return {
        "schema": _SCHEMA,
        "seed": trial.seed,
        "effort": str(trial.effort),
        "versions": versions(),
        "errors": list(broken),
        "claims": [result.as_dict() for result in results],
    }


def report_page(results: Sequence[Result], trial: Trial, options: Sequence[str], broken: Sequence[str]) -> str:
    """`options` are the further flags that the command for one claim needs; `broken` tells of claims that raised."""
    return render(
        "report.html",
        groups=[(v, group) for v in _MOST_NOTABLE_FIRST if (group := [r for r in results if r.verdict is v])],
        entries=[(result, _figures(result), _command(result, trial, options)) for result in results],
        measurement_header=MEASUREMENT_HEADER,
        measurement_rows=measurement_rows,
        error=REPORT_ERROR,
        trial=trial,
        broken=broken,
    )


def tally(results: Sequence[Result]) -> str:
    counts = Counter(result.verdict for result in results)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])


def _figures(result: Result) -> list[tuple[str, bytes]]:
    if result.charts or not result.measurements:
        return [(chart.caption, picture(partial(draw_chart, chart))) for chart in result.charts]
    caption = "Each measurement with its interval, against the prediction. The margin is shaded."
    return [(caption, picture(partial(draw_measurements, result.measurements)))]


def _command(result: Result, trial: Trial, options: Sequence[str]) -> str:
    effort = [] if trial.effort is Effort.DEFAULT else [f"--{trial.effort}"]
    return shlex.join(["crosscheck", "report", result.claim.id, *options, *effort, "--seed", str(trial.seed)])
