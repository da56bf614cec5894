"""Lessons 09 and 10: the Jacobians and Hessians of parallel mechanisms."""

import itertools

import numpy as np
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.figures.controls import Choice, Slider
from kinlib.figures.lessons.shared import shrunk
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.machine import LIMB_COLOURS, joint_points
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Box, Panel, chart, span, stage
from kinlib.figures.rig import Rig, triple
from kinlib.figures.scene import Scene, room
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
    darker,
    number,
    paler,
)
from kinlib.planar.arrays import Array
from kinlib.spatial.motion import Motion, attempt, move
from kinlib.spatial.screws import rotation

COMPONENTS = ("ωx", "ωy", "ωz", "vx", "vy", "vz")
LIMIT = 0.42  # of the bars of acceleration, in m/s²
SQUARE = np.array([0, 1, 1 + 1j, 1j, 0])


def _sheet(box: Box, columns: float, rows: float) -> Panel:
    """A blank panel whose units are cells, counted from its top left corner."""
    return Panel(box, (0, columns), (-rows, 0), lambda axes: axes.set_axis_off())


def _draw_cells(
    pen: Pen, corner: complex, matrix: Array, full: float, digits: int | None = None
) -> None:
    """A matrix as a grid: red for positive, blue for negative, and deepest at size `full`."""
    rows, columns = matrix.shape
    matrix = np.where(np.abs(matrix) > 1e-9 * full, matrix, 0)
    shades = np.sign(matrix) * np.ceil(6 * np.minimum(np.abs(matrix) / full, 1))
    for shade in np.unique(shades[shades != 0]):
        j, k = np.nonzero(shades == shade)
        cells = (corner + k - 1j * (j + 1))[:, None] + SQUARE
        # One outline visits every cell of a shade, going back to the corner between them.
        outline = np.column_stack([cells, np.full(len(cells), corner)])
        pen.area(
            outline,
            paler(RED if shade > 0 else BLUE, 1 - abs(shade) / (6 if digits is None else 13)),
            1,
        )
    pen.line(corner + columns * SQUARE.real - 1j * rows * SQUARE.imag, GREY, 1)
    rules = [[k, k - 1j * rows, np.nan] for k in range(1, columns)]
    rules += [[-1j * j, columns - 1j * j, np.nan] for j in range(1, rows)]
    pen.line(corner + np.ravel(rules), FAINT, 0.7)
    if digits is not None:
        for j, k in np.ndindex(matrix.shape):
            text = number(float(matrix[j, k]), digits if abs(matrix[j, k]) < 10 else 0)
            pen.label(corner + k + 0.5 - 1j * (j + 0.5), text, size=12)


def influence_arrows() -> LiveFigure:
    """The Agile Eye, with the angular velocity that each motor gives its platform.

    >>> figure = influence_arrows()
    >>> figure.press("Roll")
    >>> print(figure.caption.splitlines()[0])
    Each arrow is the platform's angular velocity when that limb's motor alone turns at 1 rad/s: a
    column of the matrix.
    """
    rig = Rig(catalog.agile_eye(), swing=60)

    def overlay(values: Values, pose: Motion, scene: Scene, pen: Pen) -> str:
        matrix = pose.jacobian[0, :3]
        centre = complex(scene.project(np.zeros(3))[0])
        arrows = scene.project(0.085 * matrix.T)[0] - centre
        fit = scene.pen.fit(centre, arrows)
        for j, colour in enumerate(LIMB_COLOURS[:3]):
            axis = np.array(rig.mechanism.limbs[j][0].axis)
            scene.line([-0.13 * axis, 0.13 * axis], colour, 1.2, dashed=True)
            scene.pen.arrow(centre, fit * arrows[j], colour, width=3.6)
            pen.label(1.5 + j - 0.6j, f"limb {j}", colour=colour, size=12)
            pen.label(0.6 - 1j * (j + 1.5), COMPONENTS[j])
        scene.dot(np.zeros(3))
        _draw_cells(pen, 1 - 1j, matrix, 1.5, 2)
        return (
            "Each arrow is the platform's angular velocity when that limb's motor "
            f"alone turns at 1 rad/s: a column of the matrix.{shrunk(fit)}"
        )

    return rig.figure(
        "The Agile Eye: three pairs of curved links aim a platform about a fixed centre. Three "
        "arrows from the centre are the columns of the matrix shown beside it.",
        overlay=overlay,
        panels=[_sheet((580, 90, 240, 200), 4.1, 4.1)],
        buttons={
            "Look aside": rig.values(np.radians([35, -25, 0])),
            "Roll": rig.values(np.radians([30, 30, 30])),
        },
    )


def square_matrix() -> LiveFigure:
    """The planar 3-RRR beside the Jacobian of its first limb and its own.

    >>> figure = square_matrix()
    >>> figure.press("Limbs nearly straight")
    >>> print(figure.caption.splitlines()[0])
    The rows that are not zero make Ĝ. Its determinant is −0.00036, and that of Ĝ⁻¹ is −2742.87.
    """
    rig = Rig(catalog.planar_3rrr(), swing=50)

    def together(degrees: Array) -> Values:
        """Of these turns of all three cranks, the one that is nearest to a singular pose."""
        motion = attempt(rig.mechanism, np.outer(np.radians(degrees), [1, 1, 1]))[0]
        reached = motion.inputs[motion.reachable]
        if len(reached) < len(degrees):
            return {**rig.reset({}), **rig.values(reached[-2])}
        sizes = np.abs(np.linalg.det(motion.jacobian[:, 2:5]))
        return {**rig.reset({}), **rig.values(reached[sizes.argmin()])}

    def overlay(values: Values, pose: Motion, scene: Scene, pen: Pen) -> str:
        for left, title, matrix in (
            (0.8, "limb 0", pose.limb_jacobian(0)[0]),
            (4.3, "the mechanism", pose.jacobian[0]),
        ):
            pen.label(left + 1.5 - 0.5j, title)
            _draw_cells(pen, left - 1j, matrix, 1.5, 2)
        for row, name in enumerate(COMPONENTS):
            pen.label(0.4 - 1j * (row + 1.5), name, colour=INK if row in (2, 3, 4) else GREY)
        for k, (_, knee, corner) in enumerate(joint_points(pose)):
            scene.line(
                [knee, knee + 2.6 * (corner - knee)], darker(LIMB_COLOURS[k]), 1.8, dashed=True
            )
        determinant = np.linalg.det(pose.jacobian[0, 2:5])
        return (
            "The rows that are not zero make Ĝ. Its determinant is "
            f"{number(determinant, 5 if abs(determinant) < 0.01 else 3)}, and "
            f"that of Ĝ⁻¹ is {number(1 / (determinant or np.nan), 2)}."
        )

    return rig.figure(
        "A flat platform on three two-link legs, beside two matrices of six rows, of which only "
        "three are not zero.",
        overlay=overlay,
        panels=[_sheet((490, 80, 344, 230), 7.4, 7.1)],
        buttons={
            "Lines nearly meet": lambda _: together(np.arange(0, 12, 0.02)),
            "Limbs nearly straight": lambda _: together(np.arange(0, -50, -1.0)),
        },
        view=(-90, 75),
    )


def row_choices() -> LiveFigure:
    """The 3-(RRR)(RR), with the quality of each choice of five rows as the axes are tilted.

    >>> figure = row_choices()
    >>> figure.press("OP in the xy plane")
    >>> print(figure.caption.splitlines()[0])
    The best row to drop is vx. The mechanism's own Jacobian has condition number 22.0.
    """
    rig = Rig(catalog.five_dof_3rrr_rr(), swing=8)

    def overlay(values: Values, pose: Motion, scene: Scene, bars: Pen) -> str:
        p, axes = pose.position[0], rotation([0, 1, 0], np.radians(values["tilt"]))
        scene.line([0 * p, p], GREEN, 2)
        scene.dot(0 * p)
        scene.label(0 * p, "O", towards=-1j)
        for name, axis in zip("xyz", axes.T, strict=True):
            scene.arrow(0 * p, 0.08 * axis, INK, name, 1.8)
        # The one forbidden velocity is along OP. Only a row with a share in it may be dropped.
        quality = np.append(np.zeros(3), np.abs(p @ axes) / np.linalg.norm(p))
        for row, height in enumerate(quality):
            bars.area(
                row + np.array([-0.35, 0.35, 0.35 + 1j * height, -0.35 + 1j * height]), GREEN, 0.85
            )
            bars.label(row + 1j * height, number(height), 1j, size=11, distance=2)
        scaled = pose.jacobian[0] / np.repeat([1, 0.26], 3)[:, None]
        return (
            f"The best row to drop is {COMPONENTS[quality.argmax()]}. The mechanism's own Jacobian "
            f"has condition number {number(np.linalg.cond(np.nan_to_num(scaled)), 1)}."
        )

    def paint(axes: Axes) -> None:
        axes.set_xticks(range(6), COMPONENTS)

    def level(values: Values) -> Values:
        p = rig.pose.position[0]
        return {"tilt": np.degrees(np.arctan2(p[2], -p[0]))}

    return rig.figure(
        "The 3-(RRR)(RR), with coordinate axes that can be tilted, beside six bars: how good each "
        "of the six rows is to leave out.",
        overlay=overlay,
        panels=[
            chart(
                (590, 50, 234, 290),
                (-0.5, 5.5),
                (0, 1.12),
                "the row left out",
                "quality",
                paint=paint,
            )
        ],
        controls={"tilt": Slider("tilt the axes (°)", 0, 120, 0, 1)},
        buttons={
            "Axes upright": {"tilt": 0},
            "Axes at 45°": {"tilt": 45},
            "OP in the xy plane": level,
        },
        compass=False,
        view=(-72, 36),
    )


def limb_notation() -> StillFigure:
    """Two joints of a limb: the inner one carries the outer one's axis, but not the reverse.

    >>> print(limb_notation().alt)
    A two-joint arm, twice. Turning the inner joint swings both the outer joint's axis and the
    point P. Turning the outer joint swings P and leaves the inner axis where it was.
    """
    pens = []
    places = np.array([[0, 0, 0], [0, 0, 0.75], [0.9, 0, 0.75], [1.5, 0, 1.35]])
    axes = np.array([[0, 0, 1], [0, -1, 0]])
    titles = ("the inner joint turns: the outer axis moves", "the outer joint turns: only P moves")
    for k, title in enumerate(titles):
        pen = Pen(room((420 * k, 0, 420, 300)))
        scene = Scene(pen, {"azimuth": -68, "elevation": 26}, [0.7, 0, 0.75], 1.1)
        turn, hub = rotation(axes[k], 0.5), places[2 * k]
        moved = np.concatenate([places[: 2 * k + 1], (places[2 * k + 1 :] - hub) @ turn.T + hub])
        scene.tube(places[:3], BLUE)
        scene.tube(places[2:], GREEN)
        for at, axis, driven in zip(places[::2], axes, (k == 0, k == 1), strict=True):
            scene.cylinder(at, axis, RED if driven else "#c9ced6", 0.07, 0.1)
        scene.line(moved, GREY, 2, dashed=True)
        scene.paint()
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

    >>> figure = hessian_layers()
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
            _draw_cells(pen, corner, layers[layer], fulls[layer] or 1.0)
            pen.line([corner, corner + 5 - 5j], GREY, 0.7, dashed=True)
        for a in range(5):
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
        panels=[_sheet((490, 60, 342, 278), 18, 14.6)],
        controls={"of": Choice("Hessian of", options)},
        buttons={"A general pose": rig.values(np.radians([10, -8, 6, 12, -5]))},
    )


def sweep() -> LiveFigure:
    """The 3-R(CRR) with one actuator turning steadily, and the platform's accelerations.

    >>> figure = sweep()
    >>> figure.press("End of the sweep")
    >>> print(figure.caption.splitlines()[0])
    At a steady 1 rad/s: angular acceleration (−0.38, −0.77, 0.36), and P's
    acceleration (−0.07, −0.04, 0.00).
    """
    rig = Rig(catalog.five_dof_3r_crr(), swing=15)
    rig.sliders = {"q1": rig.sliders["q1"]}  # the other four are locked
    rates, degrees = np.eye(5)[0], np.linspace(-15, 15, 31)
    curves = move(rig.mechanism, np.outer(np.radians(degrees), rates)).acceleration(
        rates, 0 * rates
    )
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
        play=play,
    )


def omitted_acceleration() -> LiveFigure:
    """The 3-(RRR)(RR): P's acceleration, and the part of it that the recovery matrix misses.

    >>> figure = omitted_acceleration()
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
        view=(-72, 36),
    )


def crossing_rods() -> StillFigure:
    """The 3-R(CRR) from above: P is where the lines of a turning rod and a locked rod cross.

    >>> print(crossing_rods().alt)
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
