"""Lesson 10: the cubic Hessian of a parallel mechanism."""

from __future__ import annotations

import itertools

import numpy as np
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.figures.controls import Choice, Slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, span, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    WIDTH,
    number,
)
from kinlib.figures.views.machine import FLOOR, PASSIVE, joint_points
from kinlib.figures.views.matrices import COMPONENTS, draw_cells, draw_scale, sheet
from kinlib.figures.views.rig import Rig, triple
from kinlib.figures.views.scene import Scene, room
from kinlib.spatial.motion import Motion, move
from kinlib.spatial.screws import rotation

VIEW = (-52, 24)  # of the 3-R(CRR), as in lesson 08
LIMIT = 0.42  # of the bars of acceleration, in m/s²


def limb_notation() -> StillFigure:
    """Two joints of a limb: the inner one carries the outer one's axis, but not the reverse.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.limb_notation().alt)
    A two-joint arm, twice. Turning the inner joint swings both the outer joint's axis and the
    point P. Turning the outer joint swings P and leaves the inner axis where it was.
    """
    pens = []
    places = np.array([[0, 0, 0], [0, 0, 0.75], [0.9, 0, 0.75], [1.5, 0, 1.35]])
    axes = np.array([[0, 0, 1], [0, -1, 0]])
    titles = ("the inner joint turns: the outer axis moves", "the outer joint turns: only P moves")
    for k, title in enumerate(titles):
        pen = Pen(room((420 * k, 0, 420, 300)))
        scene = Scene(pen, {"azimuth": -68, "elevation": 26}, [0.7, 0, 0.62], 1.3)
        turn, hub = rotation(axes[k], 0.5), places[2 * k]
        moved = np.concatenate([places[: 2 * k + 1], (places[2 * k + 1 :] - hub) @ turn.T + hub])
        scene.tube(places[:3], BLUE)
        scene.tube(places[2:], GREEN)
        for at, axis, driven in zip(places[::2], axes, (k == 0, k == 1), strict=True):
            scene.cylinder(at, axis, RED if driven else PASSIVE, 0.07, 0.1)
        scene.shadow(-0.1 * axes[0])
        floor = np.array(
            [[-0.35, -0.5, -0.1], [1.7, -0.5, -0.1], [1.7, 0.5, -0.1], [-0.35, 0.5, -0.1]]
        )
        scene.prism(floor, -0.05 * axes[0], FLOOR, bias=-9)
        scene.paint()
        scene.line(moved[1 + k :], GREY, 2, dashed=True)
        scene.arrow(places[1], 0.45 * axes[0], BLUE, "ω inner")
        scene.arrow(places[2], 0.6 * axes[1], GREEN, "ω outer")
        if k == 0:
            scene.arrow(moved[2], 0.6 * turn @ axes[1], GREY, width=1.6)
        scene.dot(places[3])
        scene.dot(moved[3], GREY)
        scene.label(places[3], "P", towards=1j)
        pen.label(pen.panel.to_data(complex(420 * k + 210, 12)), title)
        pens.append(pen)
    alt = (
        "A two-joint arm, twice. Turning the inner joint swings both the outer joint's axis and "
        "the point P. Turning the outer joint swings P and leaves the inner axis where it was."
    )
    return StillFigure(pens, 300, alt)


def hessian_layers() -> LiveFigure:
    """The six layers of a limb's Hessian, or of the whole 3-R(CRR)'s.

    Returns
    -------
    LiveFigure
        Its controls are `q1` to `q5`, each actuator's turn from the drawn pose in degrees; `of`, a
        limb or the mechanism; and `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.hessian_layers()
    >>> figure.press("A general pose")
    >>> print(figure.caption.splitlines()[0])
    Red is positive, blue negative. Mirror entries differ by up to 0.98 in angular layers,
    and 0.00 in linear ones.
    """
    rig = Rig(catalog.five_dof_3r_crr(), swing=18)
    options = ["limb 0", "limb 1", "limb 2", "the mechanism"]

    def overlay(values: Values, pose: Motion, scene: Scene, pen: Pen) -> str:
        k = options.index(values["of"])
        layers = (pose.limb_hessian(k) if k < 3 else pose.hessian)[0]
        fulls = np.repeat(np.abs(np.nan_to_num(layers)).reshape(2, -1).max(axis=1), 3)
        for layer, (row, column) in enumerate(itertools.product(range(2), range(3))):
            corner = 1 + 5.7 * column - 1j * (1.4 + 7 * row)
            pen.label(corner + 2.5 + 0.7j, COMPONENTS[layer])
            draw_cells(pen, corner, layers[layer], fulls[layer] or 1.0)
            pen.line([corner, corner + 5 - 5j], GREY, 0.7, dashed=True)
        for row, full in enumerate(fulls[::3]):
            draw_scale(pen, 18.2 - 1j * (1.4 + 7 * row), 5, full or 1.0)
        for a in range(5):
            pen.label(0.4 - 1j * (8.9 + a), str(a), size=10)
            pen.label(0.4 - 1j * (1.9 + a), str(a), size=10)
            pen.label(1.5 + a - 14j, str(a), size=10)
        angular, linear = np.abs(layers - layers.mT).reshape(2, -1).max(axis=1)
        return (
            "Red is positive, blue negative. Mirror entries differ by up to "
            f"{number(angular)} in angular layers, and {number(linear)} in linear ones."
        )

    return rig.figure(
        "The 3-R(CRR) beside six five-by-five grids of colour, the layers of a Hessian.",
        overlay=overlay,
        panels=[sheet((456, 70, 380, 262), 21.2, 14.6)],
        controls={"of": Choice("Hessian of", options)},
        buttons={"A general pose": rig.values(np.radians([10, -8, 6, 12, -5]))},
        view=VIEW,
        gap=0,
    )


def sweep() -> LiveFigure:
    """The 3-R(CRR) with one actuator turning steadily, and the platform's accelerations.

    Returns
    -------
    LiveFigure
        Its controls are `q1`, the actuator's turn from the drawn pose in degrees; `way`, forwards
        or backwards; and `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.sweep()
    >>> figure.press("End of the sweep")
    >>> print(figure.caption.splitlines()[0])
    At a steady 1 rad/s: angular acceleration (−0.38, −0.77, 0.36), and P's
    acceleration (−0.07, −0.04, 0.00).
    """
    rig = Rig(catalog.five_dof_3r_crr(), swing=15)
    rig.sliders = {"q1": rig.sliders["q1"]}  # the other four are locked
    rates, degrees = np.eye(5)[0], np.linspace(-15, 15, 31)
    motion = move(rig.mechanism, np.outer(np.radians(degrees), rates))
    curves = motion.acceleration(rates, 0 * rates)
    colours, ways = (BLUE, ORANGE, PURPLE), {"forwards": 1, "backwards": -1}

    def overlay(values: Values, pose: Motion, scene: Scene, *charts: Pen) -> str:
        qd = ways[values["way"]] * rates
        velocity, acceleration = pose.velocity(qd)[0], pose.acceleration(qd, 0 * qd)[0]
        scene.arrow(pose.position[0], 0.35 * velocity[3:], INK, "v")
        scene.arrow(pose.position[0], 0.2 * acceleration[3:], RED, "a", 3.4)
        for pen, now in zip(charts, acceleration.reshape(2, 3), strict=True):
            for component, colour in zip(now, colours, strict=True):
                pen.dot(complex(values["q1"], component), colour, 4.5)
        for name, y, colour in zip(
            "xyz", curves[2, :3] + [-0.25, 0.25, 0.35], colours, strict=True
        ):
            charts[0].label(complex(-13, y), name, colour=colour)
        for name, y, colour in zip("xyz", curves[2, 3:] + 0.045, colours, strict=True):
            charts[1].label(complex(-13, y), name, colour=colour)
        return (
            f"At a steady {number(qd[0], 0)} rad/s: angular acceleration "
            f"{triple(acceleration[:3])}, and P's acceleration {triple(acceleration[3:])}."
        )

    def panel(top: float, columns: Array, xlabel: str, ylabel: str) -> Panel:
        lines = [(degrees, y, colour) for y, colour in zip(columns.T, colours, strict=True)]
        return chart((570, top, 254, 160), (-15, 15), span(columns), xlabel, ylabel, curves=lines)

    def play(values: Values, seconds: float) -> Values:
        return {"q1": (values["q1"] + 15 + 8 * ways[values["way"]] * seconds) % 30 - 15}

    return rig.figure(
        "The 3-R(CRR) with the velocity and acceleration of P, beside curves of the platform's "
        "angular and linear acceleration over a sweep of the first actuator.",
        overlay=overlay,
        panels=[
            panel(22, curves[:, :3], "", "angular (rad/s²)"),
            panel(202, curves[:, 3:], "limb 0, joint 0 (°)", "linear (m/s²)"),
        ],
        controls={"way": Choice("motor runs", list(ways))},
        buttons={
            "Start of the sweep": rig.values(np.radians(-15) * rates),
            "End of the sweep": rig.values(np.radians(15) * rates),
        },
        view=VIEW,
        framed=1.1 * np.vstack([joint_points(end)[:, 1] for end in motion[[0, -1]]]),  # the rods
        play=play,
    )


def omitted_acceleration() -> LiveFigure:
    """The 3-(RRR)(RR): P's acceleration, and the part of it that the recovery matrix misses.

    Returns
    -------
    LiveFigure
        Its controls are `q1` to `q5`, each actuator's turn from the drawn pose in degrees; `speed`
        and `push`, which scale one pattern of motor rates and of motor accelerations; and `azimuth`
        and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.omitted_acceleration()
    >>> figure.press("Steady, backwards")
    >>> print(figure.caption.splitlines()[0])
    P's speed is 0.21 m/s. The arrow along OP is the centripetal part of its acceleration.
    """
    rig = Rig(catalog.five_dof_3rrr_rr(), swing=8)
    pattern = np.array([0.7, -0.4, 0.9, 0.2, -0.6])
    names = ("true", "recovered", "missing")

    def overlay(values: Values, pose: Motion, scene: Scene, bars: Pen) -> str:
        p, rates = pose.position[0], values["speed"] * pattern
        v = pose.velocity(rates)[0, 3:]
        a = pose.acceleration(rates, values["push"] * pattern)[0, 3:]
        recovered = -(p[:2] @ a[:2]) / p[2]  # as if a, like v, were square to OP
        scene.line([0 * p, p], GREY, 1.2, dashed=True)
        scene.dot(0 * p)
        scene.label(0 * p, "O", towards=-1j)
        for vector, colour, name in ((v, INK, "v"), (-(v @ v) * p / (p @ p), RED, "")):
            scene.arrow(p, 0.5 * vector, colour, name, 3)
        heights = (a[2], recovered, a[2] - recovered)
        for k, (height, colour) in enumerate(zip(heights, (GREY, BLUE, RED), strict=True)):
            top = 1j * np.clip(height, -LIMIT, LIMIT)
            bars.area(k + np.array([-0.3, 0.3, 0.3 + top, -0.3 + top]), colour, 0.85)
            bars.label(k + top, number(height, 3), 1j if height >= 0 else -1j, size=11, distance=2)
        return (
            f"P's speed is {number(float(np.linalg.norm(v)))} m/s. The arrow along OP is the "
            "centripetal part of its acceleration."
        )

    def paint(axes: Axes) -> None:
        axes.set_xticks(range(3), names)

    return rig.figure(
        "The 3-(RRR)(RR) with the velocity of P and its centripetal acceleration, beside three "
        "bars: P's true upward acceleration, the recovery matrix's answer, and their difference.",
        overlay=overlay,
        panels=[
            chart(
                (590, 40, 234, 310),
                (-0.5, 2.5),
                (-1.15 * LIMIT, 1.15 * LIMIT),
                "three accounts of the omitted row",
                "P's upward acceleration (m/s²)",
                paint=paint,
            )
        ],
        controls={
            "speed": Slider("motors' speed", -1.5, 1.5, 1, 0.05),
            "push": Slider("motors' push", -8, 8, 0, 0.2),
        },
        buttons={
            "Starting from rest": {"speed": 0, "push": 8},
            "Steady": {"speed": 1, "push": 0},
            "Steady, backwards": {"speed": -1, "push": 0},
        },
        view=(-80, 26),
        framed=np.linspace([0, 0, 0], [0, 0, 0.26], 20),
    )


def crossing_rods() -> StillFigure:
    """The 3-R(CRR) from above: P is where the lines of a turning rod and a locked rod cross.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.crossing_rods().alt)
    The base from above. The turning rod's pin, the centre and P make a triangle with sides b and
    s, an angle q0 at the pin, and 60 degrees at the centre.
    """
    turning, locked, angle = 1j, 1j * np.exp(2j * np.pi / 3), np.radians(24)
    p = -locked * np.sin(angle) / np.sin(np.pi / 3 + angle)
    pen = Pen(stage((0, 0, WIDTH, 320), [turning, locked, -locked], margin=44))
    pen.line(1j * np.exp(2j * np.pi * np.arange(4) / 3), FAINT, 1.5)
    pen.shape([0, turning, p, 0], ORANGE, GREY, 0.3)
    pen.line([locked, -0.9 * locked], GREY, 1, dashed=True)
    for pin, colour, name, way in ((turning, BLUE, "turning", 1), (locked, GREEN, "locked", -1)):
        pen.bar([pin, pin + 0.35 * (p - pin) / abs(p - pin)], colour)
        pen.pin(pin)
        pen.label(pin, f"the {name} rod", way, colour, distance=14)
    pen.angle(turning, -np.pi / 2, angle - np.pi / 2, "q₀", radius=66)
    pen.angle(0, np.pi / 6, np.pi / 2, "60°", radius=18)
    for at, name, towards in ((0, "centre", -1j), (p, "P", 1 - 1j)):
        pen.dot(at)
        pen.label(at, name, towards)
    pen.label(turning / 2, "b", -1)
    pen.label(p / 2, "s", 1 - 2j, distance=5)
    alt = (
        "The base from above. The turning rod's pin, the centre and P make a triangle with sides "
        "b and s, an angle q0 at the pin, and 60 degrees at the centre."
    )
    return StillFigure([pen], 320, alt)
