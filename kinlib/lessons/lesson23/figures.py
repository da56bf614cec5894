"""Lesson 23: roots that travel through the complex plane, and the poses that they end on."""

from __future__ import annotations

from functools import cache, lru_cache

import numpy as np

from kinlib import catalog
from kinlib.arrays import Array
from kinlib.figures.controls import Choice, Slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, stage
from kinlib.figures.space import camera
from kinlib.figures.still import StillFigure
from kinlib.figures.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PAPER,
    RED,
    SKY,
    WIDTH,
    darker,
    number,
)
from kinlib.figures.views.machine import LIMB_COLOURS, PASSIVE
from kinlib.figures.views.scene import Scene, room, view_controls
from kinlib.lessons.lesson23.tracker import DIETMAIER, real_poses

PLATFORMS = ("Dietmaier's", "the catalog's")
TIMES = np.linspace(0, 1, 201)


@cache
def _platform(name: str) -> tuple[Array, Array, int]:
    """The joints on the base, those on the platform in each real pose, and the solutions' count."""
    a, b, lengths = DIETMAIER
    if name != PLATFORMS[0]:
        a, tops = (
            np.array([limb[end].point for limb in catalog.stewart().limbs]) for end in (0, -1)
        )
        b, lengths = tops - tops.mean(axis=0), np.linalg.norm(tops - a, axis=1)
    return a, *real_poses(a, b, lengths)


def _faces(points: Array) -> list[Array]:
    """The outside of a body with these corners: triangles, or one polygon if it is flat."""
    from scipy.spatial import ConvexHull

    if np.linalg.matrix_rank(points - points[0], 1e-6) < 3:
        return [points]
    return list(points[ConvexHull(points).simplices])


def _outlines(points: Array) -> Array:
    """One outline round the convex hull of each row of points, by way of the first between them."""
    order = np.argsort(np.angle(points - points.mean(axis=1, keepdims=True)), axis=1)
    points = np.take_along_axis(points, order, axis=1)
    sides = points[:, None] - points[:, :, None]
    # A corner begins a side that has no point on its right.
    left = ((sides[..., None].conj() * sides[:, :, None]).imag > -1e-12).all(axis=3)
    is_corner = (left & (sides != 0)).any(axis=2)
    first = points[np.arange(len(points)), is_corner.argmax(axis=1)]
    tour = np.column_stack([points, first, np.full(len(points), first[0])])
    return tour[np.pad(is_corner, ((0, 0), (0, 2)), constant_values=True)]


def forty_poses() -> LiveFigure:
    """One pose of a Stewart platform, beside all the real poses that have the same six lengths.

    Returns
    -------
    LiveFigure
        Its controls are `platform`; `pose`, counted from 1; and `azimuth` and `elevation`, the view
        in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.forty_poses().caption.splitlines()[0])
    Pose 1 of 40 real poses, among 40 solutions.
    """

    def draw(values: Values, pen: Pen, gallery: Pen) -> str:
        a, poses, count = _platform(values["platform"])
        k = (round(values["pose"]) - 1) % len(poses)
        # Each pose is centred, and all have one scale.
        points = np.hstack([np.broadcast_to(a, poses.shape), poses])
        centres = (points.max(axis=1) + points.min(axis=1)) / 2
        radius = float(np.linalg.norm(points - centres[:, None], axis=2).max())
        scene = Scene(pen, values, centres[k], radius)
        for body, colour in ((a, GREY), (poses[k], ORANGE)):
            for face in _faces(body):
                scene.plate(face, colour, 0.2)
        for foot, top, colour in zip(a, poses[k], LIMB_COLOURS, strict=True):
            scene.tube([foot, top], colour, 5, bias=2)  # in front of both bodies
            scene.ball(foot, PASSIVE, 6, bias=4)
            scene.ball(top, ORANGE, 6, bias=4)
        scene.keep_in_view()
        scene.paint()

        columns = 7 if len(poses) > 16 else 3
        side = 6 / -(-len(poses) // columns)
        seen = np.array([[a, tops] for tops in poses]) @ ([1, 1j] @ camera(values)[:2])
        for part in (seen.real, seen.imag):  # each is centred in its own square
            part -= (part.max(axis=(1, 2)) + part.min(axis=(1, 2)))[:, None, None] / 2
        seen *= 0.48 * side / np.abs([seen.real, seen.imag]).max()
        row, column = np.divmod(np.arange(len(poses)), columns)
        middles = 3.5 + side * (column + (1 - columns) / 2 - 1j * (row + 0.5))
        feet, ends = middles[:, None] + seen.swapaxes(0, 1)
        gallery.area(middles[k] + side / 2 * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]), SKY)
        gallery.area(_outlines(feet), GREY, 0.45)
        gallery.area(_outlines(ends), ORANGE, 0.75)
        gallery.line(np.stack([feet, ends, np.nan * feet], axis=-1).ravel(), INK, 0.7)
        lengths = ", ".join(number(x, 3) for x in np.linalg.norm(poses[k] - a, axis=1))
        return (
            f"Pose {k + 1} of {len(poses)} real poses, among {count} solutions.\n"
            f"The legs measure {lengths}. The base is grey, and the platform orange."
        )

    return LiveFigure(
        alt="Two solid bodies joined by six legs, beside small drawings of every other pose in "
        "which the same six legs can hold them.",
        height=400,
        controls={
            "platform": Choice("platform", PLATFORMS, resets={"pose": 1}),
            "pose": Slider("pose", 1, 40, 1, 1),
            **view_controls(-60, 18),
        },
        panels=[room((0, 0, 380, 400)), stage((380, 0, 460, 400), [0, 7 - 6j], margin=6)],
        draw=draw,
        buttons={"Next pose": lambda values: {"pose": values["pose"] % 40 + 1}},
    )


def _joined(polynomials: Array) -> Array:
    """The roots of each of a row of polynomials, ordered so that each column is one path."""
    from scipy.optimize import linear_sum_assignment

    degree = polynomials.shape[1] - 1
    companions = np.tile(np.eye(degree, k=-1, dtype=complex), (len(polynomials), 1, 1))
    companions[:, 0] = -polynomials[:, 1:] / polynomials[:, :1]
    roots = np.linalg.eigvals(companions)
    orders = [np.argsort(roots[0].round(12))]
    for costs in np.abs(roots[:-1, :, None] - roots[1:, None]) ** 2:
        orders.append(linear_sum_assignment(costs)[1][orders[-1]])
    return np.take_along_axis(roots, np.array(orders), axis=1)


def _draw_paths(pen: Pen, paths: Array, t: float) -> Array:
    """Each path from a hollow dot to a cross, with a full dot at t. Returns the places at t."""
    k = round(t * (len(paths) - 1))
    for path, colour in zip(paths.T, LIMB_COLOURS, strict=False):
        pen.line(path, colour, 1.2, dashed=True)
        pen.line(path[: k + 1], colour, 2.6)
        pen.dot(path[0], PAPER, 4, colour)
        pen.line(
            path[-1] + 5 * pen.pixel * np.array([1 + 1j, -1 - 1j, np.nan, 1 - 1j, -1 + 1j]),
            INK,
            1.5,
        )
        pen.dot(path[k], colour, 5.5)
    return paths[k]


def _gaps(paths: Array) -> Array:
    """The least distance between two roots, at each time."""
    return np.sort(np.abs(paths[:, :, None] - paths[:, None]), axis=2)[:, :, 1].min(axis=1)


def _onwards(values: Values, seconds: float) -> Values:
    return {"t": 0 if values["t"] >= 1 else min(1, values["t"] + seconds / 4)}


def travelling_roots() -> LiveFigure:
    """The roots of x⁴ - 1 on their way to those of a quartic with four real roots.

    Returns
    -------
    LiveFigure
        Its controls are `t`, from 0 to 1, and `angle`, that of gamma in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.travelling_roots()
    >>> figure.press("γ = 1")
    >>> print(figure.caption.splitlines()[0])
    With a real γ, two paths collide. A tracker cannot tell which way either goes on.
    """
    target = np.poly([-1.5, -0.5, 0.25, 2])

    @lru_cache(maxsize=4)
    def paths(angle: float) -> Array:
        start = np.exp(1j * np.radians(angle)) * np.array([1, 0, 0, 0, -1])
        return _joined(np.outer(1 - TIMES, start) + np.outer(TIMES, target))

    def draw(values: Values, plane: Pen, side: Pen) -> str:
        found, t = paths(values["angle"]), values["t"]
        _draw_paths(plane, found, t)
        gaps = _gaps(found)
        if not values["angle"]:  # the collision falls between two of the times
            gaps[gaps.argmin()] = 0
        side.line(TIMES + 1j * gaps, INK, 2)
        side.dot(complex(t, np.interp(t, TIMES, gaps)), RED, 5)
        verdict = (
            f"The paths never meet: two roots are always at least {number(gaps.min())} apart."
            if values["angle"]
            else "With a real γ, two paths collide. A tracker cannot tell which way either goes on."
        )
        return f"{verdict}\nHollow dots are the start's roots, and crosses are the target's."

    return LiveFigure(
        alt="Four paths in the complex plane run from the fourth roots of unity to four points of "
        "the real axis. A chart beside them shows how near two roots come to each other.",
        height=380,
        controls={
            "t": Slider("t", 0, 1, 0.6, 0.005),
            "angle": Slider("angle of γ (°)", -90, 90, 50, 1),
        },
        panels=[
            chart((60, 24, 450, 300), (-2.1, 2.4), (-1.5, 1.5), "real part of x", "imaginary part"),
            chart((590, 24, 234, 300), (0, 1), (0, 1.6), "t", "least distance between roots"),
        ],
        draw=draw,
        buttons={"γ = 1": {"angle": 0}, "A near miss": {"angle": 4}, "A complex γ": {"angle": 50}},
        play=_onwards,
    )


def step_notation() -> StillFigure:
    """A predictor's step along the tangent, and the corrector's steps back to the path.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.step_notation().alt[:56])
    Two paths run from t = 0 to t = 1. From a point on the l
    """
    pen = Pen(stage((0, 0, WIDTH, 300), [-0.9 - 0.5j, 8.9 + 3.3j], margin=6))
    t = np.linspace(0, 8, 100)
    pen.line(t + 1j * (1 + 0.75 * np.sin(0.75 * (t - 1))), BLUE, 2.6)
    pen.line(t + 1j * (2.95 - 0.25 * np.cos(0.6 * (t - 6))), GREEN, 2.6)
    here, end = complex(2, 1 + 0.75 * np.sin(0.75)), complex(4, 1 + 0.75 * np.sin(2.25))
    guess = here + 2 * complex(1, 0.75**2 * np.cos(0.75))
    for time, name in ((0, "0"), (2, "t"), (4, "t + h"), (8, "1")):
        pen.line([time, time + (1.4j if time % 8 else 3.3j)], GREY, 1, dashed=time % 8 != 0)
        pen.label(time, name, -1j, distance=6)
    pen.line([0, 8], GREY)
    pen.arrow(here, guess - here, darker(ORANGE))
    pen.arrow(guess, end - guess, RED)
    for at in (here, end):
        pen.dot(at)
    pen.label((here + guess) / 2, "predict", -0.5 + 1j, darker(ORANGE))
    pen.label((guess + end) / 2, "correct", 1 + 0.3j, RED)
    pen.label(6.6 + 0.4j, "the path x(t)", 1j, BLUE, distance=18)
    pen.label(6.4 + 2.7j, "another path", -1j, GREEN)
    alt = (
        "Two paths run from t = 0 to t = 1. From a point on the lower one, an arrow along the "
        "tangent overshoots towards the upper one, and a second arrow comes back at constant t."
    )
    return StillFigure([pen], 300, alt)


def _sextics(lengths: Array) -> Array:
    """For each length of leg 2 of lesson 11's 3-RPR, the polynomial in z = exp(i phi)."""
    z = np.exp(2j * np.pi * np.arange(7) / 7)
    first, second = 5 * z - 11, (4 + 7j) * z - (3 + 5j)  # each other leg, less leg 0
    one, two = 9**2 - 7**2 - abs(first) ** 2, lengths[:, None] ** 2 - 7**2 - abs(second) ** 2
    x, y = one * second.imag - two * first.imag, two * first.real - one * second.real  # by Cramer
    return np.fft.fft(z**3 * (x**2 + y**2 - (14 * (first.conj() * second).imag) ** 2))[:, ::-1]


def complex_detour() -> LiveFigure:
    """The six solutions of a 3-RPR as one leg shortens, by a detour through complex lengths.

    Returns
    -------
    LiveFigure
        Its controls are `t`, from 0 to 1, and `detour`, the greatest imaginary part of the length.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.complex_detour()
    >>> figure.press("At the end")
    >>> print(figure.caption.splitlines()[0])
    Leg 2 has length 5.00, and 4 of the 6 solutions are real poses.
    """

    def count(roots: Array) -> int:
        return int((np.abs(np.abs(roots) - 1) < 1e-6).sum())

    lengths = np.linspace(4.7, 6.3, 321)
    singular = lengths[1:][np.diff([count(np.roots(p)) for p in _sextics(lengths)]) != 0]

    @lru_cache(maxsize=4)
    def route(detour: float) -> tuple[Array, Array]:
        way = 6 - TIMES + 4j * detour * TIMES * (1 - TIMES)
        return way, _joined(_sextics(way))

    def draw(values: Values, left: Pen, plane: Pen) -> str:
        way, paths = route(values["detour"])
        for length in singular:
            left.dot(length, RED, 5)
            left.label(length, "singular", -1j if values["detour"] >= 0 else 1j, RED)
        length = _draw_paths(left, way[:, None], values["t"])[0]
        plane.circle(0, 1, GREY)
        plane.label(-1, "real poses lie on this circle", 1 + 0.2j, GREY, distance=8, size=12)
        real = count(_draw_paths(plane, paths, values["t"]))
        sign = "+" if length.imag > 0 else "−"
        text = number(length.real) + f" {sign} {number(abs(length.imag))}i" * bool(length.imag)
        verdict = (
            "The detour goes round the singular length, so no two paths meet."
            if values["detour"]
            else "The real route goes through the singular length, where two paths collide."
        )
        return (
            f"Leg 2 has length {text}, and {real} of the 6 solutions are real poses.\n"
            f"{verdict} Paths run from hollow dots to crosses."
        )

    return LiveFigure(
        alt="Left: a leg's length goes from 6 to 5 along an arc in the complex plane, round a "
        "singular value. Right: six roots leave the unit circle, and four of them come back to it.",
        height=420,
        controls={
            "t": Slider("t", 0, 1, 0.5, 0.005),
            "detour": Slider("detour", -0.6, 0.6, 0.4, 0.02),
        },
        panels=[
            chart(
                (64, 60, 290, 272),
                (4.7, 6.3),
                (-0.75, 0.75),
                "real part",
                "imaginary part",
                title="The length of leg 2",
            ),
            chart(
                (470, 30, 340, 340),
                (-1.5, 1.5),
                (-1.5, 1.5),
                "real part",
                "imaginary part",
                title="cos φ + i sin φ",
            ),
        ],
        draw=draw,
        buttons={
            "Stay real": {"detour": 0},
            "Go above": {"detour": 0.4},
            "Go below": {"detour": -0.4},
            "At the end": {"t": 1},
        },
        play=_onwards,
    )
