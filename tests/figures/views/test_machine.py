"""How a parallel mechanism is drawn: its labels, its base, and its animation."""

import re

import numpy as np
import pytest
from PIL import Image

import kinlib as kl
from kinlib import catalog, figures
from kinlib.figures.marks import Pen, Stroke, Text
from kinlib.figures.style import SHADOW
from kinlib.figures.views.machine import LIMB_COLOURS, Machine
from kinlib.figures.views.scene import Scene, room
from tests.figures.driving import assert_in_view, assert_legible, picture, tell
from tests.helpers import reference

ROBOTS = [
    "planar_3rrr",
    "agile_eye",
    "tripteron",
    "schoenflies_4rppr",
    "five_dof_3r_crr",
    "hexapod",
    "delta",
    "stewart",
    "three_rps",
]


@pytest.mark.parametrize("name", ROBOTS)
def test_each_driven_joint_is_named_as_its_slider_is(name):
    mechanism = getattr(catalog, name)()
    figure = kl.explore(mechanism)
    shapes, machine = figure.pens[0].layers(), Machine(mechanism)
    texts = [shape for shape in shapes if isinstance(shape, Text)]
    limbs = {text.colour: text.text.split(",")[0] for text in texts if "limb" in text.text}
    joints = [(text.colour, re.search("joint .*", text.text)) for text in texts]
    names = [f"{limbs[colour]}, {found[0]}" for colour, found in joints if found]
    sliders = [figure.controls[f"q{j + 1}"].label for j in range(mechanism.mobility)]
    assert sorted(names) == sorted(label.removesuffix(" (°)") for label in sliders)
    assert any(isinstance(shape, Stroke) and shape.colour == SHADOW for shape in shapes)
    assert machine.floor[0, 2] < min(places[:, 2].min() for places in machine.places)
    assert_legible(figure)
    assert_in_view(figure)


def test_a_platform_that_hangs_has_no_posts_in_its_way():
    down, turns = np.array([0, 0, -1.0]), kl.spatial.rotation([0, 0, 1], np.radians([0, 120, 240]))
    limbs = [
        [
            {"type": "R", "axis": turn[:, 1], "point": 0.6 * turn[:, 0]},
            {"type": "P", "axis": down - 0.3 * turn[:, 0]},
            {"type": "S", "point": down + 0.3 * turn[:, 0]},
        ]
        for turn in turns
    ]
    hanging = kl.spatial.ParallelMechanism(limbs, [[k, 1] for k in range(3)], down)
    assert not Machine(hanging).posts and len(Machine(catalog.hexapod()).posts) == 6
    assert_in_view(kl.explore(hanging))


@pytest.mark.slow
def test_a_spatial_motion_is_animated_without_its_unreached_rows(tmp_path):
    with pytest.warns(kl.KinlibWarning):
        motion = kl.spatial.move(catalog.tripteron(), [[0, 0, 0], [0, 9, 0], [0.05, 0.02, -0.04]])
    figures.animate(motion, tmp_path / "robot.gif")
    with Image.open(tmp_path / "robot.gif") as film:
        assert film.n_frames == 2  # two frames that were alike would have been merged
    with pytest.raises(kl.KinlibError, match="nothing to animate"):
        figures.animate(motion[1], tmp_path / "robot.gif")


def pin(axis, *point):
    return {"type": "R", "axis": axis, "point": point}


X, Y, Z = np.eye(3)
ODD = {
    "one pin at P": ([[pin(Z, 0, 0, 0)]], [[0, 0]], [0, 0, 0]),
    "three slides with no points": (
        [[{"type": "P", "axis": axis} for axis in (X, Y, Z)]],
        [[0, 0], [0, 1], [0, 2]],
        [0, 0, 1],
    ),
    "a parallelogram on a screw": (
        [
            [
                {"type": "H", "axis": X, "point": [0, 0, 0], "pitch": 0.1},
                {"type": "Pa", "axis": Y, "point": [0, 0, 0.3], "to": [0.3, 0, 1]},
            ]
        ],
        [[0, 0], [0, 1]],
        [0.3, 0.3, 1],
    ),
    "an upright four-bar": (
        [[pin(Y, 0, 0, 0), pin(Y, 0, 0, 1)], [pin(Y, 4, 0, 0), pin(Y, 3, 0, 3)]],
        [[0, 0]],
        [1.5, 0, 2],
    ),
    **{
        case["name"]: (case["limbs"], case["actuated"], case["point"])
        for case in reference("parallel")["cases"]
    },
}


@pytest.mark.parametrize("name", ODD)
@pytest.mark.slow
def test_any_mechanism_can_be_drawn_and_dragged(name):
    figure = kl.explore(kl.spatial.ParallelMechanism(*ODD[name]))
    for handle, at in dict(figure.pens[0].handles).items():
        tell(figure, drag=handle, x=at.real + 20, y=at.imag - 10)
        picture(figure)
    assert_legible(figure)
    assert_in_view(figure)


def test_a_parallelograms_rods_stay_parallel_and_keep_their_length():
    robot = catalog.delta(rod=0.6)
    machine, rods = Machine(robot), []
    scene = Scene(Pen(room((0, 0, 400, 400))), {"azimuth": 0, "elevation": 0}, [0, 0, 0], 1)
    scene.tube = lambda points, colour, width: rods.append((colour, np.diff(points, axis=0)[0]))
    machine.draw(scene, kl.spatial.move(robot, [[0.5, -0.3, 0.1]]))
    for own in LIMB_COLOURS[:3]:
        _, first, second = (along for colour, along in rods if colour == own)  # after the arm
        assert first == pytest.approx(second) and np.linalg.norm(first) == pytest.approx(0.6)
