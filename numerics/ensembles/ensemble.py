"""Ensembles: how to draw their systems, and how to observe many of them in bounded memory."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial, wraps
from typing import Any, NamedTuple, Self, SupportsFloat, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from numerics.arguments import Flags, Floats, number_between, whole_number
from numerics.ensembles import links
from numerics.ensembles.chunks import Chunks, Summary
from numerics.ensembles.gaussian import correlated_pairs, linked_pairs
from numerics.ensembles.realizations import Realizations
from numerics.ensembles.tables import Observable, joined, tabulator
from numerics.models import LotkaVolterra, Replicator
from numerics.notes import Draw, Function, listening, note, spelled, spelled_call
from numerics.sampling import (
    Law,
    Seed,
    Stream,
    generator,
    is_law,
    random_frequencies,
    random_matrices,
    random_vectors,
    uniforms,
)
from numerics.tasks import Runner

_HUGE = 1e100


class _Stretch(NamedTuple):
    """The realizations first, ..., first + size - 1."""

    size: int
    seed: Seed
    first: int

    def matrices(self, law: Law, species: int) -> Floats:
        return random_matrices(law, species, self.size, seed=self.seed, first=self.first)

    def vectors(self, law: Law, species: int) -> Floats:
        return random_vectors(law, species, self.size, seed=self.seed, first=self.first)

    def levels(self, shape: tuple[int, ...], stream: Stream) -> Floats:
        return uniforms(shape, self.size, self.seed, self.first, stream)


def _with_recipe(build: Function) -> Function:
    @wraps(build)
    def built(cls: type, *arguments: Any, **keywords: Any) -> Any:
        recipe = spelled_call(f"Ensemble.{build.__name__}", *arguments, **keywords)
        return replace(build(cls, *arguments, **keywords), _recipe=recipe)

    return cast(Function, built)


@dataclass(frozen=True)
class Ensemble:
    """Build one with a class method. `law` is any scipy distribution, for the entries that are not zero.

    Replicators start uniformly on the simplex, and Lotka-Volterra densities uniformly on (0, 1).
    Realization k depends on the seed and k alone.
    """

    species: int
    _models: Callable[[_Stretch], Replicator | LotkaVolterra]
    _recipe: str = "Ensemble(...)"
    """The call that made it."""

    def __post_init__(self) -> None:
        whole_number(self.species, "species", 1)

    def __getstate__(self) -> dict[str, Any]:
        """Stored work is known by the state of its task, and the recipe changes no number."""
        return {"species": self.species, "_models": self._models}

    def __repr__(self) -> str:
        return f"<Ensemble of {self.species} species>"

    @classmethod
    @_with_recipe
    def full(cls, species: int, law: Law) -> Self:
        """Replicators in which every payoff is random."""
        return cls(species, lambda stretch: Replicator(stretch.matrices(law, species)))

    @classmethod
    @_with_recipe
    def diagonal(cls, species: int, law: Law) -> Self:
        """Replicators with a diagonal payoff matrix."""
        return cls.banded(species, law, diagonals=1)

    @classmethod
    @_with_recipe
    def banded(cls, species: int, law: Law, diagonals: int) -> Self:
        """Replicators whose payoffs lie on this many diagonals, an odd number, about the main one."""
        _check_diagonals(diagonals)
        return cls(species, lambda stretch: Replicator(stretch.matrices(law, species) * links.band(species, diagonals)))

    @classmethod
    @_with_recipe
    def diluted(cls, species: int, law: Law, p: float) -> Self:
        """Replicators with a full diagonal, and every other payoff present with probability p."""
        return cls._linked(species, law, partial(links.diluted, probability=number_between(p, "p", 0, 1)))

    @classmethod
    @_with_recipe
    def rewired(cls, species: int, law: Law, diagonals: int, q: float) -> Self:
        """Banded replicators in which each off-diagonal payoff moves outside the band with probability q."""
        _check_diagonals(diagonals)
        if 2 * links.band(whole_number(species, "species", 1), diagonals).sum() - species > species**2:
            raise ValueError(
                f"{diagonals} diagonals leave too few places outside the band; give fewer, or more species"
            )
        return cls._linked(
            species, law, partial(links.rewired, diagonals=diagonals, probability=number_between(q, "q", 0, 1))
        )

    @classmethod
    @_with_recipe
    def competitive(cls, species: int, law: Law, symmetric: bool = False) -> Self:
        """Lotka-Volterra systems n' = n (1 - kappa n)."""

        def models(stretch: _Stretch) -> LotkaVolterra:
            kappa = stretch.matrices(law, species)
            return LotkaVolterra.competitive(np.triu(kappa) + np.triu(kappa, 1).mT if symmetric else kappa)

        return cls(species, models)

    @classmethod
    @_with_recipe
    def invader_driven(cls, species: int, law: Law) -> Self:
        """Invader-driven replicators, with traits from the law."""
        return cls(species, lambda stretch: Replicator.invader_driven(stretch.vectors(law, species)))

    @classmethod
    @_with_recipe
    def zero_sum(cls, species: int, law: Law) -> Self:
        """Replicators with an antisymmetric payoff matrix. The law is that of the entries above the diagonal."""

        def models(stretch: _Stretch) -> Replicator:
            upper = np.triu(stretch.matrices(law, species), 1)
            return Replicator(upper - upper.mT)

        return cls(species, models)

    @classmethod
    @_with_recipe
    def gaussian(
        cls,
        species: int,
        deviation: float,
        *,
        mean: float = 0.0,
        correlation: float = 0.0,
        connectance: float = 1.0,
        regulation: float = 1.0,
        growth: float | Law = 1.0,
    ) -> Self:
        """Lotka-Volterra systems x' = x (r + A x), with -`regulation` on the diagonal of A.

        A pair of species interacts with probability `connectance`. Its two entries are then normal, with this `mean`,
        standard `deviation` and `correlation`; none is scaled by the size. `growth` is one number or a law.
        """
        deviation, mean = number_between(deviation, "deviation", 0, _HUGE), number_between(mean, "mean", -_HUGE, _HUGE)
        correlation = number_between(correlation, "correlation", -1, 1)
        connectance = number_between(connectance, "connectance", 0, 1)
        regulation = number_between(regulation, "regulation", -_HUGE, _HUGE)
        if not is_law(growth) and not (isinstance(growth, SupportsFloat) and np.asarray(growth).ndim == 0):
            raise ValueError(f"growth is {growth!r:.60}; give one number, or a scipy distribution")

        def models(stretch: _Stretch) -> LotkaVolterra:
            shape = (species, species)
            entries = mean + deviation * correlated_pairs(ndtri(stretch.levels(shape, Stream.ENTRIES)), correlation)
            linked = linked_pairs(stretch.levels(shape, Stream.LINKS), connectance)
            rates = float(growth) if isinstance(growth, SupportsFloat) else stretch.vectors(growth, species)
            return LotkaVolterra(rates, entries * linked - regulation * np.eye(species))

        return cls(species, models)

    @classmethod
    @_with_recipe
    def custom(cls, sampler: Callable[[np.random.Generator], Any], growth: ArrayLike | None = None) -> Self:
        """`sampler(rng)` returns one matrix: of payoffs or, with `growth`, of Lotka-Volterra interactions.

        It may also return a pair (growth, interactions). It must take all its randomness from `rng`.
        """
        if not callable(sampler):
            raise ValueError(f"sampler is {sampler!r:.60}; give a function of a NumPy generator that returns a matrix")

        def models(stretch: _Stretch) -> Replicator | LotkaVolterra:
            drawn = [sampler(generator(stretch.seed, k)) for k in range(stretch.first, stretch.first + stretch.size)]
            if isinstance(drawn[0], tuple) and len(drawn[0]) == 2 and np.ndim(drawn[0][1]) == 2:
                return LotkaVolterra([np.broadcast_to(r, len(a)) for r, a in drawn], [a for _, a in drawn])
            if np.ndim(drawn[0]) != 2:
                raise ValueError(f"the sampler returned shape {np.shape(drawn[0])}; return one square matrix")
            return Replicator(drawn) if growth is None else LotkaVolterra(growth, drawn)

        return cls(models(_Stretch(1, 0, 0)).as_given()[1].shape[-1], models)

    @classmethod
    def _linked(cls, species: int, law: Law, pattern: Callable[[Floats], Flags]) -> Self:
        def models(stretch: _Stretch) -> Replicator:
            return Replicator(
                stretch.matrices(law, species) * pattern(stretch.levels((species, species), Stream.LINKS))
            )

        return cls(species, models)

    def draw(self, count: int, *, seed: Seed = 0, first: int = 0) -> tuple[Replicator | LotkaVolterra, Floats]:
        """Realizations first, ..., first + count - 1, as a batched model and its starts."""
        stretch = _Stretch(whole_number(count, "count", 1), seed, whole_number(first, "first", 0))
        self._note(count, seed, first)
        with listening():  # the parts of a realization are no draws of their own
            model = self._models(stretch)
            if isinstance(model, Replicator):
                return model, random_frequencies(self.species, count, seed=seed, first=first)
        return model, stretch.levels((self.species,), Stream.STARTS)

    def _note(self, count: int, seed: Seed, first: int = 0) -> None:
        def call(k: int) -> str:
            return spelled_call(f"{self._recipe}.draw", 1, seed=seed, first=first + k)

        def matrix(k: int) -> Floats:
            return self._models(_Stretch(1, seed, first + k)).as_given()[1][0]

        note(Draw(self._recipe, spelled(seed), first, count, call, matrix))

    def observe(
        self,
        observables: Mapping[str, Observable],
        samples: int,
        times: ArrayLike = (),
        *,
        seed: Seed = 0,
        workers: int | None = None,
        client: Any = None,
        **simulate: Any,
    ) -> dict[str, NDArray[Any]]:
        """Each observable of `samples` realizations. Further keywords go to `simulate`.

        An observable takes `Realizations`, a chunk at a time, and returns an array with one row for each. The chunks
        run on `workers` threads, or on the cluster of a Dask `client`; the numbers are the same.
        """
        tabulate = tabulator(observables)
        return joined(self.stream(tabulate, samples, times, seed=seed, workers=workers, client=client, **simulate))

    def stream(
        self,
        summarise: Callable[[Realizations], Summary],
        samples: int,
        times: ArrayLike = (),
        *,
        seed: Seed = 0,
        workers: int | None = None,
        client: Any = None,
        **simulate: Any,
    ) -> Iterator[Summary]:
        """Whatever `summarise` makes of each chunk, in order. The other arguments are those of `observe`.

        Nothing is kept, so `sum(ensemble.stream(count, samples))` takes the same memory for any number of samples.
        """
        if not callable(summarise):
            raise ValueError(f"summarise is {summarise!r:.60}; give a function of Realizations")
        return Chunks(self, summarise, samples, times, seed, simulate).summaries(Runner(workers, client).map)


def _check_diagonals(diagonals: int) -> None:
    if whole_number(diagonals, "diagonals", 1) % 2 == 0:
        raise ValueError(f"diagonals is {diagonals}; give an odd number, as the band is centred on the main diagonal")
