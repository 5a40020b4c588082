"""Every ESS of a game, and every stable state of a symmetric Lotka-Volterra system."""

from collections.abc import Iterator
from dataclasses import replace

from theory.algebra import diagonal, simple_weights
from theory.equilibria.definite_search import DefiniteSearch, Permutation, cyclic_symmetries
from theory.equilibria.description import describe
from theory.equilibria.record import Equilibrium, Stability
from theory.equilibria.rest_sets import rest_set
from theory.limits import TooLargeError
from theory.system import Support, System


def every_ess(game: System, most_steps: int) -> list[Equilibrium]:
    symmetries = cyclic_symmetries(game)
    found: dict[Support, Equilibrium] = {}
    seen: set[Support] = set()
    for support in DefiniteSearch(game, symmetries, most_steps):
        if support not in seen:
            images = {tuple(sorted(image[i] for i in support)): image for image in symmetries}
            seen.update(images)
            record = _described(game, support)
            if record.ess is None:
                raise TooLargeError(f"too many strategies are tied at the state with support {support}")
            found |= {moved: _moved(record, moved, image) for moved, image in images.items() if record.ess}
    return [found[support] for support in sorted(found, key=_in_order)]


def every_stable_state(system: System, most_steps: int) -> list[Equilibrium]:
    symmetric = next(_symmetric_forms(system), None)
    if symmetric is None:
        raise ValueError("the interactions are not symmetric, even with their rows rescaled; use equilibria()")
    # Rescaled rows have the same potential, whose strict local maxima are the stable states of both systems.
    records = [_described(system, s) for s in sorted(DefiniteSearch(symmetric, most=most_steps), key=_in_order)]
    if tied := [record.support for record in records if record.stability is Stability.UNDETERMINED]:
        raise TooLargeError(f"too many species are tied at the state with support {tied[0]}")
    return [record for record in records if record.stability is Stability.STABLE]


def _symmetric_forms(system: System) -> Iterator[System]:
    for weights in simple_weights(system.matrix):
        matrix = diagonal(weights) * system.matrix
        if matrix == matrix.transpose():
            growth = [weight * rate for weight, rate in zip(weights, system.growth, strict=True)]
            yield System(growth, matrix, on_simplex=False)


def _described(system: System, support: Support) -> Equilibrium:
    rest = rest_set(system, support)
    assert rest is not None  # the search found it
    return describe(rest)


def _moved(record: Equilibrium, support: Support, image: Permutation) -> Equilibrium:
    sources = sorted(range(len(image)), key=image.__getitem__)
    point, rates = (tuple(values[i] for i in sources) for values in (record.point, record.invasion_rates))
    return replace(record, support=support, point=point, invasion_rates=rates)


def _in_order(support: Support) -> tuple[int, Support]:
    return len(support), support
