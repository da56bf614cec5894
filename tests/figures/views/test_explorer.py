"""`kl.explore`: every control, on awkward mechanisms, and at their limits."""

import re

import numpy as np
import pytest

import kinlib as kl
from kinlib import catalog, figures
from tests.figures.driving import drive, picture, tell
from tests.helpers import random_mechanism, reference

CASES = reference("motions")["cases"] + reference("pairs")["cases"]


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_explorer_on_awkward_mechanisms(case):
    mechanism = kl.Mechanism.from_dict(case["mechanism"])
    plot = list(mechanism.links)[-1] if mechanism.mobility == 1 else None
    drive(kl.explore(mechanism, plot=plot), stops=5)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_the_explorer_on_random_mechanisms(seed):
    figure = kl.explore(random_mechanism(seed))
    for widget in figure.widgets.values():
        for widget.value in np.linspace(widget.min, widget.max, 5):  # noqa: B020
            picture(figure)
    figure.press("Drawn pose")
    assert "Out of reach" not in figure.caption


@pytest.mark.slow
def test_the_explorer_with_a_map_and_with_a_structure():
    drive(kl.explore(catalog.five_bar(), plot="link3", trace=["A3"]), stops=5)
    truss = catalog.four_bar().to_dict()
    truss["links"]["brace"], truss["inputs"] = ["A", "Q"], []
    assert "structure" in kl.explore(kl.Mechanism.from_dict(truss)).caption


@pytest.mark.parametrize("build", [figures.five_bar_robot, lambda: kl.explore(catalog.five_bar())])
def test_a_dragged_joint_lands_under_the_pointer(build):
    figure = build()
    x, y = next(handle[1:] for handle in figure.canvas.frame["handles"] if handle[0] == "A3")
    tell(figure, drag="A3", x=x - 25, y=y + 15)
    assert ["A3", pytest.approx(x - 25), pytest.approx(y + 15)] in figure.canvas.frame["handles"]


def test_a_pose_that_cannot_close_is_explained():
    robot, explorer = figures.five_bar_robot(), kl.explore(catalog.five_bar())
    robot.press("Elbows too far apart")
    explorer.set(q1=160, q2=20)
    assert "circles do not meet" in robot.caption and "input limit" in explorer.caption


def test_a_jump_of_a_slider_meets_the_limit_on_its_own_side():
    robot, shown = catalog.five_bar(2, 1, 1.9, 0.3, 1, angles=(np.pi / 2, np.pi / 2)), []
    for end in (-180, 180):
        figure = kl.explore(robot)
        figure.set(q2=end)
        shown.append(float(re.search("limit at .*link5 = (.*?)°", figure.caption)[1]))
    elbows_apart = np.abs(2 + np.exp(1j * np.radians(shown)) - 1j)
    assert elbows_apart == pytest.approx([1.9 + 0.3, 1.9 - 0.3], abs=2e-3)


@pytest.mark.parametrize("scale", [1, 1000])
def test_a_drag_says_so_when_a_limit_stops_it_and_only_then(scale):
    figure = kl.explore(catalog.four_bar(*scale * np.array([4, 3, 2, 2.5]), angle=1))
    limit = np.arccos((4**2 + 3**2 - 4.5**2) / (2 * 4 * 3))  # the coupler and rocker in line
    for angle, stopped in [(limit - 0.01, False), (limit + 0.4, True), (1, False)]:
        pixel = complex(figure.pens[0].panel.to_pixels(3 * scale * np.exp(1j * angle)))
        tell(figure, drag="A", x=pixel.real, y=pixel.imag)
        assert ("input limit" in figure.caption) == stopped
        assert np.radians(figure.values["q1"]) == pytest.approx(min(angle, limit), abs=1e-3)


def test_a_drag_with_two_inputs_names_the_limit():
    figure = kl.explore(catalog.five_bar())
    pixel = complex(figure.pens[0].panel.to_pixels(1.34 + 1.29 * np.exp(-0.2j)))
    figure.set(q1=140)
    tell(figure, drag="A4", x=pixel.real, y=pixel.imag)
    assert "input limit" in figure.caption


def test_the_explorers_marker_stays_on_its_curve_after_a_whole_turn():
    figure = kl.explore(catalog.four_bar(1, 3, 3.5, 3), plot="rocker")  # a drag-link
    for angle in (360, 90, 180, 270, 359, 10):
        figure.set(q1=angle)
        assert figure.pens[1].handles, angle
