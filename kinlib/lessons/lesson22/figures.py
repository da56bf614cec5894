"""Lesson 22: a Delta, a 3-RPS and a Stewart platform, each steered by its platform."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes

from kinlib import catalog, spatial
from kinlib.arrays import Array, wrap
from kinlib.errors import KinlibError
from kinlib.figures.controls import Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREEN, GREY, INK, ORANGE, RED, SKY, darker, number
from kinlib.figures.views.machine import LIMB_COLOURS, PASSIVE, Machine
from kinlib.figures.views.rig import triple
from kinlib.figures.views.scene import Scene, room, view_controls
from kinlib.lessons.lesson22.geometry import (
    DELTA,
    THIRDS,
    arm_angle,
    delta_margins,
    leaning,
    leg_rows,
)
from kinlib.solver.steps import advance
from kinlib.spatial.motion import units

HEIGHT = 420
ROOM = (0, 0, 460, HEIGHT)
X, Y, Z = np.eye(3)


class _Steered:
    """A machine that follows the poses asked of it, and keeps the last that it could reach."""

    def __init__(
        self,
        mechanism: spatial.ParallelMechanism,
        view: tuple[float, float],
        more: Any,
        over: Any = (),
    ) -> None:
        self.machine = Machine(mechanism, over)
        self.machine.frame(view, ROOM[2] / HEIGHT, more)
        self.pose = self.drawn = spatial.move(mechanism, np.zeros((1, mechanism.mobility)))
        self._asked: list[float] = []
        self._reached = True

    def reach(self, inputs: Array, p: Array, **asked: Any) -> bool:
        """Go to the pose that `inverse` is `asked` for, whose inputs and P have closed forms."""
        if (key := [*inputs, *p]) != self._asked:
            self._asked, self._reached = key, self._drive(inputs, p) or self._steer(asked)
        return self._reached

    def _drive(self, inputs: Array, p: Array) -> bool:
        """A short move of the actuators costs half as much as `inverse`."""
        mechanism = self.pose.mechanism
        q = inputs[None] / units(mechanism)[: len(inputs)]
        if not np.abs(q - self.pose._anchors.q).max() < 0.1:
            return False
        poses, _ = advance(mechanism._solver, self.pose._anchors, q, shy=0.002)
        pose = spatial.Motion(mechanism, inputs[None], poses, poses)
        if arrived := bool((poses.q == q).all() and np.abs(pose.position - p).max() < 1e-9):
            self.pose = pose
        return arrived

    def _steer(self, asked: dict[str, Any]) -> bool:
        for start in (self.pose, self.drawn):
            with suppress(KinlibError):
                self.pose = spatial.inverse(start.mechanism, start=start, **asked)
                return True
        return False

    def draw(self, pen: Pen, values: Values) -> Scene:
        scene = Scene(pen, values, self.machine.centre, self.machine.radius)
        self.machine.draw(scene, self.pose)
        scene.compass()
        return scene


def _zeros(x: Array, z: Array, field: Array) -> list[Array]:
    lines: Any = contour_generator(x, z, field).lines(0.0)
    return [line @ [1, 1j] for line in lines]


def delta_workspace() -> LiveFigure:
    """A Delta steered by its platform, beside an upright section of its workspace.

    Returns
    -------
    LiveFigure
        Its controls are `x`, `y` and `z`, where P is to be in metres; and `azimuth` and
        `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.delta_workspace()
    >>> figure.press("Too far")
    >>> print(figure.caption.splitlines()[0])
    Out of reach: an arm's circle misses its rod's sphere. Shown: the last pose reached.
    """
    robot = _Steered(catalog.delta(), (-72, 20), [0.5 * X, -0.5 * X], over=-0.8 * Z)
    tool = -0.09 * Z  # the ring to drag is at its tip, where it hides nothing
    robot.machine.payload = lambda scene, pose: scene.tube(
        pose.position + [0.1 * tool, tool], PASSIVE, 4, bias=-0.05
    )
    base, platform, arm, rod = DELTA
    level = arm_angle(np.array([platform - base, 0, -0.5]), arm, rod)
    xs, zs = np.linspace(-0.8, 0.8, 161), np.linspace(-0.9, -0.01, 90)
    sense = np.sign(delta_margins(*(-0.5 * Z))[1])
    sections: dict[float, tuple[list[Array], list[Array]]] = {}

    def section(y: float) -> tuple[list[Array], list[Array]]:
        """Outlines of where all three limbs reach, and of where the rods lie in one plane."""
        if y not in sections:
            spare, rods = delta_margins(xs, np.array(y), zs[:, None])
            spare[-1] = -1e-3  # which closes the outline along the base
            sections.clear()
            sections[y] = _zeros(xs, zs, spare), _zeros(xs, zs, rods)
        return sections[y]

    def draw(values: Values, pen: Pen, side: Pen) -> str:
        p = np.array([values[key] for key in "xyz"])
        rods = sense * delta_margins(*p)[1]
        arms = arm_angle(p @ THIRDS - (base - platform) * X, arm, rod)
        reached = bool(rods > 1e-3) and robot.reach(wrap(arms - level), p, position=p)
        scene = robot.draw(pen, values)
        scene.handle("P", robot.pose.position[0] + tool)
        edges, singular = section(p[1])
        if not edges:
            side.label(-0.2j, "Nothing is in reach at this y:", colour=GREY, size=12)
            side.label(-0.32j, "it is too far for the rods to span.", colour=GREY, size=12)
        for edge in edges:
            side.shape(edge, SKY, BLUE, 0.3)
        for curve in singular:
            side.line(curve, RED, 2)
        side.dot(complex(p[0], p[2]), INK if reached else RED, 4)
        side.handle("P in the section", complex(p[0], p[2]))
        key = "\nBlue: where all three limbs reach. Red: the rods lie in one plane."
        if np.isnan(rods):
            why = "Out of reach: an arm's circle misses its rod's sphere."
        else:
            why = "The limbs could reach, but a parallel singularity is in the way."
        if not reached:
            return f"{why} Shown: the last pose reached.{key}"
        angles = np.degrees(robot.pose.inputs[0] + level)
        return f"The arms are {triple(angles, 1)} degrees below the level.{key}"

    def drag(values: Values, handle: str, at: Any) -> Values:
        if handle == "P":
            return dict(zip("xyz", at - tool, strict=True))
        return {"x": at.real, "z": at.imag}

    def play(values: Values, seconds: float) -> Values:
        turn = np.angle(complex(values["x"], values["y"])) + 2 * seconds
        return {
            "x": 0.25 * np.cos(turn),
            "y": 0.25 * np.sin(turn),
            "z": -0.55 + 0.08 * np.cos(2 * turn),
        }

    return LiveFigure(
        alt="A Delta robot: three arms hang from a plate, and each holds a small level platform by "
        "two parallel rods. Beside it is a section of the bowl-shaped region that it reaches.",
        height=HEIGHT,
        controls={
            "x": Slider("x (m)", -0.7, 0.7, 0.1),
            "y": Slider("y (m)", -0.6, 0.6, 0),
            "z": Slider("z (m)", -0.9, -0.1, -0.55),
            **view_controls(*robot.machine.view),
        },
        panels=[
            room(ROOM),
            chart(
                (522, 100, 304, 190),
                (-0.8, 0.8),
                (-0.95, 0.05),
                "x (m)",
                "z (m)",
                title="The workspace, cut at this y",
            ),
        ],
        draw=draw,
        buttons={
            "Home": {"x": 0, "y": 0, "z": -0.5},
            "Stretched": {"x": 0, "y": 0, "z": -0.8366},
            "Too far": {"x": 0.3, "y": 0, "z": -0.85},
            "Rods nearly in one plane": {"x": 0.58, "y": 0, "z": -0.3},
        },
        drag=drag,
        play=play,
    )


def robot_notation() -> StillFigure:
    """One leg of a Stewart platform, and one limb of a Delta.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.robot_notation().alt[:64])
    Left: a Stewart platform. A leg runs from a on the base to p + R
    """
    left = Pen(room((0, 0, 440, 340)))
    scene = Scene(left, {"azimuth": -90, "elevation": 16}, [0, 0, 0.18], 0.38)
    a, b = _joints(catalog.stewart())
    p = np.array([0.0, 0, 0.42])
    tops = p + b @ spatial.rotation(Y, -0.15).T
    scene.plate(a, GREY, 0.12, behind=True)
    scene.plate(tops, ORANGE, 0.35)
    scene.paint()
    for foot, top in zip(a[1:], tops[1:], strict=True):
        scene.line([foot, top], GREY, 1, opacity=0.5)
    for start, end, text, colour, way in (
        (0 * p, a[0], "a", INK, 1j),
        (0 * p, p, "p", INK, -1),
        (p, tops[0], "R b", darker(ORANGE), 1j),
        (a[0], tops[0], "ρ u", BLUE, 1 + 0.4j),
    ):
        scene.arrow(start, end - start, colour)
        scene.label((start + end) / 2, text, colour, way, distance=10)
    for at, name in ((0 * p, "O"), (p, "P")):
        scene.dot(at)
        scene.label(at, name, towards=-1)

    arm, wrist = 0.25, -0.08 - 0.5j
    elbow = arm * np.exp(-0.5j)
    pen = Pen(stage((440, 0, 400, 340), [-0.3 + 0.26j, 0.5 - 0.56j], margin=14))
    pen.circle(0, arm, BLUE)
    pen.line(wrist + (elbow - wrist) * np.exp(1j * np.linspace(-0.7, 1.4, 60)), GREEN, dashed=True)
    pen.line([0, wrist], GREY, dashed=True)
    pen.bar([0, elbow], BLUE)
    pen.bar([elbow, wrist], GREEN)
    pen.angle(0, 0, -0.5, "θ", radius=44)
    for at, name, way in (
        (0j, "motor", -1 + 1j),
        (elbow, "elbow", 1 + 0.2j),
        (wrist, "wrist w", -1),
    ):
        pen.pin(at)
        pen.label(at, name, way)
    pen.label(elbow / 2, "ℓ", -0.5 - 1j, BLUE)
    pen.label(0.7 * wrist, "d", -1, GREY, distance=6)
    pen.label((elbow + wrist) / 2, "L, foreshortened", 1 - 0.7j, GREEN)
    alt = (
        "Left: a Stewart platform. A leg runs from a on the base to p + R b on the platform. "
        "Right: a Delta's limb seen along its motor's axis. The elbow is where the arm's circle "
        "meets a sphere about the wrist."
    )
    return StillFigure([left, pen], 340, alt)


def parasitic_motion() -> LiveFigure:
    """A 3-RPS that is asked for a height and a tilt, beside the sideways shift of its centre.

    Returns
    -------
    LiveFigure
        Its controls are `tilt` and `towards`, in degrees; `height`, in metres; and `azimuth` and
        `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.parasitic_motion().caption.splitlines()[0])
    P is 23.4 mm from the axis, at (−23.4, 0.0) mm.
    """
    robot = _Steered(catalog.three_rps(), (-70, 20), [[0, 0, 0.7], [-0.66, -0.24, 0]])
    robot.machine.beside = -1j, 8  # the normal never points that way
    a, b = _joints(robot.pose.mechanism)

    def draw(values: Values, pen: Pen, plan: Pen) -> str:
        phi = np.radians(values["towards"])
        tilts = np.append(np.arange(values["tilt"]), values["tilt"])
        places, turns, margins = leaning(a, b, np.radians(tilts), phi, values["height"])
        last = int(np.cumprod(margins / margins[0] > 1e-3).sum()) - 1
        p, turn = places[last], turns[last]
        asked = {"position": [np.nan, np.nan, p[2]], "pointing": (Z, turn @ Z)}
        reached = robot.reach(_strokes(a, b, p, turn), p, **asked)
        scene, p = robot.draw(pen, values), robot.pose.position[0]
        scene.line([0 * Z, 0.66 * Z], GREY, 1.2, dashed=True)
        scene.arrow(p, 0.17 * robot.pose.rotation[0] @ Z, RED)
        for k, way in enumerate(THIRDS[:, :2, 0] @ [1, 1j]):
            plan.line([0, 60 * way], LIMB_COLOURS[k], 5, opacity=0.35)
            plan.label(35 * way, f"leg {k}", 1j * way, LIMB_COLOURS[k], distance=6, size=12)
        shift = 1000 * complex(*p[:2])
        plan.circle(0, abs(shift), GREY)
        if values["tilt"]:
            plan.arrow(0, 20 * np.exp(1j * phi), RED)
        plan.dot(shift, INK, 5)
        plan.label(shift, "P", shift if abs(shift) > 1 else -1 + 0.5j)
        if not reached:
            note = "A parallel singularity is in the way. Shown: the last pose reached."
        elif last < len(tilts) - 1:
            note = f"A parallel singularity is in the way. Shown: a tilt of {tilts[last]:g}°."
        else:
            note = "The red arrows show the platform's normal, and the way that it leans."
        where = f"P is {number(abs(shift), 1)} mm from the axis, at {triple(1000 * p[:2], 1)} mm."
        return f"{where}\n{note}"

    return LiveFigure(
        alt="A triangular platform, tilted, on three jacks that are hinged to a base. Seen from "
        "above, its centre lies on a small circle round the machine's axis.",
        height=HEIGHT,
        controls={
            "tilt": Slider("tilt θ (°)", 0, 45, 40, 1),
            "towards": angle_slider("towards φ", 0),
            "height": Slider("height (m)", 0.35, 0.5, 0.42),
            **view_controls(*robot.machine.view),
        },
        panels=[
            room(ROOM),
            chart(
                (540, 56, 280, 280), (-40, 40), (-40, 40), "x (mm)", "y (mm)", title="P, from above"
            ),
        ],
        draw=draw,
        buttons={
            "Towards a leg": {"tilt": 40, "towards": 0},
            "Between two legs": {"tilt": 40, "towards": 60},
            "Half the tilt": {"tilt": 20, "towards": 0},
        },
        play=lambda values, seconds: {"towards": values["towards"] + 45 * seconds},
    )


def leg_forces() -> LiveFigure:
    """A Stewart platform that carries a unit weight, beside the forces in its legs.

    Returns
    -------
    LiveFigure
        Its controls are `yaw`, the turn about z in degrees; `x` and `z`, where P is in metres; and
        `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.leg_forces()
    >>> figure.press("Nearly singular")
    >>> print(figure.caption.splitlines()[0])
    The greatest force in a leg is 21.80 times the weight.
    """
    robot = _Steered(catalog.stewart(), (-62, 22), [[0, 0, 0.58], [-0.62, -0.33, 0]])
    a, b = _joints(robot.pose.mechanism)

    def height(force: Any) -> Any:
        """A scale that is even for small forces, and logarithmic for large ones."""
        return np.arcsinh(np.asarray(force) / 0.2)

    def draw(values: Values, pen: Pen, bars: Pen) -> str:
        turn = spatial.rotation(Z, np.radians(values["yaw"]))
        p = np.array([values["x"], 0, values["z"]])
        reached = robot.reach(_strokes(a, b, p, turn), p, position=p, rotation=turn)
        scene, p, turn = robot.draw(pen, values), robot.pose.position[0], robot.pose.rotation[0]
        scene.arrow(p + 0.15 * Z, -0.14 * Z, INK)
        scene.label(p + 0.13 * Z, "weight", towards=1)
        rows = leg_rows(a, b, p, turn)
        forces = np.linalg.solve(rows.T, np.eye(6)[5])
        for k, (force, colour) in enumerate(zip(forces, LIMB_COLOURS, strict=True)):
            top = 1j * float(np.clip(height(force), -6.2, 6.2))
            bars.area(k + np.array([-0.35, 0.35, 0.35 + top, -0.35 + top]), colour, 0.85)
            text = number(force, 2 if abs(force) < 10 else 1)
            bars.label(k + top, text, 1j if force >= 0 else -1j, size=11, distance=2)
        condition = np.linalg.cond(rows / np.repeat([0.2, 1], 3))
        return (
            f"The greatest force in a leg is {number(np.abs(forces).max())} times the weight.\n"
            + (
                f"The condition number, with lengths in platform radii, is {number(condition, 1)}."
                if reached
                else "A parallel singularity is in the way. Shown: the last pose reached."
            )
        )

    def paint(axes: Axes) -> None:
        ticks = [-30, -3, -0.3, 0, 0.3, 3, 30]
        axes.set_yticks(height(ticks), [f"{t:g}".replace("-", "−") for t in ticks])
        axes.set_xticks(range(6))
        axes.axhline(0, color=GREY, linewidth=0.8)

    return LiveFigure(
        alt="A platform on six jacks carries a weight. Six bars beside it, in the colours of the "
        "legs, show how hard each leg pushes or pulls.",
        height=HEIGHT,
        controls={
            "yaw": Slider("yaw (°)", -89, 89, 0, 1),
            "x": Slider("x (m)", -0.15, 0.15, 0),
            "z": Slider("z (m)", 0.3, 0.48, 0.4),
            **view_controls(*robot.machine.view),
        },
        panels=[
            room(ROOM),
            chart(
                (540, 40, 284, 320),
                (-0.6, 5.6),
                (-7.2, 7.2),
                "leg, in its own colour",
                "force ÷ weight (a push is positive)",
                paint=paint,
            ),
        ],
        draw=draw,
        buttons={
            "Home": {"yaw": 0, "x": 0, "z": 0.4},
            "Yaw 60°": {"yaw": 60, "x": 0, "z": 0.4},
            "Nearly singular": {"yaw": 89, "x": 0, "z": 0.4},
        },
    )


def _joints(robot: spatial.ParallelMechanism) -> tuple[Array, Array]:
    """The ends of its legs on the base, and on the platform as measured from P."""
    a, tops = (np.array([limb[end].point for limb in robot.limbs]) for end in (0, -1))
    return a, tops - robot.point


def _strokes(a: Array, b: Array, p: Array, turn: Array) -> Array:
    """How far the legs have extended, for a platform that was drawn level at a height of 0.4."""
    return np.linalg.norm(p + b @ turn.T - a, axis=1) - np.linalg.norm(0.4 * Z + b - a, axis=1)
