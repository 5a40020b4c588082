"""An argument as data: its steps, which of them the program checked, and what it concludes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.logic.boolalg import BooleanAtom

_UNCHECKED: Any = object()


@dataclass(frozen=True)
class Step:
    text: str
    formula: str = ""
    """LaTeX."""
    holds: bool | None = _UNCHECKED
    """The outcome of the program's check. Leave it out for a definition, or for reasoning that joins checked steps;
    it then reads as None. A None that is given is sympy's "unknown", and counts as False."""

    def __post_init__(self) -> None:
        given: Any = self.holds
        is_numpy_flag = getattr(given, "dtype", None) == "bool" and given.shape == ()
        if not (given is _UNCHECKED or isinstance(given, bool | BooleanAtom | None) or is_numpy_flag):
            raise ValueError(f"holds is {given!r:.60}; give True or False, such as sympy.simplify(left - right) == 0")
        object.__setattr__(self, "holds", None if given is _UNCHECKED else bool(given))


@dataclass(frozen=True)
class Derivation:
    scope: str
    """For which sizes, and under which hypotheses, the argument holds."""
    steps: tuple[Step, ...]
    results: tuple[tuple[tuple[Any, ...], Any], ...] = ()
    """What was derived, as pairs of arguments and value."""

    @property
    def closed(self) -> bool:
        checks = [step.holds for step in self.steps if step.holds is not None]
        return bool(checks) and all(checks)

    def establishes(self, stated: Callable[..., Any]) -> bool:
        """Whether the function `stated` gives the derived value in every case."""
        return bool(self.results) and all(_same(stated(*arguments), value) for arguments, value in self.results)

    def __repr__(self) -> str:
        return f"<Derivation of {len(self.steps)} steps, {'closed' if self.closed else 'not closed'}: {self.scope!r}>"


def vanishes(expression: sympy.Expr) -> bool:
    return bool(sympy.simplify(expression) == 0)


def _same(left: Any, right: Any) -> bool:
    return vanishes(left - right) if isinstance(right, sympy.Expr) else bool(left == right)
