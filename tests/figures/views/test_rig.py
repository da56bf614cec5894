"""A spatial mechanism that follows its sliders."""

import numpy as np
import pytest

import kinlib as kl
from kinlib import catalog
from kinlib.figures.views.rig import Rig
from tests.figures.driving import tell


def test_a_jump_past_a_spatial_limit_shows_the_limit():
    rig = Rig(catalog.planar_3rrr())
    shown = rig.follow({"q1": 90})
    assert rig.trouble and 15 < np.degrees(shown.inputs[0, 0]) < 90
    with pytest.warns(kl.KinlibWarning):
        near = kl.spatial.move(rig.mechanism, shown.inputs + [[0, 0, 0], [0.01, 0, 0]])
    assert near.reachable.tolist() == [True, False]
    assert near.position[0] == pytest.approx(shown.position[0])
    assert rig.follow({"q1": 0}).position == pytest.approx(rig.drawn.position) and not rig.trouble


def pull(figure, handle, pixels):
    goal = figure.pens[0].handles[handle] + pixels
    tell(figure, drag=handle, x=goal.real, y=goal.imag)
    return goal


@pytest.mark.parametrize("name", ["tripteron", "hexapod", "spherical_3rrr", "planar_3rrr"])
def test_a_dragged_platform_follows_the_pointer(name):
    figure = kl.explore(getattr(catalog, name)())
    for step in (9 + 4j, -14 + 3j):
        goal = pull(figure, "P", step)
        assert abs(figure.pens[0].handles["P"] - goal) < 1


def test_dragging_the_edge_turns_the_platform_about_p():
    robot = catalog.hexapod()
    figure = kl.explore(robot)
    goal = pull(figure, "the platform's edge", 12 - 5j)
    assert abs(figure.pens[0].handles["the platform's edge"] - goal) < 1
    pose = kl.spatial.move(robot, [[figure.values[f"q{k}"] for k in range(1, 7)]])
    assert pose.position[0] == pytest.approx(robot.point, abs=2e-3)
    assert np.trace(pose.rotation[0]) < 2.995


def test_a_drag_far_away_stops_at_a_pose_that_can_be_reached():
    figure = kl.explore(catalog.planar_3rrr())
    start = figure.pens[0].handles["P"]
    for _ in range(3):
        pull(figure, "P", 900)
        assert "Out of reach" not in figure.caption
    assert (figure.pens[0].handles["P"] - start).real > 10
