"""How clearly each system of a batch has a rest point of some kind on one support.

A margin is positive where the property surely holds, negative where it surely fails, and 0 where rounding or a tie
leaves that open. So "and" is the least of two margins, and "or" the greatest.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from numerics.arguments import Floats, Indices
from numerics.conjectures.balls import Ball, finite, inverted, solved

_ROUNDING = 1e-13
"""Of an eigenvalue computation, relative to the matrix."""


@dataclass(frozen=True, eq=False)
class Face:
    matrix: Ball
    """Of shape (batch, species, species), and for Lotka-Volterra systems the growth rates as one more column."""
    support: list[int]

    @property
    def on_simplex(self) -> bool:
        return self.matrix.centre.shape[1] == self.matrix.centre.shape[2]

    @property
    def outsiders(self) -> list[int]:
        return [i for i in range(self.matrix.centre.shape[1]) if i not in self.support]

    @cached_property
    def _effects(self) -> Ball:
        """Takes the state to every species' growth rate, in a game relative to the first resident."""
        if not self.on_simplex:
            return self.matrix[:, :, [*self.support, -1]]
        columns = self.matrix[:, :, self.support]
        return columns - columns[:, self.support[:1]]

    @cached_property
    def _state(self) -> Ball:
        """A positive multiple of the frequencies, or of the abundances and 1. It passes through infinity unharmed."""
        equations = self._effects[:, self.support[self.on_simplex :]]
        batch, _, unknowns = equations.centre.shape
        weights = np.sqrt(np.arange(unknowns) + np.pi)  # unlike equal weights, orthogonal to no natural null vector
        bordered = Ball.joined(np.concatenate, [equations, Ball.exact(np.tile(weights, (batch, 1, 1)))], 1)
        return solved(bordered, Ball.exact(np.eye(unknowns)[:, -1:]))

    @cached_property
    def feasible(self) -> Floats:
        return self._state.margin(np.abs(self._state.centre).sum(axis=1, keepdims=True)).min(axis=(1, 2))

    @cached_property
    def rates(self) -> Ball:
        return (self._effects @ self._state)[:, :, 0]

    @cached_property
    def _invasion(self) -> Floats:
        return self.rates.margin((np.abs(self._effects.centre) @ np.abs(self._state.centre))[:, :, 0])

    def invades(self, invader: int) -> Floats:
        return np.minimum(self.feasible, self._invasion[:, invader])

    @cached_property
    def uninvadable(self) -> Floats:
        return np.minimum(self.feasible, (-self._invasion[:, self.outsiders]).min(axis=1, initial=1.0))

    @cached_property
    def stable(self) -> Floats:
        return self._uninvadable_and(_decay, self._jacobian)

    @cached_property
    def ess(self) -> Floats:
        return self._uninvadable_and(_definiteness, self._form)

    def _uninvadable_and(self, test: Callable[[Ball], Floats], matrices: Callable[[Indices], Ball]) -> Floats:
        """Eigenvalues are costly, and are needed only where all else may hold."""
        margins = self.uninvadable.copy()
        if len(self.support) > self.on_simplex and (rows := np.flatnonzero(margins >= 0)).size:
            margins[rows] = np.minimum(margins[rows], test(matrices(rows)))
        return margins

    def _jacobian(self, rows: Indices) -> Ball:
        """Within the face, up to a positive factor. In a game, in the frequencies of all but the first resident."""
        state, block = self._state[rows, : len(self.support)], self.matrix[rows][:, self.support][:, :, self.support]
        if not self.on_simplex:
            return state * block
        total = Ball.exact(np.ones((1, len(self.support)))) @ state
        jacobian = state * (total * block - state.transposed @ block)
        return jacobian[:, 1:, 1:] - jacobian[:, 1:, :1]

    def _form(self, rows: Indices) -> Ball:
        size = len(self.support)
        moves = Ball.exact(np.eye(size)[:, :-1] - np.eye(size)[:, 1:])
        form = moves.transposed @ self.matrix[rows][:, self.support][:, :, self.support] @ moves
        return -(form + form.transposed)


def _decay(jacobians: Ball) -> Floats:
    """By Bauer and Fike, the true eigenvalues lie in discs around those found, as many in each cluster."""
    matrices = finite(jacobians.centre)
    values, vectors = np.linalg.eig(matrices)
    residual = np.abs(matrices @ vectors - vectors * values[:, None, :])
    error = residual + (jacobians.radius + _ROUNDING * np.abs(jacobians.centre)) @ np.abs(vectors)
    disc = (np.abs(inverted(vectors)) @ error).sum(axis=2).max(axis=1)
    return Ball(-values.real.max(axis=1), 2 * values.shape[1] * disc).margin(np.abs(values).max(axis=1))


def _definiteness(forms: Ball) -> Floats:
    values = np.linalg.eigvalsh(finite(forms.centre))
    error = (forms.radius + _ROUNDING * np.abs(forms.centre)).sum(axis=(1, 2))  # by Weyl's inequality
    return Ball(values[:, 0], error).margin(np.abs(values).max(axis=1))
