"""Lesson 03: the five-bar's velocity-coefficient vectors."""

from __future__ import annotations

from functools import cache

import numpy as np

from kinlib.arrays import Array, wrap
from kinlib.figures.controls import Choice, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREY, INK, PURPLE, RED, WIDTH, link_colour, number, subscript
from kinlib.figures.views.linkage import draw_linkage
from kinlib.figures.views.maps import contour_map, draw_contours
from kinlib.lessons import shared
from kinlib.lessons.shared import FIVE_BAR, MODES, direction, pair
from kinlib.planar.placing import grid, place

HOME = {"theta2": 115, "theta5": 57}


def one_motor_at_a_time() -> LiveFigure:
    """Where the five-bar's tip goes when either motor turns and the other is held.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.one_motor_at_a_time()
    >>> figure.press("Links 3 and 4 nearly in line")
    >>> print(figure.caption.splitlines()[0])
    Here the pen moves 3.73 per radian of θ₂, and 4.26 per radian of θ₅.
    """
    swing = np.radians(np.arange(-30, 31, 2))

    def draw(values: Values, pen: Pen) -> str:
        pose = shared.framed_pose(pen, values)
        if pose.reachable[0]:
            for axis, colour in zip(np.eye(2), (BLUE, PURPLE), strict=True):
                track = place(FIVE_BAR, pose.inputs + swing[:, None] * axis).point("A3").value
                pen.line(track, colour, 1.6)
                for z in track[::5]:
                    pen.dot(z, colour, 3.4)
        pen.legend(("only θ₂ turns", BLUE), ("only θ₅ turns", PURPLE))
        tangents = pose.point("A3").vcv[0]
        if trouble := shared.draw_five_bar(pen, pose, avoid=[*tangents, *-tangents]):
            return trouble
        first, second = np.abs(tangents)
        return (
            f"Here the pen moves {number(first)} per radian of θ₂, and {number(second)} per radian "
            "of θ₅.\nThe dots on each track are 10° of that motor apart."
        )

    return LiveFigure(
        alt="A five-bar with two short arcs crossing at its tip: the tracks that the tip follows "
        "when one motor turns and the other is held.",
        height=420,
        controls=shared.five_bar_controls(),
        panels=[stage((0, 0, WIDTH, 420), [-1.1 - 0.55j, 2.6 + 2.5j], margin=18)],
        draw=draw,
        buttons={
            "Start": HOME,
            "Left arm straight": shared.arms(65, 65),
            "Links 3 and 4 nearly in line": shared.stretched(0.02),
        },
        drag=shared.drag_five_bar,
    )


def five_bar_notation() -> StillFigure:
    """The five-bar's points, lengths and angles, and its loop of vectors.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.five_bar_notation().alt)
    The five-bar. Link 2 runs from A1 to A2, link 3 from A2 to A3, link 5 from A5 to A4 and link 4
    from A4 to A3. Each angle is measured counter-clockwise from the x axis. Beside it, the same
    links as the vectors z2 to z5, with z1 from A1 to A5.
    """
    pose = place(FIVE_BAR, [[2.0, 1.0]])
    pen, loop = (Pen(stage((x, 0, 420, 310), [-0.5 - 0.1j, 2.2 + 1.8j], 30)) for x in (0, 420))
    pen.line([0, FIVE_BAR.where("A5")], GREY, 1.2, dashed=True)
    at = draw_linkage(pen, pose, label_points=False)
    for k in "2345":
        tail, head = (at[p] for p in FIVE_BAR.links[f"link{k}"])
        colour, angle = link_colour(FIVE_BAR, f"link{k}"), float(np.angle(head - tail))
        pen.angle(tail, 0, angle, subscript(f"θ{k}"), colour, 46 if k == "3" else 32)
        pen.label((tail + head) / 2, subscript(f"a{k}"), 1j * (head - tail), colour, size=15)
        loop.arrow(tail, head - tail, colour, width=3)
        outwards = (1j if k in "23" else -1j) * (head - tail)
        loop.label((tail + head) / 2, subscript(f"z{k}"), outwards, colour, size=15, distance=6)
    pen.label(0.67, "a₁", -1j, GREY, size=15, distance=5)
    loop.arrow(0, at["A5"], GREY, width=3)
    loop.label(0.67, "z₁", -1j, GREY, size=15, distance=6)
    for name, towards in zip(at, (-1, -1, 1j, 1 - 1j, -1 + 0.8j), strict=True):
        pen.label(at[name], subscript(name), towards, distance=13)
        loop.dot(at[name])
    alt = (
        "The five-bar. Link 2 runs from A1 to A2, link 3 from A2 to A3, link 5 from A5 to A4 and "
        "link 4 from A4 to A3. Each angle is measured counter-clockwise from the x axis. Beside "
        "it, the same links as the vectors z2 to z5, with z1 from A1 to A5."
    )
    return StillFigure([pen, loop], 310, alt)


def _contour_step(link: str, mode: str, q: Array, length: float) -> Array | None:
    """The inputs a step along this link's contour; or None, if the contour ends before that."""
    start = place(FIVE_BAR, [q], flip=MODES[mode]).angle(link)
    a, b = start.vcv[0]
    if not np.hypot(a, b) > 1e-6:
        return None
    q = q + length * np.array([-b, a]) / np.hypot(a, b)
    for _ in range(5):  # Newton's method, back onto the contour
        now = place(FIVE_BAR, [q], flip=MODES[mode]).angle(link)
        miss, vcv = wrap(now.value - start.value)[0], now.vcv[0]
        if not vcv @ vcv > 0:
            break
        if abs(miss) < 1e-7:
            return q
        q = q - miss * vcv / (vcv @ vcv)
    return None


def gradient_map() -> LiveFigure:
    """The five-bar beside a contour map of one link's angle, with the VCV as its gradient.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees; `output`, the angle
        that is mapped; and `mode`, the assembly.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.gradient_map()
    >>> figure.press("Near an input limit")
    >>> print(figure.caption.splitlines()[0])
    θ₃ = 10.5° and ν₃ = (−2.19, 2.98).
    """
    outputs = {"θ₃": "link3", "θ₄": "link4"}
    degrees = np.linspace(-180, 180, 241)

    @cache
    def field(output: str, mode: str) -> Array:
        poses = grid(FIVE_BAR, np.radians(degrees), np.radians(degrees), flip=MODES[mode])
        return poses.angle(outputs[output]).value

    def panels(values: Values) -> list[Panel]:
        angle = field(values["output"], values["mode"])
        paint = contour_map(degrees, degrees, angle, is_angle=True)
        box, title = (452, 30, 372, 372), f"contours of {values['output']}, every 15°"
        return [
            stage((0, 0, 390, 450), [-1.1 - 0.8j, 2.5 + 2.45j], margin=16),
            chart(box, (-180, 180), (-180, 180), "θ₂ (°)", "θ₅ (°)", title=title, paint=paint),
        ]

    def draw(values: Values, pen: Pen, plane: Pen) -> str:
        pose, here = shared.framed_pose(pen, values), complex(values["theta2"], values["theta5"])
        angle, k = pose.angle(outputs[values["output"]]), values["output"][1]
        offset = wrap(field(values["output"], values["mode"])[::2, ::2] - angle.value[0])
        draw_contours(
            plane, degrees[::2], np.where(np.abs(offset) < 1, offset, np.nan), [0], RED, 1.8
        )
        fit = plane.fit(here, [arrow := 50 * complex(*angle.vcv[0])])
        plane.arrow(here, fit * arrow, INK, f"ν{k}", 3)
        plane.dot(here, RED, 5)
        plane.handle("the point on the map", here)
        return shared.draw_five_bar(pen, pose) or (
            f"θ{k} = {number(np.degrees(angle.value[0]), 1)}° and ν{k} = {pair(angle.vcv[0])}.\n"
            "Each point of the map is a setting of the motors; the hatched part has no pose. "
            f"The red contour is this pose's.{shared.shrunk(fit)}"
        )

    way = 1

    def along_contour(values: Values, seconds: float) -> Values:
        nonlocal way
        here = np.radians([values["theta2"], values["theta5"]])
        length = way * np.radians(25) * seconds
        there = _contour_step(outputs[values["output"]], values["mode"], here, length)
        if there is None:
            way = -way
        return {} if there is None else shared.five_bar_values(there)

    theta3 = {"output": "θ₃", "mode": "σ = −1"}
    straight = direction(1.34 + 2.74 * np.exp(1j * np.radians(155)))
    reach = abs(1.34 + 2.74 * np.exp(1j * np.radians(155)))
    opening = np.degrees(np.arccos((reach**2 + 1 - 1.43**2) / (2 * reach)))
    return LiveFigure(
        alt="The five-bar beside a contour map of link 3's angle over the two motor angles. An "
        "arrow at the current pose, the VCV, crosses the contours at right angles.",
        height=450,
        controls=shared.five_bar_controls()
        | {"output": Choice("output", list(outputs)), "mode": Choice("assembly", list(MODES))},
        panels=panels,
        draw=draw,
        buttons={
            "Start": HOME | theta3,
            "Motor 5 has no effect": {"theta2": straight + opening, "theta5": 155} | theta3,
            "Neither has any effect": {**shared.level_pose(), **theta3},
            "Near an input limit": {**shared.stretched(0.02), **theta3},
        },
        drag=shared.drag_five_bar,
        play=along_contour,
    )


def velocity_ellipse() -> LiveFigure:
    """The circle of unit motor rates, and the ellipse of tip velocities that it becomes.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees; and `heading`, the
        direction of the motor rates in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.velocity_ellipse()
    >>> figure.press("Links 3 and 4 nearly in line")
    >>> print(figure.caption.splitlines()[0])
    Motor rates (−0.71, 0.71) rad/s move the pen at speed 3.76.
    """
    circle = np.exp(1j * np.radians(np.arange(0, 361, 5)))

    def draw(values: Values, pen: Pen, plane: Pen) -> str:
        pose, rates = shared.framed_pose(pen, values), np.exp(1j * np.radians(values["heading"]))
        plane.area(circle, RED, 0.1)
        plane.line(circle, RED, 1.6)
        plane.arrow(0, rates.real, BLUE)
        plane.arrow(rates.real, 1j * rates.imag, PURPLE)
        plane.arrow(0, rates, INK, width=2.8)
        plane.handle("the motor rates", rates)
        tip, (first, second) = pose.point("A3").value[0], pose.point("A3").vcv[0]
        velocity = first * rates.real + second * rates.imag
        if trouble := shared.draw_five_bar(pen, pose, avoid=[first * rates.real, velocity]):
            return trouble
        speeds = first * circle.real + second * circle.imag
        scale = 0.5 * (fit := pen.fit(tip, 0.5 * speeds))  # the length drawn for a unit of speed
        ellipse = tip + scale * speeds
        pen.area(ellipse, RED, 0.1)
        pen.line(ellipse, RED, 1.6)
        pen.arrow(tip, scale * first * rates.real, BLUE)
        pen.arrow(tip + scale * first * rates.real, scale * second * rates.imag, PURPLE)
        pen.arrow(tip, scale * velocity, INK, width=2.8)
        matrix = [[first.real, second.real], [first.imag, second.imag]]
        most, least = np.linalg.svd(matrix, compute_uv=False)
        return (
            f"Motor rates {pair(np.array([rates.real, rates.imag]))} rad/s move the pen at speed "
            f"{number(abs(velocity))}.\nRound the circle, that speed ranges from {number(least)} "
            f"to {number(most)}: the semi-axes of the ellipse.{shared.shrunk(fit)}"
        )

    def drag(values: Values, handle: str, at: complex) -> Values:
        if handle.startswith("A"):
            return shared.drag_five_bar(values, handle, at)
        return {"heading": direction(at)}

    side = (-1.25, 1.25)
    return LiveFigure(
        alt="The five-bar with an ellipse of velocities at its tip, beside the unit circle of "
        "motor rates that produces it.",
        height=420,
        controls=shared.five_bar_controls() | {"heading": angle_slider("rate direction", 135)},
        panels=[
            stage((0, 0, 520, 420), [-1.1 - 0.9j, 2.6 + 3j], margin=14),
            chart(
                (590, 80, 234, 234),
                side,
                side,
                "rate of θ₂ (rad/s)",
                "rate of θ₅ (rad/s)",
                title="motor rates",
            ),
        ],
        draw=draw,
        buttons={
            "Start": HOME,
            "Left arm straight": shared.arms(65, 65),
            "Links 3 and 4 nearly in line": shared.stretched(0.05),
        },
        drag=drag,
        play=turning("heading"),
    )
