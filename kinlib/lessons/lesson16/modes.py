"""Lesson 16: a six-bar whose crank takes it to another assembly mode, past no singularity."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.figures.controls import Slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, stage
from kinlib.figures.style import BLUE, GREEN, GREY, INK, RED, number
from kinlib.figures.views.graphs import draw_numbered, fade
from kinlib.figures.views.linkage import draw_links, extent
from kinlib.planar.circuits import circuits
from kinlib.planar.motion import Motion, move

PINS = {(1, 2): 0j, (2, 3): 2 + 0j, (3, 6): 6 - 2j, (4, 6): 4 + 7j, (5, 6): -7 - 4j,
        (1, 4): -3 + 4j, (1, 5): 5 - 7j}  # fmt: skip
LEGS = [("j2t3", "j3t6"), ("j1t4", "j4t6"), ("j1t5", "j5t6")]
FIRST, LAST = -40, 392  # the whole degrees of the crank that lie just inside its two limits


def _determinant(motion: Motion) -> Array:
    """That of the triad's Jacobian, up to a constant: a row for the force along each leg."""
    foot, head = np.array([[motion.point(pin).value for pin in leg] for leg in LEGS]).swapaxes(0, 1)
    along = head - foot
    return np.linalg.det(np.array([along.real, along.imag, (foot.conj() * along).imag]).T)


def mode_change() -> LiveFigure:
    """A six-bar that one turn of its crank leaves in another assembly mode.

    Returns
    -------
    LiveFigure
        Its control is `crank`, the angle in degrees from the drawn pose, which does not wrap.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.mode_change()
    >>> figure.press("One whole turn")
    >>> print(figure.caption.splitlines()[0])
    The crank has turned by 360°, and the triangle by 57.6°. det J is 0.80 times its drawn value.
    """
    mechanism = catalog.with_pins(PINS, 1, 2)
    motion = move(mechanism, np.radians(np.arange(FIRST, LAST + 1)))
    points = {name: motion.point(name).value for name in mechanism.points}
    drawn = {name: z[-FIRST] for name, z in points.items()}
    circuit = circuits(mechanism)[0]

    def curve(poses: Motion) -> tuple[Array, Array, Array]:
        turn = poses.angle("6").value - mechanism.drawn_angle("6")
        ratio = _determinant(poses) / _determinant(motion[-FIRST])
        return np.degrees(poses.inputs[:, 0]), np.degrees(turn), ratio

    crank, turn, ratio = curve(motion)
    branch = curve(next(b for b in circuit.branches if np.ptp(b.inputs) > 2 * np.pi))

    def paint(axes: Axes, column: int) -> None:
        for angle in (0, 360):
            axes.axvline(angle, color=GREY, linestyle="--", linewidth=1)
        axes.plot(branch[0], branch[column], color=(BLUE, GREEN)[column - 1], linewidth=2.4)
        axes.plot(branch[0][[0, -1]], branch[column][[0, -1]], "o", color=INK, markersize=4)
        axes.set_xticks(range(0, 361, 90))

    def paint_turn(axes: Axes) -> None:
        for poses in circuit.branches:
            x, y, _ = curve(poses)
            for shift in (-360, 0, 360):
                axes.plot(x + shift, y, color="#c5cad3", linewidth=1.6)
        paint(axes, 1)

    def draw(values: Values, pen: Pen, above: Pen, below: Pen) -> str:
        row = round(values["crank"]) - FIRST
        draw_links(pen, mechanism, drawn)
        fade(pen)
        draw_numbered(pen, mechanism, {name: z[row] for name, z in points.items()})
        above.dot(crank[row] + 1j * turn[row], RED, 5.5)
        below.dot(crank[row] + 1j * ratio[row], RED, 5.5)
        return (
            f"The crank has turned by {number(crank[row], 0)}°, and the triangle by "
            f"{number(turn[row], 1)}°. det J is {number(ratio[row])} times its drawn value.\n"
            "The drawn pose is faint. The two dashed lines are the same position of the crank."
        )

    span = (-60, 420)
    return LiveFigure(
        alt="A six-bar over a faint copy of its drawn pose. Two charts show its triangle's turn "
        "and its Jacobian's determinant, along a branch that spans over a whole turn of the crank.",
        height=420,
        controls={"crank": Slider("crank (°)", FIRST, LAST, 0, 1)},
        panels=[
            stage((0, 0, 420, 420), extent(motion), 30),
            chart((490, 14, 336, 215), span, (-8, 68), "", "the triangle's turn (°)",
                  paint=paint_turn),
            chart((490, 245, 336, 125), span, (-0.15, 1.1 * ratio.max()), "the crank's turn (°)",
                  "det J, as a ratio", paint=lambda axes: paint(axes, 2)),
        ],
        draw=draw,
        buttons={
            "As drawn": {"crank": 0},
            "Half a turn": {"crank": 180},
            "One whole turn": {"crank": 360},
        },
        play=lambda values, seconds: {"crank": _onwards(values["crank"], seconds)},
    )  # fmt: skip


def _onwards(crank: float, seconds: float) -> float:
    """Play turns the crank once, and begins again from the drawn pose."""
    return 0 if crank >= 360 else min(360, crank + 50 * seconds)
