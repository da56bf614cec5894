"""Lesson 08: twists, constraint wrenches and mobility."""

from __future__ import annotations

import itertools

import numpy as np

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.figures.controls import Slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREEN, GREY, INK, ORANGE, RED, WIDTH, number
from kinlib.figures.views.machine import FLOOR, LIMB_COLOURS, PASSIVE, joint_points
from kinlib.figures.views.rig import Rig, triple
from kinlib.figures.views.scene import Scene, room, view_controls
from kinlib.spatial.mechanism import ParallelMechanism
from kinlib.spatial.motion import Motion
from kinlib.spatial.screws import cross, power, reciprocal, rotation

X, Y, Z = np.eye(3)
CORNERS = np.array(list(itertools.product((-1, 1), repeat=3)))
SARRUS = [(1, 0), (1.6, 0.8), (1, 1.6)]  # how far out, and how high, each pin of a limb is


def _draw_box(scene: Scene, corners: Array) -> None:
    scene.prism(corners[[0, 2, 6, 4]], corners[1] - corners[0], ORANGE)


def five_freedoms() -> LiveFigure:
    """The 3-R(CRR), with a slider for each of its five actuators.

    Returns
    -------
    LiveFigure
        Its controls are `q1` to `q5`, each actuator's turn from the drawn pose in degrees; and
        `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.five_freedoms()
    >>> figure.press("Swivel")
    >>> print(figure.caption.splitlines()[0])
    P is at (0.000, 0.000, 0.000). The dashed circle lies in the plane z = 0.
    """
    rig = Rig(catalog.five_dof_3r_crr(), swing=18)
    level = 0.07 * np.exp(2j * np.pi * np.arange(49) / 48)

    def overlay(values: Values, pose: Motion, scene: Scene) -> str:
        p = pose.position[0]
        scene.line(np.stack([level.real, level.imag, 0 * level.real], axis=1), INK, 1, dashed=True)
        for limb, colour in zip(joint_points(pose), LIMB_COLOURS, strict=False):
            scene.line([limb[3], p, limb[4]], colour, 1.1, dashed=True)
        return f"P is at {triple(p, 3)}. The dashed circle lies in the plane z = 0."

    presets = {"Shift": [12, 0, 0, 0, 0], "Tilt": [0, 18, 0, -18, 0], "Swivel": [0, 15, 0, 15, 15]}
    return rig.figure(
        "A platform on three limbs. Each limb has an upright pivot, a rod that slides and turns, "
        "and two curved links whose axes all meet at the point P below the platform.",
        buttons={label: rig.values(np.radians(q)) for label, q in presets.items()},
        overlay=overlay,
        view=(-52, 24),
    )


def twist_notation() -> StillFigure:
    """A body that turns about an axis and slides along it.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.twist_notation().alt)
    A box circles an upright axis. The velocity v of its point P is the sum of omega cross (p - r),
    round the axis, and h omega, along it.
    """
    pen = Pen(room((0, 0, WIDTH, 330)))
    scene = Scene(pen, {"azimuth": -62, "elevation": 20}, [0.4, 0, 0.55], 1.2)
    p, r = np.array([1.15, 0, 0.35]), np.array([0, 0, -0.2])
    scene.line([-0.6 * Z, 1.6 * Z], GREY, 1.2, dashed=True)
    turn = np.linspace(0, 2 * np.pi, 60)[:, None]
    scene.line(1.15 * (np.cos(turn) * X + np.sin(turn) * Y) + 0.35 * Z, GREY, 0.8, dashed=True)
    _draw_box(scene, p - 0.1 * Z + CORNERS * [0.3, 0.22, 0.1])
    scene.paint()
    scene.arrow(0.7 * Z, 0.7 * Z, BLUE, width=3.4)
    scene.label(1.2 * Z, "ω", BLUE, 1)
    scene.arrow(r, p - r, GREY, width=1.4)
    scene.label((r + p) / 2, "p − r", GREY, 1 - 2j)
    scene.arrow(p, 0.85 * Y, GREEN)
    scene.label(p + 0.85 * Y, "ω × (p − r)", GREEN, 1 + 0.1j, distance=14)
    scene.arrow(p + 0.85 * Y, 0.45 * Z, BLUE)
    scene.label(p + 0.85 * Y + 0.22 * Z, "h ω", BLUE, 1)
    scene.arrow(p, 0.85 * Y + 0.45 * Z, INK, "v", 3)
    for at, name, way in ((p, "P", -1 + 0.6j), (r, "r", -1)):
        scene.dot(at)
        scene.label(at, name, towards=way)
    scene.label(1.55 * Z, "the screw axis", GREY, -1)
    alt = (
        "A box circles an upright axis. The velocity v of its point P is the sum of omega cross "
        "(p - r), round the axis, and h omega, along it."
    )
    return StillFigure([pen], 330, alt)


def screw_motion() -> LiveFigure:
    """A body on a screw, with the velocities of three of its points.

    Returns
    -------
    LiveFigure
        Its controls are `pitch`, the slide per radian; `angle`, the turn so far in degrees; and
        `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.screw_motion()
    >>> figure.press("From above")
    >>> print(figure.caption.splitlines()[0])
    At 1 rad/s, the three red points have speeds (0.30, 0.67, 1.24). Each rises at 0.30.
    """
    box = np.array([0.58, 0, 0]) + CORNERS * [0.74, 0.16, 0.08]
    points = np.outer([0, 0.6, 1.2], X)

    def draw(values: Values, pen: Pen) -> str:
        scene = Scene(pen, values, [0, 0, 0.02], 2.5, perspective=0)
        pitch, angle = values["pitch"], np.radians(values["angle"])

        def carried(drawn: Array, angles: Array) -> Array:
            return drawn @ rotation(Z, angles).mT + pitch * angles[..., None, None] * Z

        rim = 1.5 * np.exp(2j * np.pi * np.arange(36) / 36)
        floor = np.column_stack([rim.real, rim.imag, np.full(36, -1.7)])
        turns = np.linspace(-np.pi, np.pi, 60)
        _draw_box(scene, carried(box, np.array(angle)))
        # The shaft is in two parts, one on each side of the bar, so that each hides the right one.
        level = pitch * angle
        scene.tube([-1.7 * Z, (level - 0.1) * Z], PASSIVE, 9, bias=-0.4)
        scene.tube([(level + 0.1) * Z, 1.7 * Z], PASSIVE, 9, bias=0.4)
        scene.shadow(floor[0])
        scene.prism(floor, -0.07 * Z, FLOOR, bias=-9)
        scene.keep_in_view()
        scene.paint()
        for helix in carried(points[1:], turns).swapaxes(0, 1):
            scene.line(helix, RED, 1.1, opacity=0.6)
        for at in carried(points, np.array(angle)):
            scene.arrow(at, cross(Z, at) + pitch * Z, INK)
            scene.dot(at, RED, 4)
        scene.arrow(1.75 * Z, 0.5 * Z, BLUE, width=3.4)
        scene.label(2 * Z, "ω", BLUE, 1)
        scene.compass()
        speeds = np.hypot(points[:, 0], pitch)
        return (
            f"At 1 rad/s, the three red points have speeds {triple(speeds)}. Each rises at "
            f"{number(pitch)}.\nDrag to turn the view."
        )

    return LiveFigure(
        alt="A bar that turns about an upright axis while sliding along it. Its points follow "
        "helices, and the point on the axis is the slowest.",
        height=400,
        controls={
            "pitch": Slider("pitch h", -0.5, 0.5, 0.3, 0.05),
            "angle": Slider("turned (°)", -180, 180, 0, 1, cyclic=True),
            **view_controls(-65, 18),
        },
        panels=[room((0, 0, WIDTH, 400))],
        draw=draw,
        buttons={
            "A hinge": {"pitch": 0},
            "A right-hand thread": {"pitch": 0.3},
            "A left-hand thread": {"pitch": -0.3},
            "From above": {"elevation": 90},
        },
        play=lambda values, seconds: {"angle": values["angle"] + 60 * seconds},
    )


def limb_constraint() -> LiveFigure:
    """One (RRR)(RR) limb by itself, with the force that it can resist with no motor at all.

    Returns
    -------
    LiveFigure
        Its controls are `q1` to `q5`, each joint's turn from the drawn pose in degrees; and
        `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.limb_constraint()
    >>> figure.press("Bend it")
    >>> print(figure.caption.splitlines()[0])
    Independent constraints: 1. The green force has power (0.00, 0.00, 0.00, 0.00, 0.00) on the
    five joints. OP = 0.260.
    """
    whole = catalog.five_dof_3rrr_rr()
    limb = ParallelMechanism([whole.limbs[0]], [[0, a] for a in range(5)], whole.point)
    rig = Rig(limb, swing=60, over=0.17 * np.array([X, -X, Y, -Y]))

    def scrap(scene: Scene, pose: Motion) -> None:
        """A piece of the platform, for the last joint to turn."""
        arm = rig.machine.corners[0] - limb.point
        side = cross(arm, Z) / 2
        corners = np.array([-0.3 * arm, 0.7 * arm + side, 0.7 * arm - side]) @ pose.rotation[0].T
        normal = cross(corners[1] - corners[0], corners[2] - corners[0])
        scene.prism(pose.position[0] + corners, 0.005 * normal / np.linalg.norm(normal), ORANGE)

    rig.machine.payload = scrap

    def overlay(values: Values, pose: Motion, scene: Scene) -> str:
        p, twists = pose.position[0], pose.limb_jacobian(0)[0]
        for a, at in enumerate(joint_points(pose)[0]):
            scene.line([at, p * (a > 2)], GREY, 0.9, dashed=True)
        scene.dot([0, 0, 0])
        scene.label([0, 0, 0], "O", towards=-1)
        wrenches = reciprocal(twists, limb.size)
        force = p / np.linalg.norm(p)
        scene.line([0 * p, p], GREEN, 1.6)
        scene.arrow(p, 0.07 * force, GREEN, "constraint", 3.6)
        work = triple(power(np.append(force, [0, 0, 0]), twists))
        return (
            f"Independent constraints: {wrenches.shape[1]}. The green force has power "
            f"{work} on the five joints. OP = {number(float(np.linalg.norm(p)), 3)}."
        )

    return rig.figure(
        "One limb of five hinges. Three axes meet at O and two at P, and a green force lies along "
        "the line from O to P.",
        overlay=overlay,
        buttons={"Bend it": rig.values(np.radians([-25, 20, -40, 30, 0]))},
        view=(-50, 24),
        framed=np.linspace(0 * Z, 0.34 * Z, 14),
    )


def sarrus_linkage() -> LiveFigure:
    """Two limbs of three parallel pins, with the plane in which each of them moves.

    Returns
    -------
    LiveFigure
        Its controls are `q1`, the driven pin's turn from the drawn pose in degrees; and `azimuth`
        and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.sarrus_linkage()
    >>> figure.press("Lowest")
    >>> print(figure.caption.splitlines()[0])
    P is at (0.00, 0.00, 0.79). The platform's upward normal is (0.00, 0.00, 1.00).
    """
    limbs = [
        [{"type": "R", "axis": axis, "point": out * way + up * Z} for out, up in SARRUS]
        for axis, way in ((Y, X), (X, Y))
    ]
    rig = Rig(
        ParallelMechanism(limbs, [[0, 0]], 1.6 * Z), swing=30, over=[2 * X, 2 * Y]
    )  # short of straight or flat

    def overlay(values: Values, pose: Motion, scene: Scene) -> str:
        for k, way in enumerate((X, Y)):
            pane = np.array([0 * Z, 2.1 * way, 2.1 * (way + Z), 2.1 * Z, 0 * Z])
            scene.area(pane, LIMB_COLOURS[k], 0.07)
            scene.line(pane, LIMB_COLOURS[k], 0.9, dashed=True)
        normal = triple(pose.rotation[0] @ Z)
        return f"P is at {triple(pose.position[0])}. The platform's upward normal is {normal}."

    return rig.figure(
        "A level platform on two hinged limbs. Each limb folds in an upright plane, and the point "
        "P is on the line where the two planes meet.",
        overlay=overlay,
        buttons={"Lowest": {"q1": 30}, "Highest": {"q1": -30}},
        play=lambda values, seconds: rig.play(values, seconds, share=0.95),
        view=(30, 24),
        framed=[2.1 * X, 2.1 * Y, 2.1 * (X + Z), 2.1 * (Y + Z), 2.1 * Z],
    )
