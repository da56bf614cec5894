"""Lesson 11: the half-angle substitution, resultants, and the poses of a 3-RPR."""

from __future__ import annotations

import numpy as np
from numpy.polynomial import Polynomial

from kinlib.arrays import Array, wrap
from kinlib.elimination import polynomial_eigenvalues, sylvester
from kinlib.figures.controls import Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    WIDTH,
    darker,
    number,
    subscript,
)
from kinlib.figures.views.roots import Tracker, describe, mode_slider
from kinlib.figures.views.structures import draw_cylinder
from kinlib.lessons.lesson11.cusps import cusp_map as cusp_map
from kinlib.methods import fourloop

BASE, PLATFORM, LEGS = np.array([0, 11, 3 + 5j]), np.array([0, 5, 4 + 7j]), (7, 9, 6)
LEG_COLOURS = (PURPLE, BLUE, GREEN)


def leg_matrices(legs: Array) -> Array:
    """The equations of legs 1 and 2, between (1, cos, sin) of theta and the same of phi."""
    turn, matrices = np.array([0, 1, 1j]), []
    for a, b, length in zip(BASE[1:], PLATFORM[1:], legs[1:], strict=True):
        first, second = legs[0] * turn - [a, 0, 0], b * turn
        matrix = 2 * np.outer(first, second.conj()).real
        matrix[:, 0] = -2 * (legs[0] * turn * a.conjugate()).real
        matrix[0, 0] = legs[0] ** 2 + abs(a) ** 2 + abs(b) ** 2 - length**2
        matrices.append(matrix)
    return np.array(matrices)


def platform_poses(legs: Array) -> Array | None:
    """The six complex (theta, phi), real ones first, or None if two are not distinct."""
    matrices = leg_matrices(legs)
    quadratics = fourloop.half_angle(matrices)
    u = polynomial_eigenvalues(np.moveaxis(sylvester(quadratics[0], quadratics[1]), 2, 0))
    u = u[np.argsort(np.abs(1 + u * u))[2:]]  # all but ±i
    if not np.isfinite(u).all():
        return None
    phi = 2 * np.arctan(u)
    first, second = matrices @ [np.ones(6), np.cos(phi), np.sin(phi)]
    one, cos, sin = np.cross(first, second, axis=0)
    if np.abs(cos**2 + sin**2 - one**2).max() > 1e-6 * np.abs(one**2).min():
        return None
    rows = np.stack([-1j * np.log((cos + 1j * sin) / one), phi], axis=1)
    rows[u.imag == 0] = rows[u.imag == 0].real
    return rows[np.lexsort([phi.real, u.imag != 0])]


def _corners(first_leg: float, pose: Array) -> Array:
    return first_leg * np.exp(1j * pose[0].real) + PLATFORM * np.exp(1j * pose[1].real)


def _draw_robot(pen: Pen, corners: Array, real: bool = True) -> None:
    for a in BASE:
        pen.pivot(a)
    pen.shape(corners[[0, 1, 2, 0]], ORANGE, darker(ORANGE), 0.7 if real else 0.15)
    for k, (a, b, colour) in enumerate(zip(BASE, corners, LEG_COLOURS, strict=True)):
        if real:
            draw_cylinder(pen, a, b, 0.55 * LEGS[k], colour)
        else:
            pen.line([a, b], colour, 1.4, dashed=True)
        pen.pin(a)
        pen.pin(b)
        pen.label(a, subscript(f"A{k}"), -1 + 0.2j if k != 1 else 1, distance=14)
        pen.label(b, subscript(f"B{k}"), b - corners.mean())


def _draw_curve(pen: Pen, matrix: Array, colour: str) -> None:
    """Where one leg fits: for each phi, the two theta, if there are any."""
    phi = np.linspace(-np.pi, np.pi, 481)
    constant, cos, sin = matrix @ [np.ones_like(phi), np.cos(phi), np.sin(phi)]
    ratio = -constant / np.hypot(cos, sin)
    fits = np.abs(ratio) <= 1
    fits |= np.roll(fits, 1) | np.roll(fits, -1)  # one step more lets the two branches join
    for way in (1, -1):
        theta = wrap(np.arctan2(sin, cos) + way * np.arccos(np.clip(ratio, -1, 1)))
        shown = fits & (np.abs(np.diff(theta, prepend=theta[0])) < 1)
        pen.line(np.where(shown, np.degrees(phi) + 1j * np.degrees(theta), np.nan), colour, 2)


def three_legs() -> LiveFigure:
    """A 3-RPR in each of its poses, beside the two curves whose crossings they are.

    Returns
    -------
    LiveFigure
        Its controls are `mode`, the solution's number; and `leg0` to `leg2`, the legs' lengths.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.three_legs()
    >>> figure.press("Shorten leg 2")
    >>> print(figure.caption.splitlines()[0])
    4 of the 6 solutions are real. Number 5 has θ, φ = 30°, 73°.
    """
    tracker = Tracker(platform_poses, LEGS)
    everywhere = [*BASE, *(b for pose in tracker.rows for b in _corners(LEGS[0], pose))]

    def draw(values: Values, pen: Pen, angles: Pen) -> str:
        legs, chosen = np.array([values[f"leg{k}"] for k in range(3)]), round(values["mode"]) - 1
        rows = tracker(legs)
        pen.keep_in_view(_corners(legs[0], rows[chosen]), margin=20)
        for matrix, colour in zip(leg_matrices(legs), LEG_COLOURS[1:], strict=True):
            _draw_curve(angles, matrix, colour)
        for k in np.flatnonzero(~rows.imag.any(axis=1)):
            ghost = _corners(legs[0], rows[k])
            pen.area(ghost, ORANGE, 0.1)
            pen.line(ghost[[0, 1, 2, 0]], ORANGE, 1, opacity=0.45)
            pen.label(ghost.mean(), str(k + 1), colour=ORANGE, size=12)
            at = complex(*np.degrees(wrap(rows[k, ::-1].real)))
            angles.dot(at, *((RED, 6.5) if k == chosen else (INK, 4)))
            angles.label(at, str(k + 1), 1 + 1j, distance=5)
        _draw_robot(pen, _corners(legs[0], rows[chosen]), not rows[chosen].imag.any())
        return (
            f"{describe(rows, chosen, 'θ, φ')}\nOn the blue curve leg 1 fits, and on the "
            "green one leg 2."
        )

    def restart(_: Values) -> Values:
        tracker.reset()
        return {f"leg{k}": length for k, length in enumerate(LEGS)}

    return LiveFigure(
        alt="A triangular platform on three cylinders, with ghosts of its other poses. Beside it, "
        "two curves in the plane of two angles cross once for each pose.",
        height=400,
        controls={
            "mode": mode_slider(6, 5),
            **{f"leg{k}": Slider(f"leg {k}", r - 3, r + 3, r, 0.02) for k, r in enumerate(LEGS)},
        },
        panels=[
            stage(
                (0, 0, 450, 400), [*everywhere, np.imag(everywhere).max() * 1j + 1.5j], margin=36
            ),
            chart(
                (520, 24, 304, 320),
                (-180, 180),
                (-180, 180),
                "the platform's angle φ (°)",
                "leg 0's angle θ (°)",
            ),
        ],
        draw=draw,
        buttons={"Six poses": restart, "Shorten leg 2": {"leg2": LEGS[2] - 1}},
    )


def legs_notation() -> StillFigure:
    """The 3-RPR's two angles, and the loop through leg 1.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.legs_notation().alt)
    A 3-RPR. Leg k has length rho k, and runs from A k on the base to B k on the platform. Theta is
    the angle of leg 0, and phi that of the platform's side from B 0 to B 1.
    """
    pose = Tracker(platform_poses, LEGS).rows[4]
    corners = _corners(LEGS[0], pose)
    pen = Pen(stage((0, 0, WIDTH, 360), [*BASE, *corners], margin=42))
    _draw_robot(pen, corners)
    pen.angle(0, 0, pose[0].real, "θ", radius=36)
    pen.angle(corners[0], 0, pose[1].real, "φ", radius=44)
    for k, (a, b) in enumerate(zip(BASE, corners, strict=True)):
        pen.label(0.3 * a + 0.7 * b, subscript(f"ρ{k}"), 1j * (b - a), LEG_COLOURS[k], distance=7)
    alt = (
        "A 3-RPR. Leg k has length rho k, and runs from A k on the base to B k on the platform. "
        "Theta is the angle of leg 0, and phi that of the platform's side from B 0 to B 1."
    )
    return StillFigure([pen], 360, alt)


def half_angle() -> LiveFigure:
    """A point of the unit circle, and the one number t that stands for it.

    Returns
    -------
    LiveFigure
        Its control is `theta`, the angle in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.half_angle()
    >>> figure.press("A half turn")
    >>> print(figure.caption)
    At θ = 180° the dashed line is parallel to the t axis, and t is infinite.
    """

    def draw(values: Values, pen: Pen) -> str:
        theta = np.radians(values["theta"])
        at, t = np.exp(1j * theta), np.tan(theta / 2)
        pen.line([-2, 2], GREY, 0.8)
        pen.line([-9j, 9j], BLUE, 2)
        for mark in (-2, -1, 1, 2):
            pen.line([1j * mark - 0.04, 1j * mark + 0.04], BLUE, 1.5)
            pen.label(1j * mark, number(mark, 0), -1 + 0.5j * np.sign(mark), BLUE, distance=5)
        pen.circle(0, 1, INK, dashed=False)
        pen.guide(-1, np.exp(0.5j * theta), RED)
        pen.line([0, at], INK, 1.4)
        pen.angle(0, 0, theta, "θ", radius=20)
        pen.angle(-1, 0, theta / 2, "θ/2", RED, radius=30)
        pen.dot(-1)
        pen.dot(1j * t, BLUE, 6)
        pen.label(1j * t, "t", 1 - 1j, BLUE, distance=7)
        pen.dot(at, INK, 5)
        pen.handle("point", at)
        if abs(t) > 1e9:
            return "At θ = 180° the dashed line is parallel to the t axis, and t is infinite."
        return (
            f"t = {number(t, 3)}. Then (1 − t²)/(1 + t²) = {number((1 - t * t) / (1 + t * t), 3)} "
            f"is cos θ, and 2t/(1 + t²) = {number(2 * t / (1 + t * t), 3)} is sin θ."
        )

    return LiveFigure(
        alt="The unit circle. A line from its leftmost point through the point at angle theta "
        "crosses the upright axis at the height t, the tangent of half of theta.",
        height=370,
        controls={"theta": angle_slider("θ", 70, -180)},
        panels=[stage((0, 0, WIDTH, 370), [-1 - 1.5j, 1 + 1.5j], margin=4)],
        draw=draw,
        drag=lambda values, name, at: {"theta": np.degrees(np.angle(at))},
        buttons={
            "t = 1/2": {"theta": np.degrees(2 * np.arctan(0.5))},
            "A quarter turn": {"theta": 90},
            "A half turn": {"theta": 180},
        },
    )


def two_curves() -> LiveFigure:
    """A circle and the parabola y = x² − 2, beside their resultant in y.

    Returns
    -------
    LiveFigure
        Its controls are `a` and `b`, the circle's centre; and `r`, its radius.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.two_curves()
    >>> figure.press("Lower the circle")
    >>> print(figure.caption)
    Real crossings: 2. Real roots of the resultant: 4. A touch, or a repeated root, counts more
    than once.
    """
    low, high = -4.5, 3.5
    xs, ys = np.linspace(-3, 3, 121), np.linspace(low, high, 241)
    y, parabola = Polynomial([0, 1]), (xs, xs**2 - 2, BLUE)

    def draw(values: Values, pen: Pen, graph: Pen) -> str:
        a, b, r = values["a"], values["b"], values["r"]
        resultant = ((y - b) ** 2 + a * a - r * r + y + 2) ** 2 - 4 * a * a * (y + 2)
        pen.circle(complex(a, b), r, GREEN, dashed=False)
        pen.circle(complex(a, b), r + pen.pixel, GREEN, dashed=False)
        graph.line([1j * low, 1j * high], GREY, 1)
        graph.line(np.minimum(resultant(ys), 40) + 1j * ys, PURPLE, 2.2)
        crossings = Polynomial([a * a + (b + 2) ** 2 - r * r, -2 * a, -2 * b - 3, 0, 1]).roots()
        heights = crossings**2 - 2
        levels = heights[np.abs(heights.imag) < 1e-7].real
        for height in levels:
            for panel in (pen, graph):
                panel.guide(1j * height, 1)
            graph.dot(1j * height, RED, 5)
        real = crossings[np.abs(crossings.imag) < 1e-7].real
        for x in real:
            pen.dot(complex(x, x * x - 2), RED, 5)
        pen.handle("centre", complex(a, b))
        unseen = np.sum((levels < low) | (levels > high))
        return (
            f"Real crossings: {len(real)}. Real roots of the resultant: "
            f"{len(levels)}{f' ({unseen} off the chart)' if unseen else ''}. A touch, or a "
            "repeated root, counts more than once."
        )

    return LiveFigure(
        alt="A circle and a parabola, beside the graph of their resultant, drawn sideways. It is "
        "zero at the height of every crossing.",
        height=400,
        controls={
            "a": Slider("centre's x", -2, 2, 0.2, 0.05),
            "b": Slider("centre's y", -2.5, 2.5, 0.2, 0.05),
            "r": Slider("radius", 0.5, 3, 2, 0.05),
        },
        panels=[
            chart((70, 14, 336, 336), (-4, 4), (low, high), "x", "y", curves=[parabola]),
            chart((480, 14, 344, 336), (-6, 12), (low, high), "the resultant", "y"),
        ],
        draw=draw,
        drag=lambda values, name, at: {"a": at.real, "b": at.imag},
        buttons={
            "Four crossings": {"a": 0.2, "b": 0.2, "r": 2},
            "Side by side": {"a": 0, "b": 0.2, "r": 2},
            "Lower the circle": {"a": 0, "b": -1, "r": 2},
        },
    )
