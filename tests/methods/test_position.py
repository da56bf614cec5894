import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.methods.position import dyad, slider
from tests.helpers import calls


@pytest.mark.parametrize("sigma", [-1, 1])
def test_a_dyad_is_the_lessons_cosine_rule(sigma):
    rng = np.random.default_rng(0)
    d = rng.uniform(0.6, 6.4, 50) * np.exp(1j * rng.uniform(-4, 4, 50))
    z3, z4 = dyad(d, 3.5, 3, sigma)
    gamma = np.arccos((3.5**2 + abs(d) ** 2 - 3**2) / (2 * 3.5 * abs(d)))
    assert_allclose(z3, 3.5 * np.exp(1j * (np.angle(d) - sigma * gamma)))
    assert_allclose(abs(z4), 3)
    assert (np.sign(np.sin(np.angle(z3) - np.angle(z4))) == sigma).all()


def test_what_cannot_close_is_nan():
    with np.errstate(invalid="ignore"):
        assert np.isnan(dyad(np.array([0.4, 6.6]), 3.5, 3, 1)).all()
        assert np.isnan(slider(0, 3.1, 3, 1))


def test_a_slider_has_two_sides():
    assert_allclose(slider(1, -3, 5, np.array([-1, 1])), [-3, 5])


def test_the_analyses_run_these_functions():
    four_bar, engine = kl.catalog.four_bar(), kl.catalog.slider_crank()
    assert "position.dyad" in calls(lambda: kl.move(four_bar, [1, 2]))
    assert "position.dyad" in calls(lambda: kl.place(four_bar, [1, 2]))
    assert "position.dyad" in calls(lambda: kl.assemblies(four_bar))
    assert "position.slider" in calls(lambda: kl.move(engine, [1, 2]))
