from numerics import Ensemble
from numerics.notes import listening


def test_a_draw_spells_the_call_that_gives_one_of_its_realizations_again():
    with listening() as heard:
        Ensemble.gaussian(3, 0.5).draw(10, seed=7, first=20)
    (draw,) = heard
    assert draw.call(4) == "Ensemble.gaussian(3, 0.5).draw(1, seed=7, first=24)"
