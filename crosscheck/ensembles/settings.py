"""The standard ensembles, by name and from plain numbers."""

import re
import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import stats

from numerics import Ensemble

_LAW = ("law", "centre", "width")
_GAUSSIAN = ("deviation", "mean", "correlation", "connectance", "regulation", "growth")
_PARAMETERS = {
    "banded": ("diagonals",),
    "diluted": ("p",),
    "rewired": ("diagonals", "q"),
    "competitive": ("symmetric",),
    "gaussian": _GAUSSIAN,
}
"""That each kind of ensemble takes, besides the species and, unless it is gaussian, the law."""
_REQUIRED = ("diagonals", "p", "q", "deviation")
_CENTRES = {"competitive": 1.0, "invader-driven": 0.5}
_WHOLE = ("species", "diagonals")
_SWEEPABLE = (*_WHOLE, "p", "q", "centre", "width", *_GAUSSIAN, "threshold", "extinction_threshold", "rk2_step")
_MOST_SPECIES = 5000


@dataclass(frozen=True)
class Settings:
    kind: str
    species: int
    law: str | None
    centre: float | None
    width: float | None
    diagonals: int | None
    p: float | None
    q: float | None
    symmetric: bool | None
    deviation: float | None
    mean: float | None
    correlation: float | None
    connectance: float | None
    regulation: float | None
    growth: float | None
    threshold: float | None
    extinction_threshold: float
    rk2_step: float | None
    tolerance: float
    max_steps: int

    @property
    def has_densities(self) -> bool:
        """Lotka-Volterra systems, and not replicators."""
        return self.kind in ("competitive", "gaussian")

    @property
    def simulation(self) -> dict[str, Any]:
        """The keywords for `simulate`."""
        return {name: getattr(self, name) for name in ("tolerance", "extinction_threshold", "rk2_step", "max_steps")}

    def check(self) -> None:
        """Raises whatever a run would, with no integration."""
        ensemble = self.ensemble()
        if self.law and _is_inverted_by_search(_parsed_law(self.law).dist):
            warnings.warn(
                f"scipy finds each draw of {self.law} by a search, so a large run may take hours.", stacklevel=1
            )
        model, starts = ensemble.draw(1)
        model.simulate(starts, [0], **self.simulation)

    def varied(self, name: str, value: float) -> "Settings":
        field = name.replace("-", "_")
        if field not in _SWEEPABLE:
            raise ValueError(f"--sweep names {name!r}; give one of {', '.join(_SWEEPABLE).replace('_', '-')}")
        if field in _WHOLE and not value.is_integer():
            raise ValueError(f"--sweep gives {name} the value {value}; give whole numbers")
        change: dict[str, Any] = {field: int(value) if field in _WHOLE else value}
        return replace(self, **change)

    def ensemble(self) -> Ensemble:
        wanted = _PARAMETERS.get(self.kind, ())
        has_law = self.kind != "gaussian"
        for name in ("diagonals", "p", "q", "symmetric", *_GAUSSIAN, *(() if has_law else _LAW)):
            if getattr(self, name) is not None and name not in wanted:
                raise ValueError(f"the {self.kind} ensemble has no use for --{name}; leave it out")
            if getattr(self, name) is None and name in wanted and name in _REQUIRED:
                raise ValueError(f"the {self.kind} ensemble needs --{name}")
        if self.species > _MOST_SPECIES:
            raise ValueError(f"--species is {self.species}, and the limit is {_MOST_SPECIES}")
        if self.threshold is not None and not 0 <= self.threshold < np.inf:
            raise ValueError(f"--threshold is {self.threshold}; give a number, 0 or more")
        if self.growth is not None and not np.isfinite(self.growth):
            raise ValueError(f"--growth is {self.growth}; give a finite number")
        given = {name: getattr(self, name) for name in wanted if getattr(self, name) is not None}
        law = {"law": self._law()} if has_law else {}
        return getattr(Ensemble, self.kind.replace("-", "_"))(self.species, **law, **given)

    def _law(self) -> Any:
        if self.law is not None:
            if self.centre is not None or self.width is not None:
                raise ValueError("--centre and --width describe a uniform law; give them or --law, not both")
            return _parsed_law(self.law)
        centre = _CENTRES.get(self.kind, 0.0) if self.centre is None else self.centre
        width = 1.0 if self.width is None else self.width
        if not (0 < width < np.inf and np.isfinite(centre)):
            raise ValueError(f"--centre is {centre} and --width is {width}; give finite numbers, and a positive width")
        return stats.uniform(centre - width / 2, width)


def _is_inverted_by_search(family: Any) -> bool:
    return isinstance(family, stats.rv_continuous) and type(family)._ppf is stats.rv_continuous._ppf


def _parsed_law(text: str) -> Any:
    """NAME or NAME(NUMBER, ...). The name is looked up and the numbers are parsed; nothing is evaluated."""
    match = re.fullmatch(r"\s*(\w+)\s*(?:\((.*)\))?\s*", text)
    family = match and vars(stats).get(match[1])
    if not match or not isinstance(family, stats.rv_continuous | stats.rv_discrete):
        raise ValueError(f"--law is {text!r}; name a distribution of scipy.stats, such as 'norm(0, 1)' or 'expon'")
    try:
        return family(*(float(number) for number in (match[2] or "").split(",") if number.strip()))
    except (TypeError, ValueError):
        shapes = f"{family.shapes}, then " if family.shapes else ""
        raise ValueError(f"--law is {text!r}; give {match[1]} plain numbers: {shapes}location and scale") from None
