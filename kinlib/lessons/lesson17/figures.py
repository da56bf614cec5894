"""Lesson 17: a robot's torques as it draws a circle, and an engine that coasts."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PAPER,
    PURPLE,
    RED,
    WIDTH,
    number,
)
from kinlib.figures.views.linkage import draw_linkage, extent, travel
from kinlib.lessons.shared import LINK_NUMBERS, direction, pair
from kinlib.planar.dynamics import dynamics
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.placing import place

ROBOT = catalog.drawing_robot()
RADIUS, RATING = 0.06, 3.0  # of the circle in metres, and of the motors in newton metres
LAP = np.arange(0, 361, 2.0)  # degrees round the circle


class _Torques(NamedTuple):
    """At one lap a second. Each has a row for each pose and a column for each motor."""

    inputs: Array
    inertial: Array
    velocity: Array
    gravity: Array

    def terms(self, seconds: float) -> tuple[Array, Array, Array]:
        return self.inertial / seconds**2, self.velocity / seconds**2, self.gravity


def _upper_arms(pen: Array) -> Array:
    """The vectors z2 and z5 that put the pen at these places, with the elbows outwards."""
    d = pen[..., None] - np.array([-0.09, 0.09])
    opening = np.arccos((0.25**2 + abs(d) ** 2 - 0.3**2) / (2 * 0.25 * abs(d)))
    return 0.25 * d / abs(d) * np.exp(1j * opening * [1, -1])


@lru_cache(maxsize=8)
def _torques(height: float, degrees: float | None = None) -> _Torques:
    """For a circle whose centre is so many millimetres high: all round it, or at one place."""
    spoke = RADIUS * np.exp(1j * np.radians(LAP if degrees is None else [degrees]))
    inputs = np.angle(_upper_arms(1e-3j * height + spoke))
    motion = place(ROBOT, inputs)
    pen, terms = motion.point("A3"), dynamics(motion, gravity=(0, -9.81))

    def solve(z: Array) -> Array:
        matrix = np.stack([pen.vcv.real, pen.vcv.imag], axis=1)
        return np.linalg.solve(matrix, np.stack([z.real, z.imag], axis=1)[..., None])[..., 0]

    qd = solve(2j * np.pi * spoke)
    qdd = solve(-4 * np.pi**2 * spoke - pen.acceleration(qd, [0, 0]))
    inertial = (terms.inertia @ qdd[..., None])[..., 0]
    return _Torques(inputs, inertial, terms.velocity_terms(qd), terms.gravity_torques)


@lru_cache(maxsize=1)
def _singular_curve() -> Array:
    """Where the pen is when the forearms are stretched in line."""
    x, y = np.linspace(-0.12, 0.12, 80), np.linspace(0.03, 0.16, 60)
    pens = x + 1j * y[:, None]
    with np.errstate(invalid="ignore"):
        forearms = pens[..., None] - (np.array([-0.09, 0.09]) + _upper_arms(pens))
    sines = (forearms[..., 0].conj() * forearms[..., 1]).imag
    return max(
        (np.asarray(xy) @ [1, 1j] for xy in contour_generator(x, y, sines).lines(0)), key=np.size
    )


def _controls() -> dict[str, Slider | Choice]:
    return {
        "phase": angle_slider("round the circle", 60),
        "height": Slider("centre height (mm)", 197, 480, 360, step=1),
        "seconds": Slider("lap time (s)", 0.25, 3, 1, step=0.05),
    }


def _robot_panels(label: str, key: dict[str, str]) -> list[Panel]:
    """The key gives each curve's colour. It is above the chart, as the curves can go anywhere."""

    def paint(axes: Axes) -> None:
        axes.axhline(0, color=GREY, linewidth=0.8)
        for name, colour in key.items():
            axes.plot([], [], "--" if name == "gravity" else "-", color=colour, label=name)
        spacing = {"handlelength": 1.5, "handletextpad": 0.4, "columnspacing": 1, "borderpad": 0}
        axes.legend(
            loc="lower right", bbox_to_anchor=(1.02, 1), ncols=len(key), frameon=False, **spacing
        )

    return [
        stage((0, 0, 420, 390), [-0.34 - 0.02j, 0.34 + 0.54j], margin=30),
        chart((486, 32, 336, 306), (0, 360), (-8, 8), "round the circle (°)", label, paint=paint),
    ]


def _draw_robot(values: Values, pen: Pen) -> _Torques:
    now, centre = _torques(values["height"], values["phase"]), 1e-3j * values["height"]
    pen.line(_singular_curve(), RED, 2, dashed=True)
    pen.legend(("forearms in line", RED), dashed=("forearms in line",))
    pen.circle(centre, RADIUS, INK, dashed=False)
    pen.arrow(0.33 + 0.5j, -0.07j, GREY, "g")
    draw_linkage(
        pen, place(ROBOT, now.inputs), names=LINK_NUMBERS, handles=["A3"], label_points=False
    )
    pen.handle("the circle's centre", centre)
    return now


def _mark(graph: Pen, phase: float, torque: float, colour: str) -> None:
    """A dot on the curve; or, if that is off the chart, an arrow towards it."""
    if abs(torque) < graph.panel.y[1]:
        graph.dot(complex(phase, torque), colour, 5)
    else:
        way = 1j * np.sign(torque) * graph.panel.y[1]
        graph.arrow(phase + 0.8 * way, 0.19 * way, colour)
        graph.label(phase + 0.72 * way, number(torque, 1), colour=colour)


def _drag(values: Values, handle: str, at: complex) -> Values:
    if handle == "A3":
        return {"phase": direction(at - 1e-3j * values["height"])}
    return {"height": 1000 * at.imag}


def _lap(values: Values, seconds: float) -> Values:
    return {"phase": values["phase"] + 360 * seconds / values["seconds"] / 4}  # in slow motion


def circle_torques() -> LiveFigure:
    """The robot draws a circle, beside the torques that its two motors must supply.

    Returns
    -------
    LiveFigure
        Its controls are `phase`, the degrees round the circle; `height`, that of its centre in
        millimetres; and `seconds`, the time of a lap.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.circle_torques()
    >>> figure.press("Low and slow")
    >>> print(figure.caption)
    The motors' torques are now (−15.31, 15.31) N m. The greatest in a lap is 15.3 N m, beyond
    their rating of 3 N m (the grey band). Play runs at a quarter of the true speed.
    """

    def draw(values: Values, pen: Pen, graph: Pen) -> str:
        (now,) = np.sum(_draw_robot(values, pen).terms(values["seconds"]), axis=0)
        lap = np.sum(_torques(values["height"]).terms(values["seconds"]), axis=0)
        graph.area(np.array([0, 360, 360, 0]) + 1j * RATING * np.array([1, 1, -1, -1]), GREY, 0.1)
        for k, colour in enumerate((BLUE, PURPLE)):
            graph.line(LAP + 1j * lap[:, k], colour, 2.2)
            _mark(graph, values["phase"], now[k], colour)
        peak = np.abs(lap).max()
        return (
            f"The motors' torques are now {pair(now)} N m. The greatest in a lap is "
            f"{number(peak, 1)} N m, {'within' if peak <= RATING else 'beyond'} their rating of "
            f"{RATING:g} N m (the grey band). Play runs at a quarter of the true speed."
        )

    return LiveFigure(
        alt="A five-bar robot drawing a circle on an upright board, above a curve of singular "
        "poses. A chart shows its two motor torques through one lap, against their rating.",
        height=390,
        controls=_controls(),
        panels=_robot_panels("torque (N m)", {"motor 2": BLUE, "motor 5": PURPLE}),
        draw=draw,
        buttons={
            "High and steady": {"height": 360, "seconds": 1},
            "Twice as fast": {"height": 360, "seconds": 0.5},
            "Low and slow": {"height": 200, "seconds": 3, "phase": 270},
        },
        drag=_drag,
        play=_lap,
    )


def torque_terms() -> LiveFigure:
    """Motor 2's torque, as the sum of its three terms.

    Returns
    -------
    LiveFigure
        Its controls are `phase`, the degrees round the circle; `height`, that of its centre in
        millimetres; and `seconds`, the time of a lap.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.torque_terms()
    >>> figure.press("Near the singularity")
    >>> print(figure.caption)
    Motor 2's terms are now: inertia 3.46, velocity −5.20, gravity −4.49. Their sum is −6.23 N m.
    """
    key = {"inertia": ORANGE, "velocity": GREEN, "gravity": GREY}

    def draw(values: Values, pen: Pen, graph: Pen) -> str:
        now = [term[0, 0] for term in _draw_robot(values, pen).terms(values["seconds"])]
        lap = [term[:, 0] for term in _torques(values["height"]).terms(values["seconds"])]
        for curve, (name, colour) in zip(lap, key.items(), strict=True):
            graph.line(LAP + 1j * curve, colour, 1.8, dashed=name == "gravity")
        graph.line(LAP + 1j * np.sum(lap, axis=0), BLUE, 3)
        _mark(graph, values["phase"], sum(now), BLUE)
        parts = ", ".join(f"{n} {number(x)}" for n, x in zip(key, now, strict=True))
        return f"Motor 2's terms are now: {parts}. Their sum is {number(sum(now))} N m."

    return LiveFigure(
        alt="The same robot, beside a chart of one motor's torque split into its inertia, "
        "velocity and gravity terms.",
        height=390,
        controls=_controls(),
        panels=_robot_panels("motor 2's torque (N m)", key | {"their sum": BLUE}),
        draw=draw,
        buttons={
            "Slow": {"height": 360, "seconds": 3},
            "Fast": {"height": 360, "seconds": 0.3},
            "Near the singularity": {"height": 215, "seconds": 0.5, "phase": 270},
        },
        drag=_drag,
        play=_lap,
    )


def coasting_engine() -> LiveFigure:
    """A slider-crank with a heavy piston and no torque, beside its inertia and its speed.

    Returns
    -------
    LiveFigure
        Its controls are `crank`, its angle in degrees; and `flywheel`, its moment of inertia.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.coasting_engine()
    >>> figure.press("Dead centre")
    >>> print(figure.caption.splitlines()[0])
    The crank feels an inertia of 0.30. Its speed is 1.00 of that at a dead centre, and never less
    than 0.46.
    """
    piston = {"block": {"mass": 1, "centre": "B"}}
    engine = Mechanism.from_dict(catalog.slider_crank(1, 3).to_dict() | {"masses": piston})
    cycle = place(engine, np.radians(LAP))
    of_piston, guides = dynamics(cycle).inertia[:, 0, 0], travel(cycle)

    def state(values: Values) -> tuple[Array, Array]:
        inertia = values["flywheel"] + of_piston
        return inertia, np.sqrt(values["flywheel"] / inertia)

    def draw(values: Values, pen: Pen, upper: Pen, lower: Pen) -> str:
        angle, rim = values["crank"], np.exp(1j * np.radians(LAP[::3]))
        inner = 1.3 - 0.3 * values["flywheel"] ** 0.5  # a heavier wheel has a thicker rim
        spokes = np.exp(1j * np.radians(angle + np.arange(0, 360, 60)))
        pen.line(np.outer(spokes, [0, inner, np.nan]), FAINT, 5)
        pen.area([*1.3 * rim, *inner * rim[::-1]], FAINT, 1)
        for radius in (inner, 1.3):
            pen.circle(0, radius, GREY, dashed=False)
        pose = place(engine, [np.radians(angle)])
        draw_linkage(pen, pose, handles=["A"], guides=guides, label_points=False)
        inertia, speed = state(values)
        for graph, curve in ((upper, inertia), (lower, speed)):
            graph.line(LAP + 1j * curve, BLUE, 2.2)
            graph.dot(complex(angle, np.interp(angle, LAP, curve)), BLUE, 5)
        return (
            f"The crank feels an inertia of {number(np.interp(angle, LAP, inertia))}. Its speed "
            f"is {number(np.interp(angle, LAP, speed))} of that at a dead centre, and never less "
            f"than {number(speed.min())}.\nThe crank's radius and the piston's mass are both 1."
        )

    def coast(values: Values, seconds: float) -> Values:
        speed = np.interp(values["crank"], LAP, state(values)[1])
        return {"crank": values["crank"] + 240 * speed * seconds}

    return LiveFigure(
        alt="A slider-crank with a flywheel, coasting. Two charts show the inertia that the crank "
        "feels, and the crank's speed, against its angle.",
        height=340,
        controls={
            "crank": angle_slider("crank", 50),
            "flywheel": Slider("flywheel's inertia", 0.1, 4, 0.3, step=0.1),
        },
        panels=[
            stage((0, 0, 440, 340), [*extent(cycle), -1.3 - 1.3j, 4.4 + 1.3j], margin=14),
            chart((510, 16, 312, 126), (0, 360), (0, 5.5), "", "inertia B"),
            chart((510, 160, 312, 126), (0, 360), (0, 1.1), "crank (°)", "relative speed"),
        ],
        draw=draw,
        buttons={
            "Light flywheel": {"flywheel": 0.1},
            "Heavy flywheel": {"flywheel": 4},
            "Dead centre": {"crank": 180},
        },
        drag=lambda values, handle, at: {"crank": direction(at)},
        play=coast,
    )


def mass_notation() -> StillFigure:
    """The double pendulum, and the three things that are known of each body.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.mass_notation().alt)
    A double pendulum. Each link has an angle from the horizontal, and a centre of mass.
    """
    elbow, tip = np.exp(-0.75j), np.exp(-0.75j) + 1.1 * np.exp(0.5j)
    pendulum = Mechanism(
        points={"O": 0j, "A": elbow, "P": tip},
        links={"ground": ["O"], "upper": ["O", "A"], "lower": ["A", "P"]},
        inputs=["upper", "lower"],
    )
    pen = Pen(stage((0, 0, WIDTH, 330), [-0.3 + 0.15j, 1.9 - 0.95j], margin=30))
    pen.angle(0, 0, -0.75, "q₁", BLUE, radius=62)
    pen.angle(elbow, 0, 0.5, "q₂", ORANGE, radius=72)
    avoid = {"O": [1], "A": [1]}
    draw_linkage(pen, place(pendulum, [pendulum.drawn]), avoid=avoid)
    for centre, k, colour in ((0.55 * elbow, "₁", BLUE), (0.35 * elbow + 0.65 * tip, "₂", ORANGE)):
        pen.arrow(centre, -0.3j, GREY, f"weight m{k} g")
        pen.dot(centre, PAPER, 8, INK)
        quarter = 8 * pen.pixel * np.append(0, np.exp(1j * np.linspace(0, np.pi / 2, 8)))
        pen.area(centre + np.append(quarter, -quarter), INK, 1)
        pen.label(centre, f"C{k},  m{k},  I{k}", 1 + 1j if k == "₁" else -1 + 1.6j, colour)
    pen.label(0.95 + 0.1j, "OA = a,    OC₁ = c₁,    AC₂ = c₂", 1, size=15)
    alt = "A double pendulum. Each link has an angle from the horizontal, and a centre of mass."
    return StillFigure([pen], 330, alt)
