from .analysis.analyzing import Analysis, analyze
from .checking import catalogue, check
from .claims.assertions import assert_distribution, assert_mean, assert_ordering, assert_probability
from .claims.charts import Chart, Series
from .claims.claim import Claim, Foil, claim
from .claims.evidence import Evidence, always, counterexample, distribution, instead, mean, ordering, proof, proportion
from .claims.judge import Measurement
from .claims.pooling import binned_shares
from .claims.result import Result
from .claims.trial import Trial
from .claims.verdict import Verdict
from .evolving.running import evolve
from .figures.invasion_graph import plot_invasion_graph
from .figures.portraits import plot_portrait
from .figures.time_series import plot_time_series
from .reading import InputError, InputWarning, ModelFile, read_model
from .tables.tabulating import table

__all__ = [
    "Analysis",
    "Chart",
    "Claim",
    "Evidence",
    "Foil",
    "InputError",
    "InputWarning",
    "Measurement",
    "ModelFile",
    "Result",
    "Series",
    "Trial",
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
    "distribution",
    "evolve",
    "instead",
    "mean",
    "ordering",
    "plot_invasion_graph",
    "plot_portrait",
    "plot_time_series",
    "proof",
    "proportion",
    "read_model",
    "table",
]
