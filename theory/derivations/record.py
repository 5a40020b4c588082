"""An argument as data: its steps, what each of them rests on, and what it concludes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import sympy
from sympy.logic.boolalg import BooleanAtom

from theory.derivations.agreement import agreement

_UNCHECKED: Any = object()


@dataclass(frozen=True)
class Step:
    text: str
    formula: str = ""
    """LaTeX."""
    holds: bool | None = _UNCHECKED
    """The outcome of the program's check. Leave it out for a definition, or for reasoning that joins checked steps;
    it then reads as None. A None that is given is sympy's "unknown", and counts as False."""
    cites: str = ""
    """The textbook theorem that the step applies."""

    def __post_init__(self) -> None:
        given: Any = self.holds
        is_numpy_flag = getattr(given, "dtype", None) == "bool" and given.shape == ()
        if not (given is _UNCHECKED or isinstance(given, bool | BooleanAtom | None) or is_numpy_flag):
            raise ValueError(f"holds is {given!r:.60}; give True or False, such as sympy.simplify(left - right) == 0")
        if not isinstance(self.cites, str):
            raise ValueError(f"cites is {self.cites!r:.60}; give the name of a theorem, as text")
        object.__setattr__(self, "holds", None if given is _UNCHECKED else bool(given))
        object.__setattr__(self, "_undecided", given is None)

    @property
    def kind(self) -> Literal["checked", "cited", "undecided", "failed", "connecting"]:
        """What the step rests on. A connecting step is a definition, or follows at once from the earlier ones."""
        if self.holds is None:
            return "cited" if self.cites.strip() else "connecting"
        if self.holds:
            return "checked"
        return "undecided" if getattr(self, "_undecided", False) else "failed"


@dataclass(frozen=True)
class Derivation:
    scope: str
    """For which sizes, and under which hypotheses, the argument holds."""
    steps: tuple[Step, ...]
    results: tuple[tuple[tuple[Any, ...], Any], ...] = ()
    """What was derived, as pairs of arguments and value. A symbol stands for every real value that it may take."""

    @property
    def closed(self) -> bool:
        checks = [step.holds for step in self.steps if step.holds is not None]
        return bool(checks) and all(checks)

    def establishes(self, stated: Callable[..., Any]) -> bool:
        """Whether the function `stated` is shown to give the derived value in every case, in whatever form.

        A float may be off by rounding. `stated` gets the derivation's own arguments, which may be symbols.
        """
        return bool(self.results) and all(outcome is True for outcome in self._agreements(stated))

    def contradicts(self, stated: Callable[..., Any]) -> bool:
        """Whether `stated` is shown to differ from the derived value in some case. In doubt, neither method is true.

        A float stands for every number that it could be short for: 0.25 does not contradict 0.245, but 1/4 does.
        """
        return any(outcome is False for outcome in self._agreements(stated))

    def _agreements(self, stated: Callable[..., Any]) -> Iterator[bool | None]:
        for result in self.results:
            if not (isinstance(result, Sequence) and len(result) == 2 and isinstance(result[0], Iterable)):
                raise ValueError(f"results holds {result!r:.60}; give pairs of arguments and value: (((n,), 1 / n),)")
            yield agreement(stated, *result)

    def __repr__(self) -> str:
        return f"<Derivation of {len(self.steps)} steps, {'closed' if self.closed else 'not closed'}: {self.scope!r}>"


def vanishes(expression: sympy.Expr) -> bool:
    return bool(sympy.simplify(expression) == 0)
