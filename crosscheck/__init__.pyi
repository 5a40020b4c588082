from .analysis.analysis import Analysis, analyze
from .analysis.invasion_graph import plot_invasion_graph
from .analysis.portraits import plot_portrait
from .claims.assertions import assert_distribution, assert_mean, assert_ordering, assert_probability
from .claims.claim import Claim, Foil, claim
from .claims.evidence import Evidence, always, counterexample, distribution, instead, mean, ordering, proof, proportion
from .claims.judge import Measurement
from .claims.result import Result
from .claims.trial import Trial
from .claims.verdict import Verdict
from .conjectures import (
    ESS,
    Feasible,
    Invades,
    Permanent,
    Stable,
    Uninvadable,
    decide,
    every_support,
    family,
    some_support,
)
from .display.charts import Chart, Series
from .display.figures.time_series import plot_time_series
from .display.tables.table import table
from .evolution.histories import evolve
from .reading import InputError, InputWarning, ModelFile, read_model
from .report.catalogue import catalogue, check
from .statistics.pooling import binned_shares

__all__ = [
    "ESS",
    "Analysis",
    "Chart",
    "Claim",
    "Evidence",
    "Feasible",
    "Foil",
    "InputError",
    "InputWarning",
    "Invades",
    "Measurement",
    "ModelFile",
    "Permanent",
    "Result",
    "Series",
    "Stable",
    "Trial",
    "Uninvadable",
    "Verdict",
    "always",
    "analyze",
    "assert_distribution",
    "assert_mean",
    "assert_ordering",
    "assert_probability",
    "binned_shares",
    "catalogue",
    "check",
    "claim",
    "counterexample",
    "decide",
    "distribution",
    "every_support",
    "evolve",
    "family",
    "instead",
    "mean",
    "ordering",
    "plot_invasion_graph",
    "plot_portrait",
    "plot_time_series",
    "proof",
    "proportion",
    "read_model",
    "some_support",
    "table",
]
