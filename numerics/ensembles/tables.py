"""Observables with one row for each realization."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from numerics.ensembles.realizations import Realizations

Observable = Callable[[Realizations], ArrayLike]
Table = dict[str, NDArray[Any]]


def tabulator(observables: Mapping[str, Observable]) -> Callable[[Realizations], Table]:
    if not isinstance(observables, Mapping) or not all(map(callable, observables.values())):
        raise ValueError("observables must map names to functions, such as {'survivors': Realizations.survivors}")
    return partial(_tabulate, dict(observables))


def joined(tables: Iterable[Table]) -> Table:
    parts = list(tables)
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _tabulate(observables: Mapping[str, Observable], chunk: Realizations) -> Table:
    # Copies, so that a view does not keep its chunk alive.
    table = {name: np.array(observable(chunk)) for name, observable in observables.items()}
    for name, values in table.items():
        if values.shape[:1] != (len(chunk.starts),):
            raise ValueError(
                f"the observable {name!r} has shape {values.shape} for {len(chunk.starts)} realizations; "
                "return one row for each"
            )
    return table
