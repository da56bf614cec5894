"""Lesson 09: the square Jacobian of a parallel mechanism, and the choice of its rows."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.figures.controls import Slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart
from kinlib.figures.style import (
    GREEN,
    GREY,
    INK,
    SKY,
    darker,
    number,
)
from kinlib.figures.views.machine import LIMB_COLOURS, joint_points
from kinlib.figures.views.matrices import COMPONENTS, draw_cells, sheet
from kinlib.figures.views.rig import Rig
from kinlib.figures.views.scene import Scene
from kinlib.lessons.shared import shrunk
from kinlib.spatial.motion import Motion, attempt
from kinlib.spatial.screws import rotation


def _draw_camera(scene: Scene, pose: Motion) -> None:
    """A camera on the Agile Eye's platform, with P at the middle of its lens."""
    sight, wide, high = np.array([[1, 1, 1], [-1, 1, 0], [-1, -1, 2]]) @ pose.rotation[0].T
    sight, wide, high = sight / np.sqrt(3), wide / np.sqrt(2), high / np.sqrt(6)
    back = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]]) @ [0.03 * wide, 0.021 * high]
    scene.prism(back - 0.034 * sight, 0.066 * sight, "#aab2bf")
    for middle, radius, half, colour in (
        (0.057, 0.015, 0.025, GREY),
        (0.09, 0.02, 0.008, "#444c5c"),
        (0.099, 0.015, 0.001, SKY),
    ):
        scene.cylinder(
            middle * sight, sight, colour, radius / scene.radius, half / scene.radius, bias=0
        )


def influence_arrows() -> LiveFigure:
    """The Agile Eye, with the angular velocity that each motor gives its platform.

    Returns
    -------
    LiveFigure
        Its controls are `q1` to `q3`, each actuator's turn from the drawn pose in degrees; and
        `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.influence_arrows()
    >>> figure.press("Roll")
    >>> print(figure.caption.splitlines()[0])
    Each arrow is the platform's angular velocity when that limb's motor alone turns at 1 rad/s: a
    column of the matrix.
    """
    rig = Rig(catalog.agile_eye(), swing=60)
    rig.machine.payload = _draw_camera

    def overlay(values: Values, pose: Motion, scene: Scene, pen: Pen) -> str:
        matrix = pose.jacobian[0, :3]
        arrows = 0.085 * np.nan_to_num(matrix.T)
        fit = 1 / max(1, float(np.linalg.norm(arrows, axis=1).max()) / (0.85 * scene.radius))
        for j, colour in enumerate(LIMB_COLOURS[:3]):
            axis = np.array(rig.mechanism.limbs[j][0].axis)
            scene.line([-0.13 * axis, 0.15 * axis], colour, 1.2, dashed=True)
            scene.arrow(np.zeros(3), fit * arrows[j], colour, width=3.6)
            pen.label(1.5 + j - 0.6j, f"limb {j}", colour=colour, size=12)
            pen.label(0.6 - 1j * (j + 1.5), COMPONENTS[j])
        scene.dot(np.zeros(3))
        draw_cells(pen, 1 - 1j, matrix, 1.5, 2)
        return (
            "Each arrow is the platform's angular velocity when that limb's motor "
            f"alone turns at 1 rad/s: a column of the matrix.{shrunk(fit)}"
        )

    return rig.figure(
        "The Agile Eye: three pairs of curved links aim a camera about a fixed centre. Three "
        "arrows from the centre are the columns of the matrix shown beside it.",
        overlay=overlay,
        panels=[sheet((580, 90, 240, 200), 4.1, 4.1)],
        buttons={
            "Look aside": rig.values(np.radians([35, -25, 0])),
            "Roll": rig.values(np.radians([30, 30, 30])),
        },
        view=(22, 16),
        gap=0,
    )


def square_matrix() -> LiveFigure:
    """The planar 3-RRR beside the Jacobian of its first limb and its own.

    Returns
    -------
    LiveFigure
        Its controls are `q1` to `q3`, each actuator's turn from the drawn pose in degrees; and
        `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.square_matrix()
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
            draw_cells(pen, left - 1j, matrix, 1.5, 2)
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
        panels=[sheet((490, 80, 344, 230), 7.4, 7.1)],
        buttons={
            "Lines nearly meet": lambda _: together(np.arange(0, 12, 0.02)),
            "Limbs nearly straight": lambda _: together(np.arange(0, -50, -1.0)),
        },
        view=(-90, 75),
        gap=0,
    )


def row_choices() -> LiveFigure:
    """The 3-(RRR)(RR), with the quality of each choice of five rows as the axes are tilted.

    Returns
    -------
    LiveFigure
        Its controls are `q1` to `q5`, each actuator's turn from the drawn pose in degrees; `tilt`,
        the turn of the axes about y in degrees; and `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.row_choices()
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
        view=(-80, 26),
        framed=np.linspace([0, 0, 0], [0, 0, 0.26], 20),
    )
