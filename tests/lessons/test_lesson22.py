"""The closed forms behind lesson 22's figures, against the general analysis."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kinlib as kl
from kinlib.figures.views.machine import joint_points
from kinlib.lessons.lesson22.geometry import delta_margins


def test_the_deltas_margins():
    p = np.array([0.2, -0.15, -0.6])
    _, elbows, _, wrists = joint_points(kl.spatial.inverse(kl.catalog.delta(), p)).swapaxes(0, 1)
    spare, rods = delta_margins(*p)
    assert spare > 0
    assert_allclose(rods, np.linalg.det((wrists - elbows) / 0.6))
    spare, rods = delta_margins(0, 0, -np.sqrt(0.85**2 - 0.15**2) + np.array([1e-6, -1e-6]))
    assert spare[0] > 0 > spare[1] and np.isnan(rods).tolist() == [False, True]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "step"),
    [
        ("delta_workspace", {"y": 0.01}),
        ("parasitic_motion", {"towards": 2}),
        ("leg_forces", {"yaw": 2}),
    ],
)
def test_a_short_step_agrees_with_the_closed_form_and_needs_no_steering(name, step, monkeypatch):
    figure = getattr(kl.figures, name)()
    before = figure.caption
    monkeypatch.setattr(kl.spatial, "inverse", lambda *_, **__: pytest.fail("It had to steer."))
    figure.set(**step)
    assert figure.caption != before and "last pose" not in figure.caption


@pytest.mark.slow
def test_a_jump_past_the_singularity_shows_the_last_tilt_short_of_it():
    figure = kl.figures.parasitic_motion()
    figure.set(tilt=0)
    figure.set(tilt=45)
    assert "a tilt of 44°" in figure.caption
    assert f"P is {100 * (1 - np.cos(np.radians(44))):.1f} mm" in figure.caption
    normal = ([0, 0, 1], [1, 0, 1])
    with pytest.raises(kl.KinlibError, match="singular"):
        kl.spatial.inverse(kl.catalog.three_rps(), [np.nan, np.nan, 0.42], pointing=normal)
