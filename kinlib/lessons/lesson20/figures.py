"""Lesson 20: how the paths of a coupler's points bend."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREY, INK, ORANGE, PURPLE, RED, SKY, WIDTH, darker, number
from kinlib.lessons.four_bars import cross, draw_four_bar, joints, solve, vectors
from kinlib.lessons.shared import drag_crank

CRANE, FOUR_BAR = (-7 + 7j, 22, 4, 22.3), (4, 1.5, 3.5, 3)
KEY = 156  # the width of a legend, in pixels
RING = np.exp(1j * np.linspace(0, 2 * np.pi, 181))


class _Instant(NamedTuple):
    """The coupler's pole, the diameter of its inflection circle, and Ball's point."""

    pole: Any
    diameter: Any
    ball: Any


def _instant(z: Array) -> _Instant:
    with np.errstate(all="ignore"):  # the pole may be at infinity
        nu, nu4 = solve(z, -z[1])
        lam, lam4 = solve(z, -1j * (z[1] + nu**2 * z[2] - nu4**2 * z[3]))
        known = z[1] + (nu**3 - 3j * nu * lam) * z[2] - (nu4**3 - 3j * nu4 * lam4) * z[3]
        arm = -z[1] / nu
        diameter = (-z[1] + (1j * lam - nu**2) * arm) / nu**2
        jerk = -1j * z[1] + (1j * solve(z, known)[0] - 3 * nu * lam - 1j * nu**3) * arm
        way = 1j * (jerk - 3 * nu * lam * diameter)
        ball = z[1] + arm + (way.conj() * diameter).real / way.conj()
    return _Instant(z[1] + arm, diameter, ball)


def _bending(z: Array, point: complex) -> tuple[complex, float]:
    """A coupler point's VC, and the cross product of that with its AC."""
    nu, nu4 = solve(z, -z[1])
    lam = solve(z, -1j * (z[1] + nu**2 * z[2] - nu4**2 * z[3]))[0]
    vc = 1j * z[1] + 1j * nu * (point - z[1])
    return vc, cross(vc, -z[1] + (1j * lam - nu**2) * (point - z[1]))


def _on_coupler(z: Array, at: complex) -> Values:
    w = (at - z[1]) * abs(z[2]) / z[2]
    return {"along": w.real, "across": w.imag} if np.isfinite(w) else {}


def _mark(pen: Pen, at: complex, text: str, colour: str, towards: complex = 1 + 1j) -> None:
    (left, right), (low, high) = pen.panel.x, pen.panel.y
    if left < at.real < right and low < at.imag < high:
        pen.dot(at, colour, 5)
        pen.label(at, text, towards, colour, size=14, distance=8)


def _beside_a_key(height: int, corners: list[complex]) -> list[Panel]:
    """A stage whose curves may go anywhere, and a strip that keeps its legend clear of them."""
    return [stage((KEY, 0, WIDTH - KEY, height), corners, 14), stage((0, 0, KEY, height), corners)]


def harbour_crane() -> LiveFigure:
    """A level-luffing crane, whose tip can be moved to any point of its fly jib. It is in metres.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the main jib's angle in degrees; and `along` and `across`, the
        tip's place in the fly jib's axes.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.harbour_crane()
    >>> figure.press("The designer's tip")
    >>> figure.caption
    'The tip travels 20.1 m in and out, and its height varies by 0.27 m.'
    """
    sweep = vectors(CRANE, np.radians(np.linspace(46, 74, 57)), 1)

    def pose(values: Values) -> Array:
        return vectors(CRANE, np.radians(values["theta2"]), 1)

    def draw(values: Values, pen: Pen, plot: Pen) -> str:
        w = complex(values["along"], values["across"])
        path, at = joints(sweep, w)["P"], joints(pose(values), w)
        pen.area([-9 - 3j, 2 - 3j, 2 - 1.6j, -4 - 1.6j, -5 + 5.4j, -9 + 5.4j], GREY, 0.2)
        pen.ground(-11 - 3j, 6 - 3j)
        pen.line([6 - 4j, 33 - 4j], SKY, 2)
        pen.line(path, RED, 2)
        pen.line([at["P"], at["P"] - 4j], INK, 1)
        pen.shape(at["P"] - 4j + np.array([-1.3, 1.3, 1.3 - 1.6j, -1.3 - 1.6j, -1.3]), GREY, INK)
        draw_four_bar(pen, at)
        pen.handle("P", at["P"])
        plot.line(path - 1j * path[28].imag, RED, 2)
        plot.dot(at["P"] - 1j * path[28].imag, RED, 5)
        return (
            f"The tip travels {number(np.ptp(path.real), 1)} m in and out, and its height varies "
            f"by {number(np.ptp(path.imag))} m."
        )

    return LiveFigure(
        alt="A harbour crane that is a four-bar, with the path of its tip, and a chart of the "
        "tip's height against its reach.",
        height=370,
        controls={
            "theta2": Slider("main jib θ₂ (°)", 46, 74, 60, 0.2, cyclic=True),
            "along": Slider("tip along (m)", -18, 0, -7, 0.05),
            "across": Slider("tip across (m)", -4, 4, 0, 0.05),
        },
        panels=[
            stage((0, 0, 490, 370), [-11 - 5j, 33 + 27j], margin=12),
            chart((560, 20, 264, 296), (0, 35), (-4, 4), "reach (m)", "change of height (m)"),
        ],
        draw=draw,
        buttons={
            "No fly jib": {"along": 0, "across": 0},
            "Too long": {"along": -18, "across": 0},
            "The designer's tip": {"along": -14.47, "across": 0.18},
        },
        drag=lambda values, handle, at: _on_coupler(pose(values), at),
        play=turning("theta2", 7),
    )


def rolling_centrodes() -> LiveFigure:
    """The moving centrode, fixed to a four-bar's coupler, rolls on the fixed centrode.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `linkage`.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.rolling_centrodes()
    >>> figure.set(linkage="crank-rocker")
    >>> figure.press("Crank at 109°")
    >>> "off the picture" in figure.caption
    True
    """
    linkages = {
        "crossed": ((2.6, 4, 2.6, 4), [-4.6 - 4.9j, 7 + 4.9j]),
        "drag-link": ((1.2, 3, 3.2, 3.4), [-4 - 4.4j, 5 + 4.4j]),
        "crank-rocker": (FOUR_BAR, [-4 - 4.5j, 9 + 7j]),
    }

    def pose(name: str, degrees: Any) -> tuple[Array, Any]:
        """The vectors and the pole. The crossed linkage changes its sign at its change points."""
        angle = np.radians(degrees + 0.01)
        z = vectors(linkages[name][0], angle, np.sign(np.sin(angle)) if name == "crossed" else -1)
        return z, z[1] * cross(z[0], z[3]) / cross(z[1], z[3])

    def centrodes(name: str) -> tuple[Array, Array]:
        z, fixed = pose(name, np.linspace(0, 360, 481))
        fixed[abs(fixed) > 25] = np.nan  # lift the pen on the way to infinity
        return fixed, (fixed - z[1]) / z[2]

    curves = {name: centrodes(name) for name in linkages}

    def draw(values: Values, pen: Pen, key: Pen) -> str:
        z, pole = pose(values["linkage"], values["theta2"])
        fixed, moving = curves[values["linkage"]]
        carried = z[1] + moving * z[2]
        pen.line(fixed, INK, 2)
        pen.line(carried, darker(ORANGE), 2)
        for curve, colour in ((fixed, INK), (carried, darker(ORANGE))):
            for mark in curve[:-1:20]:
                pen.dot(mark, colour, 3.2)
        pen.guide(0, z[1])
        pen.guide(z[0], z[3])
        draw_four_bar(pen, joints(z))
        pen.handle("A", z[1])
        _mark(pen, pole, "I", RED, 0.2 - 1j)
        pen.border()
        key.legend(("fixed centrode", INK), ("moving centrode", darker(ORANGE)))
        (left, right), (low, high) = pen.panel.x, pen.panel.y
        seen = left < pole.real < right and low < pole.imag < high
        where = f"at ({number(pole.real)}, {number(pole.imag)})" if seen else "off the picture"
        return f"The pole I is {where}. The dots on both curves are 15° of the crank apart."

    def panels(values: Values) -> list[Panel]:
        return _beside_a_key(430, linkages[values["linkage"]][1])

    return LiveFigure(
        alt="A crossed four-bar. An ellipse fixed to its coupler rolls on an equal ellipse fixed "
        "to the ground, and they touch where the two cranks cross.",
        height=430,
        controls={
            "theta2": angle_slider("crank θ₂", 60),
            "linkage": Choice("linkage", list(linkages)),
        },
        panels=panels,
        draw=draw,
        buttons={"Crank at 30°": {"theta2": 30}, "Crank at 109°": {"theta2": 109}},
        drag=drag_crank,
        play=turning("theta2", 30),
    )


def pole_notation() -> StillFigure:
    """The inflection circle, and the four points of the Euler-Savary equation on one ray.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.pole_notation().alt[:21]
    'The inflection circle'
    """
    pen = Pen(stage((0, 0, WIDTH, 380), [-3 - 2.5j, 3 + 3.4j], margin=14))
    way, arc = np.exp(0.75j), np.linspace(-0.55, 0.55, 30)
    chord, rho = 1.6 * way.imag, 3.0
    centre = way / (1 / rho - 1 / chord)
    pen.line(3.2j - 3.2j * np.exp(1j * arc * 1.3), darker(ORANGE), 2)
    pen.line(-3.2j + 3.2j * np.exp(1j * arc * 1.3), INK, 2)
    pen.label(-2.15 + 0.8j, "moving centrode", -1, ORANGE)
    pen.label(2.15 - 0.8j, "fixed centrode", 1)
    pen.line(0.8j + 0.8 * RING, PURPLE, 2)
    pen.label(-0.5 + 1.5j, "inflection circle", -1 + 0.6j, PURPLE)
    pen.line([centre, rho * way], GREY, 1.1, dashed=True)
    pen.line(centre + (rho * way - centre) * np.exp(0.3j * arc), BLUE, 2)
    pen.label(2.7 + 1.4j, "path of P", 1, BLUE)
    pen.arrow(0, 1.6j, PURPLE, "D")
    pen.arrow(rho * way, 0.9j * way, INK, "P′")
    _mark(pen, 0j, "I", RED, 0.3 - 1j)
    _mark(pen, chord * way, "J", PURPLE, 1 - 0.2j)
    _mark(pen, rho * way, "P", BLUE)
    _mark(pen, centre, "C", BLUE, -1j)
    alt = (
        "The inflection circle touches both centrodes at the pole I. A ray through I holds a point "
        "P, its centre of curvature C, and the point J where the ray meets the circle again."
    )
    return StillFigure([pen], 380, alt)


def osculating_circle() -> LiveFigure:
    """A coupler point to drag, with its path, its osculating circle and the inflection circle.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `along` and `across`, the
        point's place in the coupler's axes.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.osculating_circle()
    >>> figure.press("On pin B")
    >>> figure.caption
    'The radius of curvature is 3.00, and its centre C is at (4.00, 0.00).'
    """
    sweep, home = vectors(FOUR_BAR, np.linspace(0, 2 * np.pi, 181)), 10

    def pose(values: Values) -> Array:
        return vectors(FOUR_BAR, np.radians(values["theta2"]))

    def draw(values: Values, pen: Pen, key: Pen) -> str:
        z, w = pose(values), complex(values["along"], values["across"])
        at, now = joints(z, w), _instant(z)
        pen.keep_in_view(np.append(path := joints(sweep, w)["P"], at["P"]))
        pen.line(now.pole + now.diameter * (1 + RING) / 2, PURPLE, 2)
        pen.line(path, BLUE, 2.2)
        vc, bend = _bending(z, at["P"])
        if abs(vc) < 1e-6:
            caption = "P is at the pole. It has stopped, and its path has a cusp."
        elif abs(bend) < 1e-3 * abs(vc) ** 3:
            pen.guide(at["P"], vc, RED)
            caption = "The path is straight here, or very nearly: P is on the inflection circle."
        else:
            radius = 1j * vc * abs(vc) ** 2 / bend
            arc = np.linspace(-1, 1, 121) * min(np.pi, 40 / abs(radius))
            pen.line(at["P"] + radius * (1 - np.exp(1j * arc)), RED, 1.3, dashed=True)
            pen.line([at["P"], centre := at["P"] + radius], GREY, 1, dashed=True)
            _mark(pen, centre, "C", RED, -1 - 1j)
            caption = (
                f"The radius of curvature is {number(abs(radius))}, and its centre C is at "
                f"({number(centre.real)}, {number(centre.imag)})."
            )
        draw_four_bar(pen, at)
        _mark(pen, now.pole, "I", INK)
        pen.handle("P", at["P"])
        pen.border()
        key.legend(
            ("path of P", BLUE),
            ("osculating circle", RED),
            ("inflection circle", PURPLE),
            dashed=("osculating circle",),
        )
        return caption

    z = pose({"theta2": home})
    now = _instant(z)
    places = {
        "On pin B": z[1] + z[2],
        "Inside the circle": now.pole + now.diameter * (0.5 + 0.2j),
        "On the circle": now.pole + now.diameter * (1 + np.exp(-1.6j)) / 2,
        "At the pole": now.pole,
        "Ball's point": now.ball,
    }
    return LiveFigure(
        alt="A four-bar with a coupler point, its closed path, the circle that fits the path best "
        "at the point, and the inflection circle through the pole.",
        height=460,
        controls={
            "theta2": angle_slider("crank θ₂", home),
            "along": Slider("P along", -8, 9, 1.5, 0.02),
            "across": Slider("P across", -9, 7, 1.2, 0.02),
        },
        panels=_beside_a_key(460, [-3 - 3j, 8 + 4.6j]),
        draw=draw,
        buttons={name: {"theta2": home, **_on_coupler(z, at)} for name, at in places.items()},
        drag=lambda values, handle, at: _on_coupler(pose(values), at),
        play=turning("theta2", 30),
    )
