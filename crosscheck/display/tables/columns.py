"""Which columns each of the witnesses' results has."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

import numerics
import theory
from crosscheck.display.numbers import to_float
from crosscheck.display.text import variable

Species = Sequence[str] | None
Block = dict[str, Any]
"""Some rows of a table. An array or a list has a value for each row, and anything else is the same in all."""


def block(result: Any, species: Species) -> Block:  # noqa: C901 (one flat case for each type)
    match result:
        case theory.Equilibrium():
            details = _fields(result, "dimension", "uninvadable", "ess", "reason")
            return with_state(_fields(result, "support", "stability"), map(_number, result.point), species, details)
        case numerics.Equilibrium():
            details = _fields(result, "dimension", "uninvadable", "near_tie")
            return with_state(_fields(result, "support", "stability"), result.point, species, details)
        case theory.InvaderEquilibrium():
            fields = {"support": result.support, "resistance": _number(result.resistance)}
            return with_state(fields, map(_number, result.point), species)
        case theory.Condition():
            return with_state(_fields(result, "support", "exists", "stable"), result.point, species)
        case theory.Certificate():
            return _fields(result, "holds", "method", "reason")
        case theory.Step():
            return asdict(result) | {"kind": result.kind}
        case numerics.Estimate():
            return _estimate(result, "estimate")
        case numerics.Attractor():
            share = _estimate(result.share, "share")
            return _fields(result, "kind", "support") | share | _fields(result, "varies", "lyapunov_exponent")
        case numerics.Selection():
            fields = {"resistance": np.ravel(result.resistance), "survivors": np.ravel(result.survivors)}
            return with_state(fields, _by_species(result.point), species)
        case numerics.Run():
            return _run(result, species)
        case numerics.History():
            return _history(result)
        case Mapping():
            return _observations(result)
    raise ValueError(
        f"there is no table of a {type(result).__name__}; give a result, such as that of equilibria(), simulate(), "
        "analyze() or check(), or a list of results"
    )


def _fields(record: Any, *names: str) -> Block:
    return {name: getattr(record, name) for name in names}


def _number(exact: Any) -> Any:
    """pandas cannot compute with sympy's numbers. Symbols stay."""
    return to_float(exact) if exact.is_Rational else float(exact) if exact.is_number else exact


def with_state(fields: Block, state: Iterable[Any], species: Species, details: Block | None = None) -> Block:
    """A column for each species, after the fields and before the details."""
    values, details = list(state), details or {}
    names = [variable(str(name)) for name in (range(len(values)) if species is None else species)]
    if not len(names) == len(set(names)) == len(values):
        raise ValueError(f"the result has {len(values)} species; give that many different names")
    if taken := [name for name in names if name in fields or name in details]:
        raise ValueError(f"{taken[0]!r} names both a species and a column; give other names as `species`")
    return fields | dict(zip(names, values, strict=True)) | details


def _by_species(states: Any) -> Any:
    return states.reshape(-1, states.shape[-1]).T


def _estimate(estimate: numerics.Estimate, name: str) -> Block:
    low, high = estimate.interval
    return {name: estimate.value, "low": low, "high": high, "samples": estimate.samples}


def _run(run: numerics.Run, species: Species) -> Block:
    status, times = np.array(run.status, dtype=object), len(run.times)
    fields = {"system": np.arange(status.size).repeat(times)} if status.ndim else {}
    fields |= {"status": status.astype(str).repeat(times), "time": np.tile(run.times, status.size)}
    return with_state(fields, _by_species(run.states), species)


def _history(history: numerics.History) -> Block:
    census = history.census._asdict()
    census |= {name: census[name].astype(int) for name in ("speciation", "size")}
    settings = {f"initial_{name}" if name in census else name: value for name, value in asdict(history.model).items()}
    return {"run": history.realization, **census, **settings, "seed": history.seed}


def _observations(observed: Mapping[Any, Any]) -> Block:
    arrays = {name: np.asarray(values) for name, values in observed.items()}
    if len({values.shape[:1] for values in arrays.values()}) > 1 or any(not values.ndim for values in arrays.values()):
        raise ValueError("the values of this dictionary are not arrays of one length; give what observe() returns")
    return {
        f"{name}{list(index) or ''}": values[:, *index]
        for name, values in arrays.items()
        for index in np.ndindex(values.shape[1:])
    }
