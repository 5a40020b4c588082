"""Gathers a claim's evidence, and has it judged."""

from collections.abc import Iterable

from crosscheck.claims.claim import Claim
from crosscheck.claims.evidence import Argument, Comparison, Evidence
from crosscheck.claims.judge import judge, measure_all
from crosscheck.claims.result import Result
from crosscheck.claims.trial import Trial
from crosscheck.display.charts import Chart
from numerics.tasks import one_blas_thread


def run(claim: Claim, trial: Trial, claims_in_report: int = 1) -> Result:
    with one_blas_thread():
        evidence = _gathered(claim, trial)
    measurements = measure_all([item for item in evidence if isinstance(item, Comparison)], claims_in_report)
    arguments = tuple(item for item in evidence if isinstance(item, Argument))
    charts = tuple(item for item in evidence if isinstance(item, Chart))
    return Result(claim, judge(arguments, measurements), trial.seed, measurements, arguments, charts)


def _gathered(claim: Claim, trial: Trial) -> list[Evidence]:
    yielded = claim.gather(trial)
    evidence = list(yielded) if isinstance(yielded, Iterable) else [yielded]
    for item in evidence:
        if not isinstance(item, Evidence):
            raise ValueError(f"{claim.id} gave {item!r:.60}; yield evidence, such as proportion(...) or mean(...)")
    return evidence
