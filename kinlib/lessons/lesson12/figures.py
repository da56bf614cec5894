"""Lesson 12: the four-loop structure in the plane."""

from __future__ import annotations

import numpy as np
from scipy.optimize import linear_sum_assignment

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.elimination import polynomial_eigenvalues
from kinlib.figures.controls import Slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PAPER,
    RED,
    WIDTH,
    darker,
    subscript,
)
from kinlib.figures.views.roots import Tracker, describe, draw_roots, mode_slider, root_chart
from kinlib.figures.views.structures import BAR, bar_ends, draw_flat, draw_mode, flat, reach_of
from kinlib.fourloop import Elimination, assemblies, pencil
from kinlib.fourloop.tracking import all_solutions


def four_cylinders() -> LiveFigure:
    """The manipulator: four flaps on a frame, with a cylinder between each two.

    Returns
    -------
    LiveFigure
        Its controls are `stroke1` to `stroke4`, each cylinder's change of length; and `mode`, the
        solution's number.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.four_cylinders()
    >>> figure.press("Next solution")
    >>> print(figure.caption)
    22 of the 30 solutions are real. Number 18 has θ₁ to θ₄ = −66°, 152°, −140°, 93°.
    """
    structure = catalog.four_loop()
    tracker = Tracker(lambda s: all_solutions(structure.replace(r3=structure.r3 + s)), np.zeros(4))
    drawn = int(np.abs(tracker.rows - structure.drawn).max(axis=1).argmin())
    keys = [f"stroke{i}" for i in (1, 2, 3, 4)]

    def draw(values: Values, pen: Pen) -> str:
        rows, chosen = tracker([values[key] for key in keys]), round(values["mode"]) - 1
        joints, real = structure.joints(rows[chosen].real), not rows[chosen].imag.any()
        draw_flat(pen, joints, real=real, barrels=0.55 * structure.r3)
        for i, (a, b) in enumerate(flat(bar_ends(joints))):
            pen.label(0.7 * a + 0.3 * b, str(i + 1), 1j * (b - a), distance=8)
        return describe(rows, chosen)

    def restart(_: Values) -> Values:
        tracker.reset()
        return dict.fromkeys(keys, 0)

    return LiveFigure(
        alt="A four-sided frame with a triangular flap hinged at each corner, and a cylinder from "
        "each flap to the next.",
        height=430,
        controls={
            **{key: Slider(f"cylinder {key[-1]}", -1, 1, 0, 0.01) for key in keys},
            "mode": mode_slider(30, drawn + 1),
        },
        panels=[stage((0, 0, WIDTH, 430), reach_of(structure), margin=14)],
        draw=draw,
        buttons={
            "Next solution": lambda values: {"mode": round(values["mode"]) % 30 + 1},
            "Strokes to zero": restart,
        },
    )


def loop_notation() -> StillFigure:
    """One loop: a four-bar, whose cranks are one side each of two neighbouring flaps.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.loop_notation().alt)
    One loop. From the ground's side Q Q', of length r0, the angles gamma, theta and beta lead
    counter-clockwise round Q to P2, in the direction psi. A bar r3 joins P2 to P1' on the next
    flap, which stands at the angle theta' from the same side.
    """
    q, psi, beta, gamma, theta = (
        5.2,
        np.radians(-72),
        np.radians(75),
        np.radians(95),
        np.radians(68),
    )
    p2, p1, before = 2 * np.exp(1j * psi), 1.9 * np.exp(1j * (psi - beta)), 2.1 * np.exp(1j * gamma)
    next_p1, next_p2, after = q - 2.2 * np.exp(1j * theta), q + 1.5 - 1.3j, q - 0.7 + 2.1j
    pen = Pen(stage((0, 0, WIDTH, 360), [p1, p2, before, next_p1, next_p2], margin=34))
    pen.area([before, 0, q, after], "#e8eaee", 1)
    pen.line([before, 0, q, after], INK, 1.4)
    for corners, colour in (([0, p1, p2, 0], BLUE), ([q, next_p1, next_p2, q], ORANGE)):
        pen.shape(corners, colour, darker(colour), 0.35)
    pen.bar([p2, next_p1], BAR)
    for start, end, text, radius in (
        (0, gamma, "γ", 26),
        (gamma, 2 * np.pi + psi - beta, "θ", 32),
        (psi - beta, psi, "β", 26),
    ):
        pen.angle(0, start, end, text, radius=radius)
    pen.angle(0, 0, 2 * np.pi + psi, "ψ", RED, radius=62)
    pen.angle(q, np.pi, np.pi + theta, "θ′", radius=36)
    for at, name, way in (
        (0, "Q", 0),
        (q, "Q′", 1 + 0.5j),
        (p1, "P₁", -1),
        (p2, "P₂", -1j),
        (next_p1, "P₁′", -1j),
        (next_p2, "P₂′", 1),
    ):
        pen.pin(at)
        pen.label(at if way else -0.02 + 0.1j, name, way or -1 + 0.6j, distance=11 if way else 3)
    for a, b, text in (
        (0, q, "r₀"),
        (p1, 0, "r₁"),
        (0, p2, "r₂"),
        (next_p1, q, "r₁′"),
        (next_p1, p2, "r₃"),
    ):
        pen.label(
            0.5 * (a + b) if a and b or text == "r₀" else 0.72 * (a + b),
            text,
            1j * (b - a),
            distance=6,
        )
    pen.label(2.3 + 1.4j, "the ground", colour=GREY)
    pen.label(before, "to the corner before", -1, GREY)
    alt = (
        "One loop. From the ground's side Q Q', of length r0, the angles gamma, theta and beta "
        "lead counter-clockwise round Q to P2, in the direction psi. A bar r3 joins P2 to P1' on "
        "the next flap, which stands at the angle theta' from the same side."
    )
    return StillFigure([pen], 360, alt)


def elimination_plan() -> StillFigure:
    """The ring of four unknowns, shrinking to two and then to one.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.elimination_plan().alt)
    Four unknowns in a ring, each pair tied by a loop. Removing t1 and t3 leaves two equations
    between t2 and t4. Removing t2 leaves one equation in t4, of degree 32.
    """
    pen = Pen(stage((0, 0, WIDTH, 230), [-0.4 - 1.5j, 10.4 + 1.2j], margin=10))
    ring = 1 + np.array([1j, 1, -1j, -1])
    pen.line(ring[[0, 1, 2, 3, 0]], INK, 1.6)
    for i in range(4):
        middle = (ring[i] + ring[(i + 1) % 4]) / 2
        pen.label(middle, f"loop {i + 1}", middle - 1, GREY, distance=0, size=12)
    s = np.linspace(-1, 1, 30)
    for way, name in ((1j, "det M₁"), (-1j, "det M₂")):
        pen.line(5.6 + s + 0.55 * way * (1 - s * s), INK, 1.6)
        pen.label(5.6 + 0.55 * way, name, way, GREY, distance=5, size=12)
    pen.circle(9.55, 0.45, INK, dashed=False)
    pen.label(9.55 + 0.45j, "det H", 1j, GREY, distance=5, size=12)
    for at, i in zip([*ring, 6.6, 4.6, 9.1], (1, 2, 3, 4, 2, 4, 4), strict=True):
        pen.dot(at, PAPER, 17, BLUE)
        pen.label(at, subscript(f"t{i}"), size=15)
    for at, text in ((2.8, "lose t₁, t₃"), (7.35, "lose t₂")):
        pen.arrow(at, 1, RED)
        pen.label(at + 0.5, text, 1j, RED, distance=7, size=12)
    for at, text in ((1, "degree 2 in each"), (5.6, "degree 4 in each"), (9.4, "degree 32")):
        pen.label(at - 1.45j, text)
    alt = (
        "Four unknowns in a ring, each pair tied by a loop. Removing t1 and t3 leaves two "
        "equations between t2 and t4. Removing t2 leaves one equation in t4, of degree 32."
    )
    return StillFigure([pen], 230, alt)


def moving_roots() -> LiveFigure:
    """A mode and its root, as the first bar's length changes.

    Returns
    -------
    LiveFigure
        Its controls are `length`, that of the first bar; and `mode`, the solution's number.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.moving_roots()
    >>> figure.press("Too long")
    >>> print(figure.caption.splitlines()[0])
    0 of the 30 solutions are real. Number 17 is complex: its parts cannot be joined.
    """
    structure = catalog.four_loop()
    tracker = Tracker(
        lambda r: all_solutions(structure.replace(r3=[r[0], *structure.r3[1:]])), structure.r3[:1]
    )
    drawn = int(np.abs(tracker.rows - structure.drawn).max(axis=1).argmin())
    clock = [0.0]

    def draw(values: Values, pen: Pen, plane: Pen) -> str:
        rows, chosen = tracker([values["length"]]), round(values["mode"]) - 1
        draw_mode(pen, structure, rows[chosen])
        draw_roots(plane, rows, chosen)
        return f"{describe(rows, chosen)}\nFilled dots are real, and the ring marks the one drawn."

    def play(values: Values, seconds: float) -> Values:
        if not 2 < values["length"] < 10.5:  # at an end of the slider, set off the other way
            clock[0] = 6 * np.pi * (values["length"] > 2)
        before, clock[0] = clock[0], clock[0] + seconds
        return {"length": values["length"] + 1.5 * (np.sin(clock[0] / 6) - np.sin(before / 6))}

    return LiveFigure(
        alt="One mode of the planar structure, beside all thirty values of its last angle in the "
        "complex plane. Real ones lie on the level axis, and the rest in mirror pairs.",
        height=400,
        controls={
            "length": Slider("first bar's length", 2, 10.5, 6.7, 0.01),
            "mode": mode_slider(30, drawn + 1),
        },
        panels=[
            stage((0, 0, 420, 400), reach_of(structure), margin=14),
            root_chart((490, 14, 334, 336), 2.5),
        ],
        draw=draw,
        buttons={"The paper's length": {"length": structure.r3[0]}, "Too long": {"length": 10.5}},
        play=play,
    )


def rounded_roots() -> LiveFigure:
    """The damage done by rounding the polynomial's coefficients, and by rounding H's.

    Returns
    -------
    LiveFigure
        Its control is `digits`, how many significant digits are kept.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.rounded_roots()
    >>> figure.press("Seven digits")
    >>> print(figure.caption.splitlines()[0])
    Roots of the polynomial: 20 real, the worst to 2.2 decimals. Eigenvalues of H: 22 real, the
    worst to 5.9.
    """
    structure = catalog.four_loop()
    truth, reduced = assemblies(structure).solutions[:, 3], Elimination(structure).reduced
    coefficients = np.array([float(c / reduced.max_norm()) for c in reduced.all_coeffs()])

    def draw(values: Values, *pens: Pen) -> str:
        rounded = np.vectorize(lambda x: float(f"{x:.{round(values['digits'])}g}"))
        answers = (
            np.roots(rounded(coefficients)),
            polynomial_eigenvalues(rounded(pencil(structure))),
        )
        reports = []
        for pen, t in zip(pens, answers, strict=True):
            angles: Array = 2 * np.arctan(t[np.argsort(np.abs(1 + t * t))[-30:]] + 0j)
            gaps = np.abs(truth[:, None] - angles)
            order = linear_sum_assignment(gaps)[1]
            decimals = np.clip(-np.log10(gaps[range(30), order] + 1e-20), 0, 16)
            for true, found, height in zip(truth, angles[order], decimals, strict=True):
                look = (PAPER, 3.6, RED) if found.imag else (BLUE, 4, PAPER)
                pen.dot(complex(np.degrees(true.real), height), *look)
            reports.append(f"{np.sum(angles.imag == 0)} real, the worst to {decimals.min():.1f}")
        return (
            f"Roots of the polynomial: {reports[0]} decimals. Eigenvalues of H: {reports[1]}.\n"
            "Each dot is a root, and higher is better. Filled dots came out real."
        )

    def panel(left: float, title: str) -> Panel:
        labels = "real part of θ₄ (°)", "correct decimals of θ₄"
        return chart((left, 30, 334, 290), (-180, 180), (-0.5, 16.8), *labels, title=title)

    return LiveFigure(
        alt="The accuracy of the thirty roots, computed twice from rounded data. Those from the "
        "polynomial lose many digits where they crowd together. Those from the matrix H do not.",
        height=370,
        controls={"digits": Slider("digits kept", 3, 16, 16, 1)},
        panels=[panel(70, "roots of the polynomial"), panel(490, "eigenvalues of H")],
        draw=draw,
        buttons={"Sixteen digits": {"digits": 16}, "Seven digits": {"digits": 7}},
    )
