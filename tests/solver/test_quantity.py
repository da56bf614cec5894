import numpy as np
import pytest
from matplotlib.figure import Figure

import kinlib as kl

TURN = np.linspace(0, 6, 5)


@pytest.mark.parametrize(
    "use",
    [
        np.degrees,
        np.max,
        np.real,
        float,
        max,
        lambda angle: TURN - angle,
        lambda angle: np.column_stack([TURN, angle]),
        lambda angle: np.asarray(angle, dtype=float),
        lambda angle: Figure().subplots().plot(TURN, angle),
        lambda angle: Figure().subplots().scatter(TURN, angle),
    ],
)
def test_a_forgotten_value_is_named(use):
    with pytest.raises(kl.KinlibError, match=r"Choose its \.value"):
        use(kl.move(kl.catalog.four_bar(), TURN).angle("rocker"))


def test_quantities_can_still_be_kept_in_an_array():
    motion = kl.move(kl.catalog.four_bar(), TURN)
    both = [motion.angle("rocker"), motion.point("B")]
    assert np.array(both).tolist() == np.array(both, dtype=object).tolist() == both


def test_an_exercise_that_returns_a_quantity_is_told_so():
    angle = kl.move(kl.catalog.four_bar(), TURN).angle("rocker")
    assert "this is a Quantity. Choose" in kl.exercises.check("1.1", lambda *_: angle).message


def test_an_arrays_attribute_is_met_with_the_same_advice():
    with pytest.raises(AttributeError, match=r"Choose its \.value.*\.imag"):
        _ = kl.move(kl.catalog.four_bar(), [1]).point("B").imag
