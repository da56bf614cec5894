"""Lesson 13: the four-loop structure on the sphere, and how many modes can be real."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.figures.controls import Choice, Slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREY, INK, ORANGE, WIDTH, number
from kinlib.figures.views.roots import Tracker, describe, draw_roots, mode_slider, root_chart
from kinlib.figures.views.scene import view_controls
from kinlib.figures.views.structures import (
    FRONT,
    Globe,
    bar_ends,
    draw_mode,
    flat,
    globe_stage,
    reach_of,
)
from kinlib.fourloop import Structure
from kinlib.fourloop.geometry import reach, turn, walk
from kinlib.fourloop.tracking import all_solutions

# How far each bar of the two record structures is cut wrong to start with, in per cent.
SPOILED = {"planar": (12, -20, 16, -10), "spherical": (-14, 12, -10, 15)}
STAGE, CHART = (0, 0, 420, 400), (490, 14, 334, 336)


def spherical_modes() -> LiveFigure:
    """The paper's spherical structure, with the roots of its polynomial.

    Returns
    -------
    LiveFigure
        Its controls are `mode`, the solution's number; `arc`, the last bar's in degrees; and
        `azimuth` and `elevation`, the view in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.spherical_modes()
    >>> figure.press("The paper's arc")
    >>> print(figure.caption.splitlines()[0])
    20 of the 32 solutions are real. Number 15 has θ₁ to θ₄ = 135°, 90°, 112°, 90°.
    """
    structure = catalog.four_loop("spherical")
    start = np.degrees(structure.r3[3])
    tracker = Tracker(
        lambda r: all_solutions(structure.replace(r3=[*structure.r3[:3], np.radians(r[0])])),
        [start],
    )

    def draw(values: Values, pen: Pen, plane: Pen) -> str:
        rows, chosen = tracker([values["arc"]]), round(values["mode"]) - 1
        draw_mode(pen, structure, rows[chosen], values)
        draw_roots(plane, rows, chosen)
        return f"{describe(rows, chosen)}\nDrag to turn the sphere."

    return LiveFigure(
        alt="A four-loop structure on a sphere: a grey ground, four coloured triangles and four "
        "black arcs. Beside it are the 32 values of its last angle in the complex plane.",
        height=400,
        controls={
            "mode": mode_slider(32, 15),
            "arc": Slider("last bar's arc (°)", 20, 80, start, 0.1),
            **view_controls(**FRONT),
        },
        panels=[globe_stage(STAGE), root_chart(CHART, 3.5)],
        draw=draw,
        buttons={
            "Next solution": lambda values: {"mode": round(values["mode"]) % 32 + 1},
            "The paper's arc": {"arc": start},
        },
    )


def sphere_notation() -> StillFigure:
    """One spherical loop, with the four hinge axes running in to the centre.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.sphere_notation().alt)
    A spherical four-bar of arcs r0, r2, r3 and r1'. Its four hinge axes meet at the sphere's
    centre O. The angles psi and theta' are measured from the ground arc, as in the plane.
    """
    start, end, psi, theta = np.eye(3), walk("spherical", 1.05), 5.1, 1.45
    p2, p1 = reach("spherical", start, psi, 0.75), reach("spherical", end @ turn(np.pi), theta, 0.6)
    q, next_q = start[:, 2], end[:, 2]
    pen = Pen(stage((0, 0, WIDTH, 380), [-0.25j, 1.05j], margin=8))
    globe = Globe(pen, np.array([0.22, -0.78, 0.58]))
    globe.draw_sphere(about_z=True)
    for ends, colour, name, way in (
        ((q, next_q), GREY, "r₀", 1j),
        ((q, p2), BLUE, "r₂", 1),
        ((next_q, p1), ORANGE, "r₁′", -0.5 + 1j),
        ((p2, p1), INK, "r₃", 1j),
    ):
        globe.arc(np.array(ends), colour, 4.5)
        middle = sum(ends) / np.linalg.norm(sum(ends))
        pen.label(complex(globe.project(middle)[0]), name, way, colour, distance=7)
    for frame, last, name in ((start, psi, "ψ"), (end @ turn(np.pi), theta, "θ′")):
        arc = [reach("spherical", frame, angle, 0.15) for angle in np.linspace(0, last, 50)]
        z, _ = globe.project(np.array(arc))
        head = 0.025 * np.exp(1j * np.angle(z[-1] - z[-3]))
        pen.line(z, INK, 1.3)
        pen.arrow(z[-1] - head, head, INK, width=1)
        pen.label(complex(globe.project(reach("spherical", frame, last / 2, 0.23))[0]), name)
    for point, name in ((q, "Q"), (next_q, "Q′"), (p2, "P₂"), (p1, "P₁′")):
        at = complex(globe.project(point)[0])
        pen.line([0, 1.18 * at], GREY, 1, dashed=True)
        pen.pin(at)
        way = {"Q": -1, "Q′": 1 - 0.9j, "P₂": 1 + 0.8j, "P₁′": 0.4 - 1j}[name]
        pen.label(at, name, way, distance=7)
    for axis, name in ((np.array([1.0, 0, 0]), "x"), (q, "z")):
        pen.arrow(0, 0.3 * complex(globe.project(axis)[0]), GREY, name, 1.6)
    pen.dot(0)
    pen.label(0, "O", -1, distance=8)
    alt = (
        "A spherical four-bar of arcs r0, r2, r3 and r1'. Its four hinge axes meet at the sphere's "
        "centre O. The angles psi and theta' are measured from the ground arc, as in the plane."
    )
    return StillFigure([pen], 380, alt)


def _stretched(height: Array) -> Array:
    return np.arcsinh(height / 0.12)


def flattening() -> LiveFigure:
    """The planar example, drawn smaller and smaller on a sphere.

    Returns
    -------
    LiveFigure
        Its control is `halved`, how many times the structure's size has been halved.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.flattening()
    >>> figure.press("Small")
    >>> print(figure.caption)
    The longest side of the ground is 3.6°. 22 roots are real, and the farthest two are 7.2 from
    the real axis.
    """
    planar = catalog.four_loop()
    joints = planar.joints(np.asarray(planar.drawn))
    joints = (joints - joints[0].mean(axis=0)) / planar.r0.max()

    def wrapped(size: Array) -> Structure:
        return Structure.from_joints("spherical", *np.dstack([joints * size[0], np.ones((3, 4))]))

    # No root is singled out here, so no time is spent on telling close ones apart.
    tracker = Tracker(lambda halved: all_solutions(wrapped(2.0**-halved)), [0], halvings=0)

    def draw(values: Values, pen: Pen, plane: Pen) -> str:
        structure, rows = wrapped(np.array([2.0 ** -values["halved"]])), tracker([values["halved"]])
        pose = structure.joints(np.asarray(structure.drawn))
        Globe(pen, pose[0].sum(axis=0), zoom=1.92 ** values["halved"]).draw(pose)
        # The axis is stretched near zero, where thirty roots stay, and shrunk where two go.
        real = draw_roots(plane, rows.real + 1j * _stretched(rows.imag))
        return (
            f"The longest side of the ground is {number(np.degrees(structure.r0.max()), 1)}°. "
            f"{real} roots are real, and the farthest two are "
            f"{number(rows[:, 3].imag.max(), 1)} from the real axis."
        )

    def paint(axes: Axes) -> None:
        ticks = np.array([-8, -4, -2, -1, -0.5, -0.2, 0, 0.2, 0.5, 1, 2, 4, 8])
        axes.set_yticks(_stretched(ticks), [f"{tick:g}".replace("-", "−") for tick in ticks])
        axes.axhline(0, color=GREY, linewidth=0.8)

    labels = "real part of θ₄ (°)", "imaginary part of θ₄ (rad), on a stretched scale"
    return LiveFigure(
        alt="The planar structure wrapped on a sphere, beside its 32 roots. As it shrinks, thirty "
        "roots settle down, and the other two run off up and down the page.",
        height=400,
        controls={"halved": Slider("times halved", 0, 4, 0, 0.05)},
        panels=[
            globe_stage((0, 0, 350, 400)),
            chart((416, 14, 408, 336), (-180, 180), (-5.1, 5.1), *labels, paint=paint),
        ],
        draw=draw,
        buttons={"Large": {"halved": 0}, "Small": {"halved": 4}},
    )


def push_roots() -> LiveFigure:
    """A puzzle: recut four bars until every root is real.

    Returns
    -------
    LiveFigure
        Its controls are `bar1` to `bar4`, each bar's change of length in per cent; `kind`, planar
        or spherical; and `mode`, the solution's number.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.push_roots()
    >>> figure.press("Show an answer")
    >>> print(figure.caption)
    All 30 solutions are real. No planar structure of this kind has more.
    """
    records = {kind: catalog.four_loop_record(kind) for kind in SPOILED}
    keys = [f"bar{i}" for i in (1, 2, 3, 4)]

    def tracker_for(kind: str) -> Tracker:
        record = records[kind]
        return Tracker(
            lambda cut: all_solutions(
                record.replace(r3=record.r3 * (1 + (cut + SPOILED[kind]) / 100))
            ),
            np.zeros(4),
        )

    trackers = {kind: tracker_for(kind) for kind in records}

    apart = np.abs(
        np.exp(1j * trackers["planar"].rows) - np.exp(1j * np.asarray(records["planar"].drawn))
    )
    most_open = int((apart.sum(axis=1) + 99 * trackers["planar"].rows.imag.any(axis=1)).argmin())

    def panels(values: Values) -> list[Panel]:
        planar = values["kind"] == "planar"
        left = stage(STAGE, reach_of(records["planar"]), 6) if planar else globe_stage(STAGE)
        labels = "real part of θ₄ (°)", "largest imaginary part (rad)"
        return [left, chart(CHART, (-180, 180), (-1.5, 1.5), *labels)]

    def draw(values: Values, pen: Pen, plane: Pen) -> str:
        kind, cuts = values["kind"], [values[key] for key in keys]
        rows = trackers[kind](cuts)
        chosen = min(round(values["mode"]), len(rows)) - 1
        draw_mode(pen, records[kind], rows[chosen])
        if kind == "planar":
            bars = flat(bar_ends(records[kind].joints(rows[chosen].real)))
            for k, (a, b) in enumerate(bars, 1):
                pen.label((a + b) / 2, f"bar {k}", 1j * (b - a), distance=5, size=11)
        heights = np.abs(rows.imag).max(axis=1)
        signs = np.sign(rows.imag[:, 3])
        draw_roots(plane, (rows[:, 3].real + 1j * signs * heights)[:, None], chosen)
        if not heights.any():
            return f"All {len(rows)} solutions are real. No {kind} structure of this kind has more."
        return (
            f"{describe(rows, chosen)}\nThe nearest complex pair has imaginary parts up to "
            f"{heights[heights > 0].min():.2g}. Bring that down to zero."
        )

    def answer(values: Values) -> Values:
        return dict(zip(keys, np.negative(SPOILED[values["kind"]]), strict=True))

    return LiveFigure(
        alt="A four-loop structure beside its roots, with a slider for the length of each bar. "
        "The aim is to bring every root onto the real axis.",
        height=400,
        controls={
            **{key: Slider(f"bar {key[-1]} (%)", -40, 40, 0, 0.5) for key in keys},
            "kind": Choice("structure", list(records), resets=dict.fromkeys(keys, 0)),
            "mode": mode_slider(32, most_open + 1),
        },
        panels=panels,
        draw=draw,
        buttons={"Start again": dict.fromkeys(keys, 0), "Show an answer": answer},
    )
