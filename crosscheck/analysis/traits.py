"""Invader-driven systems of any size, for which the selection rule replaces the search."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np
import sympy

import numerics
import theory
from crosscheck.analysis.findings import Findings
from crosscheck.analysis.model import NamedModel
from crosscheck.display.charts import Chart, Series
from crosscheck.display.numbers import to_float

_CLOSE = 1e-9
_POINTS_DRAWN = 300


def by_selection_rule(model: NamedModel, traits: Sequence[Fraction], seed: int) -> Findings:
    selected = theory.invader_selection(traits)
    resistance, values = to_float(selected.resistance), np.array([float(trait) for trait in traits])
    exact_point = np.array([to_float(value) for value in selected.point])
    computed = numerics.invader_selection(values)
    agrees = np.abs(computed.point - exact_point).max() < _CLOSE and abs(computed.resistance / resistance - 1) < _CLOSE
    # With a thousand survivors Q* has thousands of digits, too many to subtract from every trait exactly.
    rates = tuple(sympy.Rational(*rate.as_integer_ratio()) for rate in np.minimum(values - resistance, 0).tolist())
    reason = "the selection rule gives the one equilibrium that attracts every interior start"
    record = theory.Equilibrium(selected.support, selected.point, theory.Stability.STABLE, reason, rates, True, True)
    attraction = theory.Certificate(True, "selection rule", reason, (selected.support,))
    permanence = replace(attraction, holds=len(selected.support) == len(traits))
    return Findings(
        model,
        (record,),
        complete=False,
        permanence=permanence,
        persistence=permanence,
        global_stability=attraction,
        almost_global_stability=attraction,
        attractors=(),
        feasibility_domain=None,
        compared=1,
        labels_confirmed=0,
        disagreements=() if agrees else ("The exact and the floating-point selection rules differ.",),
        limits=("the unstable equilibria are too many to list",),
        complete_lists=("stable", "ess"),
        seed=seed,
        resistance=resistance,
    )


def ranking_chart(traits: Sequence[Fraction], resistance: float) -> Chart:
    ranked = np.sort([float(trait) for trait in traits])[::-1]
    survivors = int(np.sum(ranked > resistance))
    ranks = np.unique(np.linspace(1, min(len(ranked), 3 * survivors), _POINTS_DRAWN).astype(int))
    series = [
        Series("trait", ranks, ranked[ranks - 1], "points"),
        Series("resistance Q*", ranks[[0, -1]], [resistance] * 2, "dashed"),
    ]
    return Chart("The best species, by rank. Those above the resistance survive.", "rank", "trait", series)
