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

MOST_SPECIES = 100
"""For an analysis, unless the selection rule applies."""
_MOST_NAMES = 25


@dataclass(frozen=True)
class NamedModel:
    species: tuple[str, ...]
    source: ExactModel | ModelFile

    @classmethod
    def of(cls, model: Model, species: Sequence[str] | None = None) -> "NamedModel":
        source = model if isinstance(model, ModelFile) else _exact(model)
        default = source.species if isinstance(source, ModelFile) else range(_matrix(source).rows)
        named = cls(tuple(map(str, default if species is None else species)), source)
        if not len(named.species) == len(set(named.species)) == len(default):
            raise ValueError(f"the model has {len(default)} species; give that many different names")
        return named

    @property
    def traits(self) -> tuple[Fraction, ...] | None:
        """Of an invader-driven model to which the selection rule applies."""
        traits = self.source.traits if isinstance(self.source, ModelFile) else None
        return traits if traits and all(trait.numerator > 0 for trait in traits) else None

    @property
    def on_simplex(self) -> bool:
        return self.growth is None

    @cached_property
    def exact(self) -> ExactModel:
        return self.source.model if isinstance(self.source, ModelFile) else self.source

    @cached_property
    def matrix(self) -> Sequence[Sequence[Fraction]]:
        if isinstance(self.source, ModelFile):
            return self.source.matrix
        return [_fractions(row) for row in _matrix(self.source).tolist()]

    @cached_property
    def growth(self) -> Sequence[Fraction] | None:
        if isinstance(self.source, ModelFile):
            return self.source.growth
        return _fractions(self.source.growth) if isinstance(self.source, theory.LotkaVolterra) else None

    @cached_property
    def numeric(self) -> NumericModel:
        return numeric_model(self.growth, self.matrix)

    def names(self, support: Sequence[int]) -> str:
        more = f" and {len(support) - _MOST_NAMES:,} more" if len(support) > _MOST_NAMES else ""
        return ", ".join(self.species[i] for i in support[:_MOST_NAMES]) + more or "no species"


def numeric_model(growth: Any, matrix: Any) -> NumericModel:
    return numerics.Replicator(matrix) if growth is None else numerics.LotkaVolterra(growth, matrix)


def _exact(model: ExactModel | NumericModel) -> ExactModel:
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
        raise ValueError("the model has symbols or irrational entries; round them, use subs(), or call conditions()")
    return [Fraction(entry.p, entry.q) for entry in entries]
