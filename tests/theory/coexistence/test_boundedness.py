import pytest
from flint import fmpq, fmpq_mat

from theory.coexistence.boundedness import is_proved_bounded
from theory.system import System


@pytest.mark.parametrize(("growth", "own", "is_bounded"), [(-1, 0, True), (1, 0, False), (-1, 1, False)])
def test_a_predator_with_no_limit_of_its_own_is_bounded_if_it_starves_alone(growth, own, is_bounded):
    system = System([fmpq(1), fmpq(growth)], fmpq_mat([[-1, -1], [1, own]]), on_simplex=False)
    assert is_proved_bounded(system) is is_bounded
