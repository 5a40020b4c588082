import numpy as np
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import block_diag
from scipy.optimize import linprog

from theory.algebra.diagonal_scaling import stabilising_weights
from theory.algebra.inequalities import positive_weights
from theory.algebra.spectra import spectrum


@given(st.lists(st.tuples(st.integers(-2, 1), st.integers(0, 2)), min_size=1, max_size=4))
def test_the_spectrum_of_a_matrix_with_known_eigenvalues(eigenvalues):
    blocks = block_diag(*([[a, b], [-b, a]] if b else [[a]] for a, b in eigenvalues))
    mixing = fmpq_mat.hilbert(*blocks.shape)
    found = spectrum(mixing * fmpq_mat(blocks.tolist()) * mixing.inv())
    assert found.grows == any(a > 0 for a, _ in eigenvalues)
    if not found.grows:
        assert found.zeros == eigenvalues.count((0, 0))
        assert found.oscillates == any(a == 0 and b for a, b in eigenvalues)


def test_a_real_part_far_below_the_ball_precision_keeps_its_sign():
    for sign in (1, -1):
        found = spectrum(fmpq_mat([[1 + fmpq(sign, 10**500), 2], [-1, -1]]))
        assert (found.grows, found.decays) == (sign > 0, sign < 0)


@given(st.lists(st.lists(st.integers(-3, 3), min_size=3, max_size=3), min_size=1, max_size=6))
def test_positive_weights_are_found_whenever_there_are_any(rows):
    exist = linprog([1, 1, 1], -np.array(rows), -np.ones(len(rows)), bounds=(1, None)).success
    assert (positive_weights([[fmpq(entry) for entry in row] for row in rows], 3) is not None) == exist


def test_stabilising_weights_are_found_where_equal_ones_fail():
    chain = [[-1, 0, 0], [100, -1, 0], [-7, 100, -1]]
    scaled = np.diag([int(w.p) / int(w.q) for w in stabilising_weights(fmpq_mat(chain))]) @ chain
    assert np.linalg.eigvalsh(scaled + scaled.T).max() < 0
    assert stabilising_weights(fmpq_mat([[-1, -3, 0], [0, -1, -3], [-3, 0, -1]])) is None
