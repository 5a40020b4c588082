"""The one form in which the exact algorithms see both models."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq, fmpq_mat, fmpz

from theory.algebra import Vector, column, submatrix

Support = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class System:
    """x_i' = x_i (growth_i + (matrix x)_i - m), where m is the mean fitness on the simplex and 0 off it."""

    growth: Vector
    matrix: fmpq_mat
    on_simplex: bool

    @classmethod
    def game(cls, payoff: fmpq_mat) -> "System":
        return cls([fmpq()] * payoff.nrows(), payoff, on_simplex=True)

    @property
    def species(self) -> int:
        return len(self.growth)

    @property
    def everyone(self) -> Support:
        return tuple(range(self.species))

    @cached_property
    def whole_rows(self) -> list[list[fmpz]]:
        """The matrix with the growth rates as a last column, cleared of denominators."""
        rows = [[*row, rate] for row, rate in zip(self.matrix.tolist(), self.growth, strict=True)]
        return fmpq_mat(rows).numer_denom()[0].tolist()

    def rates(self, state: Vector, support: Support, weight: int = 1) -> list[fmpq]:
        """Per-capita growth at a rest state; with weight 0, its change along a direction of rest states."""
        fitness = (self.matrix * column(state)).entries()
        if self.on_simplex:
            return [value - fitness[support[0]] for value in fitness]
        return [value + rate for value, rate in zip(fitness, self.growth, strict=True)] if weight else fitness

    def face(self, members: Sequence[int]) -> "System":
        """The system of these species alone."""
        return System([self.growth[i] for i in members], submatrix(self.matrix, members, members), self.on_simplex)

    def as_game(self) -> "System":
        """A Lotka-Volterra system as the game with the same orbits. A last strategy is absent only at infinity."""
        rows = [[*row, rate] for row, rate in zip(self.matrix.tolist(), self.growth, strict=True)]
        return System.game(fmpq_mat([*rows, [0] * (self.species + 1)]))

    def shares(self) -> "System | None":
        """The game that the species' shares follow, in a Lotka-Volterra system with one positive growth rate."""
        equal = not self.on_simplex and len(set(self.growth)) == 1 and self.growth[0] > 0
        return System.game(self.matrix) if equal else None

    def chart(self, members: Sequence[int]) -> tuple[Sequence[int], fmpq_mat]:
        """The face of `members` as a Lotka-Volterra system with the same orbits: its species and its matrix.

        On the simplex its coordinates are the ratios to the first member (Hofbauer's transformation).
        """
        if not self.on_simplex:
            return members, submatrix(self.matrix, members, members)
        others = members[1:]
        return others, submatrix(self.matrix, others, others) - submatrix(
            self.matrix, [members[0]] * len(others), others
        )
