"""Lesson 19: the forces in a sewing machine's take-up linkage, in metres, kilograms and newtons."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, WIDTH, darker, number
from kinlib.figures.views.graphs import fade
from kinlib.lessons.four_bars import cross, draw_four_bar, joints, vectors
from kinlib.lessons.shared import drag_crank, draw_turn, shrunk
from kinlib.planar.motion import move

LENGTHS, EYE = (0.040, 0.015, 0.035, 0.030), 0.021 + 0.021j
MASSES, CENTRES, INERTIAS = (0.02, 0.03, 0.02), (0.5, 0.5 + 0.2j, 0.5), (4e-7, 4e-6, 1.5e-6)
WEIGHT = 0.06  # the mass of each counterweight
SPEED = 300  # rad/s


class _Forces(NamedTuple):
    """At each whole degree of the crank. The pins' forces act on the later link."""

    pins: dict[str, Array]
    torque: Array

    @property
    def shaking(self) -> Array:
        return -self.pins["O"] - self.pins["Q"]


@cache
def _cycle() -> tuple[Array, Array, Array]:
    """The four links' vectors, the moving links' (i AC - VC²), and their ACs."""
    angles = np.radians(np.arange(361))
    motion = move(catalog.four_bar(*LENGTHS), angles)
    links = [motion.angle(name) for name in ("crank", "coupler", "rocker")]
    vc, ac = np.array([(link.vcv[:, 0], link.acj[:, 0, 0]) for link in links]).swapaxes(0, 1)
    return vectors(LENGTHS, angles), 1j * ac - vc**2, ac


def _forces(speed: float, weights: tuple[complex, complex] = (0, 0), load: float = 0) -> _Forces:
    """`weights` are the counterweights' places, as multiples of the crank and of the rocker."""
    z, bend, ac = _cycle()
    arms = np.array(CENTRES)[:, None] * z[1:]
    gains = bend * arms
    gains[1] += bend[0] * z[1]
    force = -(speed**2) * np.array(MASSES)[:, None] * gains
    moment = cross(arms, force) - speed**2 * np.array(INERTIAS)[:, None] * ac
    for k, w in zip((0, 2), weights, strict=True):
        extra = -(speed**2) * WEIGHT * bend[k] * w * z[k + 1]
        force[k] += extra
        moment[k] += cross(w * z[k + 1], extra)
    b = ((moment[2] + load) * z[2] + moment[1] * z[3]) / cross(z[2], z[3])
    a = b - force[1]
    return _Forces(
        {"O": a - force[0], "A": a, "B": b, "Q": -b - force[2]}, cross(z[1], a) - moment[0]
    )


def _pose(values: Values) -> tuple[int, Array]:
    row = round(values["theta2"])
    return row, _cycle()[0][:, row]


def _panels(reach: float, title: str) -> list[Panel]:
    side = (-reach, reach)
    return [
        stage((0, 0, 450, 380), [-0.024 - 0.026j, 0.062 + 0.046j], margin=16),
        chart((530, 34, 290, 290), side, side, "x (N)", "y (N)", title=title),
    ]


def _draw_weight(pen: Pen, pivot: complex, at: complex, colour: str) -> None:
    pen.bar([pivot, at], colour)
    pen.dot(at, darker(colour), 13, INK)


def _draw_shaking(pen: Pen, plot: Pen, forces: _Forces, row: int) -> str:
    now = forces.shaking[row]
    fit = pen.fit(0.02 - 0.008j, [1.5e-4 * now])
    pen.arrow(0.02 - 0.008j, 1.5e-4 * fit * now, RED, width=3.4)
    pen.legend(("shaking force", RED))
    plot.line(forces.shaking, RED, 2)
    plot.arrow(0, now, RED)
    plot.dot(0, INK)
    return f"The shaking force reaches {number(abs(forces.shaking).max(), 0)} N." + shrunk(fit)


def sewing_machine() -> LiveFigure:
    """The force with which a fast four-bar shakes its frame, with a counterweight on the crank.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; `speed`, in rad/s; and `arm`, the
        distance of a 60 g counterweight behind the crank's pivot, in millimetres.

    Examples
    --------
    >>> import kinlib as kl
    >>> list(kl.figures.sewing_machine().controls)
    ['theta2', 'speed', 'arm']
    """

    def draw(values: Values, pen: Pen, plot: Pen) -> str:
        (row, z), w = _pose(values), -values["arm"] / 15
        if w:
            _draw_weight(pen, 0, w * z[1], BLUE)
        draw_four_bar(pen, joints(z, EYE))
        pen.handle("A", z[1])
        return _draw_shaking(pen, plot, _forces(values["speed"], (w, 0)), row)

    return LiveFigure(
        alt="A small four-bar with an arrow for the force on its frame, and the closed curve that "
        "the arrow's tip draws in one turn.",
        height=380,
        controls={
            "theta2": angle_slider("crank θ₂", 60),
            "speed": Slider("speed (rad/s)", 0, SPEED, SPEED, 5),
            "arm": Slider("weight's arm (mm)", 0, 16, 0, 0.1),
        },
        panels=_panels(120, "the shaking force through one turn"),
        draw=draw,
        buttons={
            "Half speed": {"speed": SPEED / 2, "arm": 0},
            "Full speed": {"speed": SPEED, "arm": 0},
            "Balance the crank alone": {"speed": SPEED, "arm": 2.5},
            "A longer arm": {"speed": SPEED, "arm": 9},
        },
        drag=drag_crank,
        play=turning("theta2"),
    )


def free_bodies() -> StillFigure:
    """A four-bar taken apart, with the forces on each of its moving links.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.free_bodies().alt[:33]
    'The crank, coupler and rocker of '
    """
    pen = Pen(stage((0, 0, WIDTH, 340), [-1.6 - 0.9j, 9 + 3.9j], margin=16))
    z = vectors((4, 1.9, 3.5, 3), 1.15)
    at_a, at_b = -0.3 - 0.9j, 0.9 - 0.4j
    links = [
        (0j, z[1], BLUE, "₂", ("F(O)", 0.9 - 0.3j), ("−F(A)", -at_a)),
        (z[1] + 2 + 0.2j, z[2], ORANGE, "₃", ("F(A)", at_a), ("−F(B)", -at_b)),
        (7.6 + 0j, z[3], GREEN, "₄", ("F(Q)", -0.9 - 0.3j), ("F(B)", at_b)),
    ]
    for tail, vector, colour, k, *ends in links:
        pen.bar([tail, tail + vector], colour)
        for at, (text, pull) in zip((tail, tail + vector), ends, strict=True):
            pen.arrow(at, pull, RED, text, 2.6)
            pen.pin(at)
        centre = tail + vector / 2
        pen.arrow(centre, 0.75 - 0.55j, PURPLE, f"W{k}", 2.6)
        pen.dot(centre)
        pen.label(centre, f"C{k}, M{k}", 1j * vector, PURPLE)
    draw_turn(pen, 0j, 0.55, 2.6, INK)
    pen.label(-0.5 - 0.45j, "T", -1, size=15)
    alt = (
        "The crank, coupler and rocker of a four-bar, drawn apart. Each has a load at its centre "
        "of mass and a force at each pin. The forces at a shared pin are equal and opposite."
    )
    return StillFigure([pen], 340, alt)


def pin_forces() -> LiveFigure:
    """The four pins' forces as arrows, and a polar plot of one of them through a turn.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; `speed`, in rad/s; `load`, a
        counter-clockwise torque on the rocker in N m; and `pin`, the one to plot.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.pin_forces()
    >>> figure.press("Slow, with a load")
    >>> figure.caption.splitlines()[1]
    'The greatest in a turn are: O 48 N, A 48 N, B 48 N, Q 48 N.'
    """

    def draw(values: Values, pen: Pen, plot: Pen) -> str:
        (row, z), forces = _pose(values), _forces(values["speed"], load=values["load"])
        draw_four_bar(pen, at := joints(z, EYE))
        fade(pen)
        pen.handle("A", at["A"])
        fit = min(pen.fit(at[name], [2.8e-4 * f[row]]) for name, f in forces.pins.items())
        for name, force in forces.pins.items():
            colour = RED if name == values["pin"] else INK
            pen.arrow(at[name], 2.8e-4 * fit * force[row], colour, width=3)
        plot.line(forces.pins[values["pin"]], RED, 2)
        plot.arrow(0, forces.pins[values["pin"]][row], RED)
        plot.dot(0, INK)
        now, most = (
            ", ".join(f"{name} {number(size(abs(f)), 0)} N" for name, f in forces.pins.items())
            for size in (lambda sizes: sizes[row], np.max)
        )
        return (
            f"The pins carry: {now}. The motor gives {number(forces.torque[row])} N m.\n"
            f"The greatest in a turn are: {most}.{shrunk(fit)}"
        )

    return LiveFigure(
        alt="A four-bar with a force arrow at each pin, and a polar plot of one pin's force.",
        height=380,
        controls={
            "theta2": angle_slider("crank θ₂", 60),
            "speed": Slider("speed (rad/s)", 0, SPEED, SPEED, 5),
            "load": Slider("load (N m)", -1, 1, 0, 0.05),
            "pin": Choice("pin", ["A", "B", "O", "Q"]),
        },
        panels=_panels(150, "the red force through one turn"),
        draw=draw,
        buttons={
            "Slow, with a load": {"speed": 0, "load": 1},
            "Fast, with no load": {"speed": SPEED, "load": 0},
            "Both": {"speed": SPEED, "load": 1},
        },
        drag=drag_crank,
        play=turning("theta2"),
    )


def counterweights() -> LiveFigure:
    """Two counterweights of 60 g, to drag until the four-bar stops shaking.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `x2`, `y2`, `x4` and `y4`,
        the weights' places in the crank's and the rocker's own axes, in millimetres.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.counterweights()
    >>> figure.press("Balanced")
    >>> figure.caption.splitlines()[0]
    'The shaking force reaches 0 N.'
    """
    holders = {"the crank's weight": (2, 15), "the rocker's weight": (4, 30)}
    bare = _forces(SPEED)

    def draw(values: Values, pen: Pen, plot: Pen) -> str:
        row, z = _pose(values)
        w2, w4 = (complex(values[f"x{k}"], values[f"y{k}"]) / a for k, a in holders.values())
        places = w2 * z[1], z[0] + w4 * z[3]
        _draw_weight(pen, 0, places[0], BLUE)
        _draw_weight(pen, z[0], places[1], GREEN)
        draw_four_bar(pen, joints(z, EYE))
        for name, place in zip(holders, places, strict=True):
            pen.handle(name, place)
        forces = _forces(SPEED, (w2, w4))
        plot.line(bare.shaking, GREY, 1.2, dashed=True)
        return _draw_shaking(pen, plot, forces, row) + (
            f"\nThe bearings carry up to {number(abs(forces.pins['O']).max(), 0)} N at O and "
            f"{number(abs(forces.pins['Q']).max(), 0)} N at Q. The motor needs up to "
            f"{number(abs(forces.torque).max())} N m."
        )

    def drag(values: Values, handle: str, at: complex) -> Values:
        (k, a), z = holders[handle], _pose(values)[1]
        w = a * (at - z[0] * (k == 4)) / z[k - 1]
        return {f"x{k}": w.real, f"y{k}": w.imag}

    def placed(w2: complex, w4: complex) -> Values:
        return {"x2": 15 * w2.real, "y2": 15 * w2.imag, "x4": 30 * w4.real, "y4": 30 * w4.imag}

    (m2, m3, m4), (c2, c3, c4) = MASSES, CENTRES
    start = placed(-0.6 - 0.4j, -0.3 + 0.3j)
    return LiveFigure(
        alt="A four-bar with a counterweight on its crank and another on its rocker. The curve of "
        "its shaking force shrinks to a point when they are in the right places.",
        height=380,
        controls={"theta2": angle_slider("crank θ₂", 60)}
        | {
            f"{axis}{k}": Slider(f"{link}: {way} (mm)", -15, 15, start[f"{axis}{k}"], 0.05)
            for k, link in ((2, "crank"), (4, "rocker"))
            for axis, way in (("x", "along"), ("y", "across"))
        },
        panels=_panels(120, "the shaking force; dashed, with no weights"),
        draw=draw,
        buttons={
            "No weights": placed(0, 0),
            "Straight behind": placed(-(m2 * c2 + m3 / 2) / WEIGHT, -(m4 * c4 + m3 / 2) / WEIGHT),
            "Balanced": placed(-(m2 * c2 + m3 * (1 - c3)) / WEIGHT, -(m4 * c4 + m3 * c3) / WEIGHT),
        },
        drag=drag,
        play=turning("theta2"),
    )
