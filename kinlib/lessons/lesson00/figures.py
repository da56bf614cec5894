"""Lesson 00: a walking leg and a five-bar to drag."""

from __future__ import annotations

import numpy as np

from kinlib import catalog
from kinlib.figures.controls import angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, span, stage
from kinlib.figures.style import GREY, INK, RED, WIDTH, number
from kinlib.figures.views.linkage import draw_linkage, extent
from kinlib.lessons import shared
from kinlib.planar.inverse import inverse
from kinlib.planar.placing import place


def walking_leg() -> LiveFigure:
    """Jansen's leg with the path of its foot, beside the foot's height and speed.

    Returns
    -------
    LiveFigure
        Its control is `crank`, its angle in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.walking_leg()
    >>> figure.press("Foot fastest")
    >>> print(figure.caption.splitlines()[0])
    The foot is 19.4 above its lowest point, and moves 53.6 per radian of the crank (the arrow).
    """
    leg, degrees = catalog.jansen_leg(), np.arange(361)
    cycle = place(leg, np.radians(degrees))
    foot = cycle.point("F")
    floor = foot.value.imag.min()
    height, speed = foot.value.imag - floor, np.abs(foot.vcv[:, 0])

    def draw(values: Values, pen: Pen, upper: Pen, lower: Pen) -> str:
        angle = values["crank"]
        pose = place(leg, [np.radians(angle)])
        now = pose.point("F")
        pen.ground(complex(-100, floor - 1.5), complex(20, floor - 1.5))
        pen.circle(0, 15, GREY)
        pen.line(foot.value[::3], RED, 1.4)
        for z in foot.value[:360:15]:
            pen.dot(z, RED, 3)
        draw_linkage(pen, pose, handles=["A", "F"])
        pen.arrow(now.value[0], 0.7 * now.vcv[0, 0], INK)
        readings = now.value[0].imag - floor, abs(now.vcv[0, 0])
        for panel, y in zip((upper, lower), readings, strict=True):
            panel.dot(complex(angle, y), RED, 5)
        return (
            f"The foot is {number(readings[0], 1)} above its lowest point, and moves "
            f"{number(readings[1], 1)} per radian of the crank (the arrow).\n"
            "The dots on its path are 15° of crank rotation apart."
        )

    def drag(values: Values, handle: str, at: complex) -> Values:
        start = place(leg, [np.radians(values["crank"])])
        return {
            "crank": np.degrees(inverse(leg, handle, at, start=start, nearest=True).inputs[0, 0])
        }

    return LiveFigure(
        alt="Jansen's walking leg. Its foot traces a loop with a long flat bottom; two charts show "
        "the foot's height and speed against the crank angle.",
        height=440,
        controls={"crank": angle_slider("crank", 20)},
        panels=[
            stage((0, 0, 470, 440), extent(cycle), margin=28),
            chart(
                (540, 30, 280, 160),
                (0, 360),
                span(height),
                "",
                "foot height",
                curves=[(degrees, height, RED)],
            ),
            chart(
                (540, 215, 280, 160),
                (0, 360),
                (0, span(speed)[1]),
                "crank (°)",
                "foot speed, per radian",
                curves=[(degrees, speed, RED)],
            ),
        ],
        draw=draw,
        buttons={
            "Foot lowest": {"crank": height.argmin()},
            "Foot highest": {"crank": height.argmax()},
            "Foot fastest": {"crank": speed.argmax()},
        },
        drag=drag,
        play=turning("crank"),
    )


def five_bar_robot() -> LiveFigure:
    """A five-bar that draws with its tip.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.five_bar_robot()
    >>> figure.press("Elbows too far apart")
    >>> print(figure.caption)
    No pose: the two circles do not meet. Their centres are 3.493 apart, and links 3 and 4 reach no
    farther than 2.88.
    """
    trail: list[complex] = []

    def draw(values: Values, pen: Pen) -> str:
        pose = shared.framed_pose(pen, values)
        tip = pose.point("A3").value[0]
        if trail and abs(tip - trail[-1]) > 0.4:
            trail.append(complex(np.nan))  # a jump leaves no line
        trail[:] = [*trail[-300:], tip]
        pen.line(trail, RED, 1.8)
        return shared.draw_five_bar(pen, pose) or (
            f"The motors are at θ₂ = {number(values['theta2'], 1)}° and θ₅ = "
            f"{number(values['theta5'], 1)}°, which puts the pen A₃ at "
            f"({number(tip.real)}, {number(tip.imag)})."
        )

    def jump(to: Values) -> Values:
        trail.clear()
        return to

    def circle(values: Values, seconds: float) -> Values:
        """Steer the pen along a circle."""
        tip, centre = shared.five_bar_pose(values).point("A3").value[0], 0.65 + 1.75j
        if not abs(tip - centre) < 0.6:
            return jump({"theta2": 115, "theta5": 57})
        ahead = centre + 0.3 * np.exp(1j * (np.angle(tip - centre) + 1.5 * seconds))
        return shared.drag_five_bar(values, "A3", ahead)

    return LiveFigure(
        alt="A five-bar linkage: two motors on the ground carry two arms that meet at a pen.",
        height=400,
        controls=shared.five_bar_controls(),
        panels=[shared.five_bar_stage((0, 0, WIDTH, 400))],
        draw=draw,
        buttons={
            "Start again": lambda _: jump({"theta2": 115, "theta5": 57}),
            "Links 3 and 4 nearly in line": lambda _: jump(shared.stretched(0.01)),
            "Elbows too far apart": lambda _: jump({"theta2": 160, "theta5": 20}),
        },
        drag=shared.drag_five_bar,
        play=circle,
    )
