"""A history as named arrays, from which it goes on exactly as it would have."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from numerics.evolution.community import Community
from numerics.evolution.history import History
from numerics.evolution.kernel import Log


def snapshot(history: History) -> dict[str, NDArray[Any]]:
    random_state = np.array(json.dumps(history._random_state, default=np.ndarray.tolist))
    return {**history._log._asdict(), **history._community._asdict(), "random_state": random_state}


def restored(start: History, arrays: Mapping[str, NDArray[Any]]) -> History:
    """The settings come from `start`."""
    return replace(
        start,
        _log=Log._make(arrays[name] for name in Log._fields),
        _community=Community._make(arrays[name] for name in Community._fields),
        _random_state=json.loads(str(arrays["random_state"])),
    )
