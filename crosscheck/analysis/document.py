"""An analysis as JSON data."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from flint import fmpq

import numerics
import theory
from crosscheck.analysis.findings import Findings
from crosscheck.models import MOST_SPECIES, to_float

SCHEMA = 1


def document(findings: Findings) -> dict[str, Any]:
    model = findings.model
    return {
        "schema": SCHEMA,
        "model": "replicator" if model.on_simplex else "lotka-volterra",
        "species": list(model.species),
        "matrix": [_entries(row) for row in model.matrix] if len(model.species) <= MOST_SPECIES else None,
        "traits": model.traits and _entries(model.traits),
        "resistance": findings.resistance,
        "growth": model.growth and _entries(model.growth),
        "complete": findings.complete,
        "permanent": findings.permanent,
        "agreement": findings.agreement,
        "disagreements": list(findings.disagreements),
        "near_ties": [list(support) for support in findings.near_ties],
        "compared": findings.compared,
        "limits": list(findings.limits),
        "permanence": _certificate(findings.permanence),
        "global_stability": _certificate(findings.global_stability),
        "feasibility_domain": findings.feasibility_domain and _estimate(findings.feasibility_domain),
        "seed": findings.seed,
        "attractors": [_attractor(attractor) for attractor in findings.attractors],
        "equilibria": [equilibrium(record) for record in findings.equilibria],
    }


def equilibrium(record: theory.Equilibrium) -> dict[str, Any]:
    data = {
        "support": list(record.support),
        "point": [to_float(value) for value in record.point],
        "exact": exact_text(record.point) if len(record.point) <= MOST_SPECIES else None,
        "dimension": record.dimension,
        "stability": str(record.stability),
        "reason": record.reason,
        "uninvadable": record.uninvadable,
        "ess": record.ess,
        "invasion_rates": [to_float(rate) for rate in record.invasion_rates],
    }
    for name in ("corners", "directions", "uninvadable_corners", "uninvadable_directions") if record.dimension else ():
        data[name] = [[to_float(value) for value in state] for state in getattr(record, name)]
        data[f"exact_{name}"] = [exact_text(state) for state in getattr(record, name)]
    return data


def exact_text(numbers: Iterable[Any]) -> list[str]:
    """Through flint, because Python refuses to print an integer of more than 4,300 digits."""
    return [str(fmpq(number.numerator, number.denominator)) for number in numbers]


def _entries(numbers: Iterable[Fraction]) -> list[float]:
    return [int(number) if number.denominator == 1 else float(number) for number in numbers]


def _certificate(certificate: theory.Certificate) -> dict[str, Any]:
    return {
        "holds": certificate.holds,
        "method": certificate.method,
        "reason": certificate.reason,
        "supports": [list(support) for support in certificate.supports],
        "weights": [exact_text(weights) for weights in certificate.weights],
    }


def _attractor(attractor: numerics.Attractor) -> dict[str, Any]:
    return {
        "kind": str(attractor.kind),
        "support": list(attractor.support),
        "share": _estimate(attractor.share),
        "varies": attractor.varies,
        "lyapunov_exponent": attractor.lyapunov_exponent,
        "start": attractor.start.tolist(),
    }


def _estimate(estimate: numerics.Estimate) -> dict[str, Any]:
    return {"estimate": estimate.value, "interval": list(estimate.interval), "samples": estimate.samples}
