"""Gathers a claim's evidence, and has it judged."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from crosscheck.claims.arguments import Argument, Ruling
from crosscheck.claims.claim import Claim
from crosscheck.claims.draws import exception_found, failed_runs, repetition, sources
from crosscheck.claims.evidence import Comparison, Evidence
from crosscheck.claims.judge import error_for_each, judge
from crosscheck.claims.measurement import Measurement, measure
from crosscheck.claims.result import Result
from crosscheck.claims.trial import Trial
from crosscheck.display.charts import Chart
from numerics.notes import Note, listening
from numerics.tasks import one_blas_thread


def run(claim: Claim, trial: Trial, claims_in_report: int = 1) -> Result:
    with one_blas_thread(), listening() as notes:
        evidence = [(item, tuple(notes)) for item in _gathered(claim, trial)]
    comparisons = [(item, before) for item, before in evidence if isinstance(item, Comparison)]
    error = error_for_each(len(comparisons), claims_in_report)
    measurements = tuple(_measured(comparison, error, before) for comparison, before in comparisons)
    arguments = tuple(item for item, _ in evidence if isinstance(item, Argument))
    charts = tuple(item for item, _ in evidence if isinstance(item, Chart))
    own = [before for comparison, before in comparisons if not comparison.of_correction]
    drawn = sources(own[-1]) if own else ()  # what is drawn later has no say
    return Result(claim, judge(arguments, measurements), trial.seed, measurements, arguments, charts, drawn)


def _gathered(claim: Claim, trial: Trial) -> Iterator[Evidence]:
    yielded = claim.gather(trial)
    for item in yielded if isinstance(yielded, Iterable) else [yielded]:
        if not isinstance(item, Evidence):
            raise ValueError(f"{claim.id} gave {item!r:.60}; yield evidence, such as proportion(...) or mean(...)")
        yield item._as_argument() if isinstance(item, Ruling) else item


def _measured(comparison: Comparison, error: float, notes: Sequence[Note]) -> Measurement:
    if cause := repetition(comparison.sample.size, notes):
        bounds = comparison.sample.bounds
        comparison = replace(comparison, sample=replace(comparison.sample, obstacle=cause, interval=lambda _: bounds))
    measurement = measure(comparison, error, failed_runs(notes))
    if comparison.exception and measurement.verdict.contradicts:
        return replace(measurement, remark=exception_found(*comparison.exception, notes))
    return measurement
