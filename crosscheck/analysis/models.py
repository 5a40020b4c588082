"""One model in the forms that the two witnesses take."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numerics
import theory
from crosscheck.reading import ModelFile

ExactModel = theory.Replicator | theory.LotkaVolterra
NumericModel = numerics.Replicator | numerics.LotkaVolterra
Model = ExactModel | NumericModel | ModelFile


@dataclass(frozen=True)
class NamedModel:
    species: tuple[str, ...]
    exact: ExactModel

    @classmethod
    def of(cls, model: Model, species: Sequence[str] | None = None) -> "NamedModel":
        exact = _exact(model)
        count = _matrix(exact).rows
        default = model.species if isinstance(model, ModelFile) else range(count)
        named = cls(tuple(map(str, default if species is None else species)), exact)
        if len(named.species) != count or len(set(named.species)) != count:
            raise ValueError(f"the model has {count} species; give that many different names")
        return named

    @property
    def on_simplex(self) -> bool:
        return isinstance(self.exact, theory.Replicator)

    @cached_property
    def matrix(self) -> list[list[Fraction]]:
        return [_fractions(row) for row in _matrix(self.exact).tolist()]

    @cached_property
    def growth(self) -> list[Fraction] | None:
        return _fractions(self.exact.growth) if isinstance(self.exact, theory.LotkaVolterra) else None

    @cached_property
    def numeric(self) -> NumericModel:
        return numeric_model(self.growth, self.matrix)

    def names(self, support: Sequence[int]) -> str:
        return ", ".join(self.species[i] for i in support) or "no species"


def numeric_model(growth: Any, matrix: Any) -> NumericModel:
    return numerics.Replicator(matrix) if growth is None else numerics.LotkaVolterra(growth, matrix)


def to_float(number: Any) -> float:
    """Of a rational number of any kind, far faster than through sympy."""
    try:
        return int(number.numerator) / int(number.denominator)
    except OverflowError:
        raise ValueError("an equilibrium or a rate is beyond 1e308; restate the model in other units") from None


def _exact(model: Model) -> ExactModel:
    if isinstance(model, ModelFile):
        return model.model
    if isinstance(model, ExactModel):
        return model
    if not isinstance(model, NumericModel):
        raise ValueError(
            f"a {type(model).__name__} is not a model; pass theory.Replicator(payoff), "
            "theory.LotkaVolterra(growth, interactions), their numerics twins, or crosscheck.read_model(file)"
        )
    growth, matrix = model.as_given()
    if matrix.ndim > 2:
        raise ValueError(f"this is a batch of shape {matrix.shape[:-2]}; build a model from one matrix")
    return theory.Replicator(matrix) if isinstance(model, numerics.Replicator) else theory.LotkaVolterra(growth, matrix)


def _matrix(model: ExactModel) -> Any:
    return model.payoff if isinstance(model, theory.Replicator) else model.interactions


def _fractions(entries: Sequence[Any]) -> list[Fraction]:
    if not all(entry.is_Rational for entry in entries):
        raise ValueError(
            "the model has symbols or irrational entries; substitute numbers with subs(), or call conditions()"
        )
    return [Fraction(entry.p, entry.q) for entry in entries]
