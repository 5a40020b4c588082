"""Gathers a claim's evidence, and has it judged."""

from collections.abc import Iterable

from threadpoolctl import threadpool_limits

from crosscheck.claims.charts import Chart
from crosscheck.claims.claim import Claim
from crosscheck.claims.evidence import Argument, Comparison, Evidence
from crosscheck.claims.judge import judge, measure_all
from crosscheck.claims.result import Result
from crosscheck.claims.trial import Trial


def run(claim: Claim, trial: Trial, claims_in_report: int = 1) -> Result:
    # On many small matrices BLAS's threads gain nothing, and on a busy machine they spin while they wait for a core.
    with threadpool_limits(1, user_api="blas"):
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
