"""Systems that several tests share."""

from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

ROCK_PAPER_SCISSORS = [[0, -1, 1], [1, 0, -1], [-1, 1, 0]]
LOSING_CYCLE = [[0, -2, 1], [1, 0, -2], [-2, 1, 0]]
ZEEMAN = [[0, 6, -4], [-3, 0, 5], [-1, 3, 0]]
NASH_SEGMENT = [[0, 1, 0, -1], [-1, 0, 1, 1], [0, -1, 0, 1], [1, -1, -1, 0]]
ZERO_SUM_RING = [[0, 1, 0, 0, -3], [-1, 0, 5, 0, 0], [0, -5, 0, 2, 0], [0, 0, -2, 0, 7], [3, 0, 0, -7, 0]]
HAWK_DOVE = [[-1, 4], [0, 2]]
SINK_BESIDE_A_CYCLE = [[0, -2, 1, -1], [1, 0, -2, -1], [-2, 1, 0, -1], [-5, -5, -5, 0]]
SOURCE_SADDLE_SINK = [[0, 3, -3], [-3, 0, 1], [-1, -2, 0]]


def circulant(first_row):
    return [first_row[-k:] + first_row[:-k] for k in range(len(first_row))]


def hypercycle(species):
    return circulant([0] * (species - 1) + [1])


def may_leonard(alpha, beta):
    return circulant([1, alpha, beta])


def hofbauer_so(shift):
    """Growth and interactions of a competitive system that rests at (1, 1, 1), with a Hopf point at a shift of 0."""
    half = Fraction(1, 2)
    competition = np.array([[2, 5, half], [half, 1, Fraction(71, 48) + shift], [1, half, 1]])
    return competition.sum(axis=1), -competition


def vano():
    """Growth and interactions of the chaotic competition of Vano, Wildenberg, Anderson, Noel and Sprott."""
    growth = np.array([1, 0.72, 1.53, 1.27])
    competition = [[1, 1.09, 1.52, 0], [0, 1, 0.44, 1.36], [2.33, 0, 1, 0.47], [1.21, 0.51, 0.35, 1]]
    return growth, -growth[:, None] * competition


@st.composite
def small_systems(draw, most_species=4):
    """(growth, matrix) in small whole numbers, where ties are common. No growth means a replicator."""
    species = draw(st.integers(1, most_species))
    row = st.lists(st.integers(-2, 2), min_size=species, max_size=species)
    return draw(st.none() | row), draw(st.lists(row, min_size=species, max_size=species))


def build(witness, growth, matrix):
    return witness.Replicator(matrix) if growth is None else witness.LotkaVolterra(growth, matrix)


def by_support(model):
    return {record.support: record for record in model.equilibria()}
