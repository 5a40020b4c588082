"""The paper's measures of a community (eqs. 5 to 8), in time proportional to its links."""

from typing import NamedTuple

import numpy as np

from numerics.arguments import Floats
from numerics.compiling import compiled
from numerics.evolution.community import Community, ranked


class Census(NamedTuple):
    """One value for each census. A ratio is NaN where there is nothing to divide by, such as symmetry without links."""

    speciation: Floats
    size: Floats
    total_concentration: Floats
    connectivity: Floats
    symmetry: Floats
    """Eq. 5."""
    mean_fitness: Floats
    """Eq. 6, not divided by the pressure."""
    asi: Floats
    """Eq. 8: the squares of the couplings among species, over those within species."""
    mapped_symmetry: Floats
    """Of the Lotka-Volterra matrix of eq. 7."""
    mapped_asi: Floats


@compiled
def take_census(community: Community, speciation: int) -> tuple[float, ...]:
    """The fields of `Census`.

    Eq. 7 subtracts a shift from each column, which fills the matrix. Its sums follow from those of rows and columns.
    """
    x, living = community.concentrations, ranked(community)[0]
    size, total = float(len(living)), x.sum()
    links, squares, products, row_sums, column_sums, weighted_columns = _sums_over_links(community)
    fitness = diagonal = mapped_diagonal = shifts = 0.0
    mapped_squares, mapped_products = squares, products
    for i in living:
        pressure = community.pressures[i]
        shift = (weighted_columns[i] - pressure * x[i]) / total
        fitness += shift * x[i] / total
        diagonal += pressure**2
        mapped_diagonal += (pressure + shift) ** 2
        mapped_squares += shift * ((size - 1) * shift - 2 * column_sums[i])
        mapped_products += 2 * shift * (shifts - row_sums[i])
        shifts += shift
    # Eq. 5, with its square multiplied out, is the ratio of the products to the squares.
    return (
        float(speciation), size, total, links / (size * (size - 1)), products / squares, fitness,
        squares / diagonal, mapped_products / mapped_squares, mapped_squares / mapped_diagonal,
    )  # fmt: skip


@compiled
def _sums_over_links(community: Community) -> tuple[float, float, float, Floats, Floats, Floats]:
    """Off the diagonal: the sums of 1, J_ij² and J_ij J_ji; of each row; of each column, plain and weighted by x."""
    used, _, x, _, rows, partners, received, given = community
    row_sums, column_sums, weighted = np.zeros(len(x)), np.zeros(len(x)), np.zeros(len(x))
    links = squares = products = 0.0
    for i in range(used[0]):
        for link in range(rows[i], rows[i + 1]):
            j, ij, ji = partners[link], received[link], given[link]
            if x[i] > 0 and x[j] > 0:
                links, squares, products = links + 2, squares + ij**2 + ji**2, products + 2 * ij * ji
                row_sums[i], row_sums[j] = row_sums[i] + ij, row_sums[j] + ji
                column_sums[i], column_sums[j] = column_sums[i] + ji, column_sums[j] + ij
                weighted[i], weighted[j] = weighted[i] + ji * x[j], weighted[j] + ij * x[i]
    return links, squares, products, row_sums, column_sums, weighted
