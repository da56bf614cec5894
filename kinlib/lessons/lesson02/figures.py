"""Lesson 02: what one-input coefficients say about speed, force and instant centres."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from kinlib import catalog
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, WIDTH, number
from kinlib.figures.views.linkage import draw_linkage, places
from kinlib.lessons.shared import drag_crank
from kinlib.planar.measures import (
    dead_centres,
    instant_centre,
    mechanical_advantage,
    transmission_angle,
)
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.placing import place

DEGREES = np.arange(0, 361, 2)


def _dead_centre_buttons(mechanism: Mechanism) -> dict[str, Values]:
    folded, stretched = np.degrees(dead_centres(mechanism, "rocker").inputs[:, 0])
    return {
        "Dead centre, stretched": {"theta2": stretched},
        "Dead centre, folded": {"theta2": folded},
    }


def piston() -> LiveFigure:
    """An engine's crank, rod and piston, with the piston's place marked at equal times.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `rod`, the rod's length over
        the crank's.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.piston()
    >>> figure.press("Inner dead centre")
    >>> print(figure.caption)
    At θ₂ = 180.0° the piston moves at 0.000 times the speed of the crank pin A.
    """
    engine = lru_cache(maxsize=4)(lambda rod: catalog.slider_crank(1, rod))

    def draw(values: Values, pen: Pen) -> str:
        rod = values["rod"]
        pose = place(engine(rod), [np.radians(values["theta2"])])
        steps = place(engine(rod), np.radians(np.arange(0, 181, 15)))
        pen.circle(0, 1, GREY)
        for a, b in zip(steps.point("A").value, steps.point("B").value, strict=True):
            pen.dot(a, RED, 3)
            pen.line([b - 0.35j, b - 0.6j], RED, 1.6)
        pen.label(rod - 0.6j, "the piston's place every 15°", -1j, RED, distance=6, size=12)
        pen.label(rod - 1 - 0.47j, "inner", -1, GREY, size=12, distance=8)
        pen.label(rod + 1 - 0.47j, "outer", 1, GREY, size=12, distance=8)
        names, guides = {"crank": "crank", "rod": "rod"}, {"stroke": (-1.45, 0.7)}
        at = draw_linkage(pen, pose, names=names, handles=["A"], guides=guides)
        slope = pose.slide("stroke").vcv[0, 0]
        pen.arrow(at["B"] + 0.55j, 0.8 * slope, INK)
        return (
            f"At θ₂ = {number(values['theta2'], 1)}° the piston moves at {number(abs(slope), 3)} "
            "times the speed of the crank pin A."
        )

    def fastest(values: Values) -> Values:
        degrees = np.linspace(45, 90, 451)
        slopes = place(engine(values["rod"]), np.radians(degrees)).slide("stroke").vcv
        return {"theta2": degrees[np.abs(slopes).argmax()]}

    return LiveFigure(
        alt="A slider-crank. Marks under the piston show where it is at equal steps of the crank: "
        "crowded at both ends of the stroke, and widest apart a little beyond the middle.",
        height=290,
        controls={
            "theta2": angle_slider("crank angle θ₂", 40),
            "rod": Slider("rod ÷ crank", 1.3, 5, 3, 0.1),
        },
        panels=[stage((0, 0, WIDTH, 290), [-1.1 - 1.1j, 6.6 + 1.1j], margin=24)],
        draw=draw,
        buttons={
            "Crank at 90°": {"theta2": 90},
            "Piston fastest": fastest,
            "Outer dead centre": {"theta2": 0},
            "Inner dead centre": {"theta2": 180},
        },
        drag=drag_crank,
        play=turning("theta2", 90),
    )


def velocity_triangle() -> StillFigure:
    """The four-bar's velocity equation as a picture.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.velocity_triangle().alt)
    Left: a four-bar with the velocities of A and B, each at right angles to its link. Right: the
    same two arrows from one point; the third side is at right angles to the coupler.
    """
    pose = place(catalog.four_bar(), [np.radians(160)])
    pen = Pen(stage((0, 0, 440, 310), [-2.1 - 1j, 4.3 + 2.4j]))
    at = draw_linkage(
        pen, pose, names={"crank": "z₂", "coupler": "z₃", "rocker": "z₄"}, label_points=False
    )
    a, b = (pose.point(name).vcv[0, 0] for name in "AB")
    for name, vector, colour, towards in (("A", a, BLUE, 1j), ("B", b, GREEN, 1 + 1j)):
        pen.arrow(at[name], vector, colour)
        pen.label(at[name], name, towards)
    triangle = Pen(stage((440, 0, 400, 310), [0, a, b], margin=40))
    sides = [
        (0, a, BLUE, "i z₂", 1j),
        (a, b - a, ORANGE, "i ν₃ z₃", 1j),
        (0, b, GREEN, "i ν₄ z₄", -1j),
    ]
    for tail, vector, colour, text, side in sides:
        triangle.arrow(tail, vector, colour, width=3)
        triangle.label(tail + vector / 2, text, side * vector, colour, size=15, distance=8)
    triangle.dot(0)
    alt = (
        "Left: a four-bar with the velocities of A and B, each at right angles to its link. Right: "
        "the same two arrows from one point; the third side is at right angles to the coupler."
    )
    return StillFigure([pen, triangle], 310, alt)


def force_transmission() -> LiveFigure:
    """The coupler's force and its two moment arms, beside transmission angle and advantage.

    Returns
    -------
    LiveFigure
        Its control is `theta2`, the crank's angle in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.force_transmission()
    >>> figure.press("Greatest μ")
    >>> print(figure.caption.splitlines()[0])
    Transmission angle μ = 115.4°. Moment arms h₂ = 0.74 and h₄ = 2.71.
    """
    mechanism = catalog.four_bar()
    cycle = place(mechanism, np.radians(DEGREES))
    angles = np.degrees(transmission_angle(cycle, "coupler", "rocker"))
    advantage = np.abs(mechanical_advantage(cycle, "rocker"))
    square = np.interp(90, angles[DEGREES <= 180], DEGREES[DEGREES <= 180])

    def draw(values: Values, pen: Pen, upper: Pen, lower: Pen) -> str:
        pose = place(mechanism, [np.radians(values["theta2"])])
        at = places(pose)
        a, b = at["A"], at["B"]
        along = (b - a) / abs(b - a)
        pen.guide(a, along)
        arms = []
        for pivot, colour, text in ((0, BLUE, "h₂"), (4, GREEN, "h₄")):
            foot = a + ((pivot - a) / along).real * along
            pen.line([pivot, foot], colour, 2, dashed=True)
            if abs(foot - pivot) > 0.3:
                pen.label(
                    (pivot + foot) / 2, text, -along if pivot == 0 else along, colour, distance=5
                )
            arms.append(abs(foot - pivot))
        draw_linkage(
            pen,
            pose,
            handles=["A"],
            avoid={"A": [-along], "B": [along, 1j * along, -1j * along - along], "O": [1j * along]},
        )
        mu = transmission_angle(pose, "coupler", "rocker")[0]
        # Against a steady load, the coupler pushes B on one stroke and pulls it on the other.
        pushes = (pose.point("B").vcv[0, 0] / along).real > -1e-9
        pen.arrow(b, (0.9 if pushes else -0.9) * along / np.sin(mu), RED, width=2.8)
        pen.label(b, "push" if pushes else "pull", along * (1 + 1.2j), RED, distance=16)
        start = float(np.angle(a - b))
        pen.angle(b, start, start + mu, "μ", INK, 26)
        gain = abs(mechanical_advantage(pose, "rocker")[0])
        upper.dot(complex(values["theta2"], np.degrees(mu)), INK, 5)
        lower.dot(complex(values["theta2"], min(gain, 10)), GREEN, 5)
        return (
            f"Transmission angle μ = {number(np.degrees(mu), 1)}°. Moment arms h₂ = "
            f"{number(arms[0])} and h₄ = {number(arms[1])}.\nMechanical advantage, in size: "
            f"h₄ / h₂ = {number(gain) if gain < 1e6 else 'unbounded'}."
        )

    return LiveFigure(
        alt="A four-bar with the line of the coupler's force and its distances from both pivots. "
        "Charts show the transmission angle, and a mechanical advantage that soars twice a turn.",
        height=400,
        controls={"theta2": angle_slider("θ₂", 70)},
        panels=[
            stage((0, 0, 470, 400), [-1.6 - 1.6j, 5.2 + 4j], margin=20),
            chart(
                (540, 20, 280, 150),
                (0, 360),
                (0, 180),
                "",
                "μ (°)",
                curves=[(DEGREES, angles, INK)],
            ),
            chart(
                (540, 192, 280, 150),
                (0, 360),
                (0, 10),
                "θ₂ (°)",
                "|advantage|",
                curves=[(DEGREES, advantage, GREEN)],
            ),
        ],
        draw=draw,
        buttons=_dead_centre_buttons(mechanism)
        | {"Least μ": {"theta2": 0}, "μ = 90°": {"theta2": square}, "Greatest μ": {"theta2": 180}},
        drag=drag_crank,
        play=turning("theta2", 45),
    )


def instant_centres() -> LiveFigure:
    """The instant centres of a four-bar, where the lines of its links cross.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `centre`, the pair of links.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.instant_centres()
    >>> figure.press("Crank parallel to rocker")
    >>> print(figure.caption.splitlines()[0])
    I₁₃ is at infinity: the two dashed lines are parallel. The coupler moves without turning: ν₃ =
    0.000.
    """
    mechanism = catalog.four_bar(tracer=(2.1, 0.75))
    options = ["coupler and ground", "crank and rocker"]

    def draw(values: Values, pen: Pen) -> str:
        pose = place(mechanism, [np.radians(values["theta2"])])
        at = places(pose)
        of_coupler = values["centre"] == options[0]
        links = ("coupler", "ground") if of_coupler else ("crank", "rocker")
        centre, text = instant_centre(pose, *links)[0], "I₁₃" if of_coupler else "I₂₄"
        for tail, head in ("OA", "QB") if of_coupler else ("AB", "OQ"):
            pen.guide(at[tail], at[head] - at[tail])
        if of_coupler:
            pen.line([at["P"], centre], PURPLE, 1.1, dashed=True)
        avoid = {name: [pose.point(name).vcv[0, 0], centre - at[name]] for name in "ABP"}
        avoid["Q"] = [1 + 0.5j]  # where the centre's label goes, as it passes
        draw_linkage(pen, pose, handles=["A"], avoid=avoid)
        for name in "ABP" if of_coupler else "AB":
            pen.arrow(at[name], pose.point(name).vcv[0, 0], INK)
        pen.dot(centre, RED, 6)
        pen.label(centre, text, 1 + 0.5j if of_coupler else 1 - 0.5j, RED, size=15, distance=16)
        where = f"{text} is at ({number(centre.real)}, {number(centre.imag)})."
        (left, right), (low, high) = pen.panel.x, pen.panel.y
        if not (left < centre.real < right and low < centre.imag < high):
            where = f"{where[:-1]}, off the picture."
        if not abs(centre) < 1e6:
            where = f"{text} is at infinity: the two dashed lines are parallel."
        nu3, nu4 = (number(pose.angle(link).vcv[0, 0], 3) for link in ("coupler", "rocker"))
        if of_coupler:
            how = "turns about it" if abs(centre) < 1e6 else "moves without turning"
            return f"{where} The coupler {how}: ν₃ = {nu3}.\nThe arrows are velocities."
        return f"{where} There the crank and the rocker have the same velocity, and ν₄ = {nu4}."

    # The coupler stops turning where it has a dead centre of its own.
    parallel = np.degrees(dead_centres(mechanism, "coupler").inputs[0, 0])
    return LiveFigure(
        alt="A four-bar with the lines of its crank and rocker extended to cross at the coupler's "
        "instant centre. Each velocity arrow is at right angles to the line from that centre.",
        height=440,
        controls={"theta2": angle_slider("θ₂", 62), "centre": Choice("centre of", options)},
        panels=[stage((0, 0, WIDTH, 440), [-6 - 1.8j, 9 + 7.2j], margin=12)],
        draw=draw,
        buttons=_dead_centre_buttons(mechanism)
        | {"Crank parallel to rocker": {"theta2": parallel}},
        drag=drag_crank,
        play=turning("theta2", 30),
    )
