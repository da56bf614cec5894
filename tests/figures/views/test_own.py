"""`figures.interact`, against closed forms."""

import re

import numpy as np
import pytest

import kinlib as kl
from kinlib import catalog, figures
from tests.figures.driving import drive, tell


def four_bar(crank=1.5, coupler=3.5):
    return catalog.four_bar(4, crank, coupler, 3, tracer=(2, 1)), "rocker"


def readings(figure):
    return [float(x.replace("−", "-")) for x in re.findall(r"= ([−\d.]+)", figure.caption)]


@pytest.mark.parametrize(("crank", "angle"), [(1, 0), (2, 250), (3, 100), (3, 300), (2.9, 359)])
@pytest.mark.slow
def test_the_rocker_follows_the_cosine_rule(crank, angle):
    figure = figures.interact(four_bar, crank=(0.5, 3))
    figure.set(crank=crank, q1=angle)
    chart = figure.pens[1]
    curve = [chart.panel.to_data(z) for z in chart.shapes[0].points if z == z]
    shown = np.array([complex(angle, readings(figure)[1]), *curve])
    to_pin = crank * np.exp(1j * np.radians(shown.real)) - 4
    opening = np.arccos((abs(to_pin) ** 2 + 3**2 - 3.5**2) / (2 * 3 * abs(to_pin)))
    rocker = np.degrees(np.angle(to_pin) - opening)
    assert len(curve) > 120 and (shown.imag - rocker + 180) % 360 == pytest.approx(180, abs=0.06)


@pytest.mark.slow
def test_a_chart_of_ones_own_and_a_choice():
    def engine(rod, kind):
        speed = {"VC": lambda motion: motion.slide("stroke").vcv}
        return catalog.slider_crank({"small": 1, "large": 1.5}[kind], rod), speed

    figure = figures.interact(engine, rod=(2, 5), kind=["small", "large"])
    figure.set(q1=90, kind="large")
    assert readings(figure) == [90, -1.5]


@pytest.mark.slow
def test_limits_and_lengths_that_cannot_close_are_explained():
    figure = figures.interact(four_bar, crank=(0.5, 3, 3), coupler=(0.1, 9, 3.5))
    figure.set(q1=180)
    assert "Out of reach" in figure.caption
    assert abs(4 - 3 * np.exp(1j * np.radians(readings(figure)[0]))) == pytest.approx(6.5, abs=0.05)
    figure.canvas.playing, angles = True, []
    for _ in range(120):
        tell(figure, seconds=0.1)
        assert "Out of reach" not in figure.caption
        angles.append((figure.values["q1"] + 180) % 360 - 180)
    assert max(angles) > 125 and min(angles) < -125
    figure.set(crank=0.5, coupler=9)
    with pytest.raises(kl.KinlibError) as refusal:
        four_bar(0.5, 9)
    assert figure.caption == str(refusal.value)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("build", "size"),
    [
        (lambda size: four_bar(size), (0.5, 3)),
        (lambda size: catalog.four_bar(4000, size, 3500, 3000), (500, 2000)),
        (lambda size: (catalog.five_bar(size), ["link3", "link4"]), (1, 1.5)),
        (lambda size: (catalog.disc_cam(roller=size), "lift"), (0.2, 0.6)),
    ],
)
def test_every_control_works(build, size):
    drive(figures.interact(build, size=size, buttons={"Small": {"size": size[0]}}), stops=4)


@pytest.mark.parametrize(
    ("build", "sliders", "message"),
    [
        (catalog.four_bar(), {}, "takes a function"),
        (four_bar, {"crnk": (1, 2)}, "crnk"),
        (four_bar, {"crank": (2, 1)}, "low, high"),
        (four_bar, {"crank": (1, 2, 0.1)}, "must start between"),
        (lambda: None, {}, "not NoneType"),
        (lambda q1: catalog.four_bar(), {"q1": (1, 2)}, "Rename"),
        (lambda: (catalog.four_bar(), "rokker"), {}, "Did you mean"),
        (lambda: (catalog.four_bar(), {"B": lambda m: m.point("B")}), {}, "one real number"),
    ],
)
def test_refusals(build, sliders, message):
    with pytest.raises(kl.KinlibError, match=message):
        figures.interact(build, **sliders)
