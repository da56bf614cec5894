"""Lesson 01: the four-bar's loop, its two assemblies, and its types."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.arrays import wrap
from kinlib.errors import KinlibError
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    SKY,
    WIDTH,
    number,
)
from kinlib.figures.views.linkage import draw_linkage, draw_links, label_joints, places
from kinlib.lessons.shared import crank_range, direction, drag_crank, draw_unclosed
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import Motion
from kinlib.planar.placing import place

NAMES = {link: link for link in ("crank", "coupler", "rocker")}
TURN = np.radians(np.arange(0, 361, 2))

# A squared-off oval, narrower at the top.
_ROUND = np.exp(1j * TURN[::2]) / (np.cos(TURN[::2]) ** 8 + np.sin(TURN[::2]) ** 8) ** (1 / 8)
WINDSCREEN = 1.7 + 4j + (4.9 - 0.6 * _ROUND.imag) * _ROUND.real + 2.35j * _ROUND.imag

_four_bar = lru_cache(maxsize=8)(catalog.four_bar)


def _draw_crank_circle(pen: Pen, lengths: tuple[float, ...]) -> None:
    """The crank pin's circle, with the arcs that it cannot visit in red."""
    low, high = crank_range(*lengths)
    pen.circle(0, lengths[1], GREY)
    for start, end in ((-low, low), (high, 2 * np.pi - high)):
        if end - start > 1e-6:
            pen.line(lengths[1] * np.exp(1j * np.linspace(start, end, 40)), RED, 4, opacity=0.75)


def _draw_four_bar(pen: Pen, pose: Motion, lengths: tuple[float, ...], named: bool = True) -> str:
    """Draw the four-bar; if it cannot close, draw that, and return the reason."""
    if pose.reachable[0]:
        draw_linkage(pen, pose, names=NAMES if named else {}, handles=["A"])
        return ""
    at = {"O": 0j, "A": lengths[1] * np.exp(1j * pose.inputs[0, 0]), "Q": complex(lengths[0])}
    pen.handle("A", at["A"])
    return draw_unclosed(pen, pose.mechanism, at, ("A", "Q"), lengths[2], lengths[3])


def _rocking(
    lengths: Callable[[Values], Sequence[float]], degrees_per_second: float
) -> Callable[[Values, float], Values]:
    """A `play` function that turns the crank, and turns back where it would meet a limit."""
    way = 1

    def play(values: Values, seconds: float) -> Values:
        nonlocal way
        low, high = crank_range(*lengths(values))
        angles = values["theta2"] + np.array([0, way * degrees_per_second * seconds])
        now, then = (low <= size <= high for size in abs(wrap(np.radians(angles))))
        if now and not then:
            way = -way
            return {}
        return {"theta2": angles[1]}

    return play


def wiper() -> LiveFigure:
    """A windscreen wiper whose crank can be lengthened until it jams.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `a2`, its length.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.wiper()
    >>> figure.press("Long crank")
    >>> print(figure.caption.splitlines()[0])
    The motor cannot turn fully: the crank pin A cannot enter the red arc.
    """

    def draw(values: Values, pen: Pen) -> str:
        lengths = (4.0, values["a2"], 3.5, 3.0)
        mechanism = _four_bar(*lengths)
        pose = place(mechanism, [np.radians(values["theta2"])])
        swing = place(mechanism, TURN).angle("rocker").value % (2 * np.pi)
        turns = not np.isnan(swing).any()
        pen.keep_in_view([-1j * values["a2"]], margin=10)
        pen.area(WINDSCREEN, SKY, 0.08)
        pen.line(WINDSCREEN, FAINT, 2)
        if turns:
            rays = np.exp(1j * np.linspace(swing.min(), swing.max(), 40))
            pen.area(4 + np.concatenate([3.7 * rays, 6.2 * rays[::-1]]), SKY, 0.3)
        _draw_crank_circle(pen, lengths)
        if pose.reachable[0]:
            along = np.exp(1j * pose.angle("rocker").value[0])
            pen.line([4 + 3 * along, 4 + 5 * along], GREEN, 3.5)
            pen.line([4 + 3.7 * along, 4 + 6.2 * along], INK, 6)
        trouble = _draw_four_bar(pen, pose, lengths).replace("links 3 and 4", "the two long links")
        verdict = "The motor cannot turn fully: the crank pin A cannot enter the red arc."
        if turns:
            verdict = (
                f"The motor turns fully, and the blade sweeps {np.degrees(np.ptp(swing)):.0f}°."
            )
        return f"{verdict}\n{trouble}"

    return LiveFigure(
        alt="A windscreen wiper: a crank drives a rocker through a coupler, and the blade on the "
        "rocker sweeps a shaded sector.",
        height=420,
        controls={
            "theta2": angle_slider("crank angle", 60),
            "a2": Slider("crank length", 0.5, 3, 1.5, 0.05),
        },
        panels=[stage((0, 0, WIDTH, 420), [-3 - 1.5j, 6 + 6.3j], margin=10)],
        draw=draw,
        buttons={
            "Short crank": {"a2": 0.75},
            "Our wiper": {"a2": 1.5},
            "Long crank": {"a2": 3, "theta2": 60},
        },
        drag=drag_crank,
        play=_rocking(lambda values: (4, values["a2"], 3.5, 3), 90),
    )


def four_bar_notation() -> StillFigure:
    """The four-bar as a machine, and as a loop of vectors.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.four_bar_notation().alt)
    Left: a four-bar with pins O, A, B and Q. Right: its links as vectors z1 from O to Q, z2 from O
    to A, z3 from A to B and z4 from Q to B, with angles measured from the x axis.
    """
    pose = place(catalog.four_bar(), [np.radians(60)])
    at = places(pose)
    machine, loop = (Pen(stage((x, 0, 420, 310), [-0.3 - 0.2j, 4.6 + 3j])) for x in (0, 420))
    names = {"crank": "2 crank", "coupler": "3 coupler", "rocker": "4 rocker"}
    draw_linkage(machine, pose, names=names)
    machine.label(2, "1 ground", -1j, GREY)
    sides = [
        ("O", "A", BLUE, 1j),
        ("A", "B", ORANGE, 1j),
        ("Q", "B", GREEN, 1j),
        ("O", "Q", GREY, -1j),
    ]
    for (tail, head, colour, side), k in zip(sides, "₂₃₄₁", strict=True):
        vector = at[head] - at[tail]
        loop.arrow(at[tail], vector, colour, width=3)
        loop.label(at[tail] + vector / 2, f"z{k}", side * vector, colour, size=15, distance=6)
        if k != "₁":
            loop.angle(
                at[tail], 0, float(np.angle(vector)), f"θ{k}", colour, 44 if k == "₃" else 28
            )
    for name, towards in zip("OABQ", (-1 - 1j, -1 + 1j, 1j, -1j), strict=True):
        loop.dot(at[name])
        loop.label(at[name], name, towards, distance=6)
    alt = (
        "Left: a four-bar with pins O, A, B and Q. Right: its links as vectors z1 from O to Q, "
        "z2 from O to A, z3 from A to B and z4 from Q to B, with angles measured from the x axis."
    )
    return StillFigure([machine, loop], 310, alt)


def open_loop() -> LiveFigure:
    """The four-bar with pin B pulled out, to be closed by hand.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, `theta3` and `theta4`, the angles of the moving links in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.open_loop()
    >>> figure.press("Show me another")
    >>> print(figure.caption.splitlines()[0])
    z₂ + z₃ − z₄ − z₁ = 0.00 + 0.00i
    """
    mechanism = catalog.four_bar()

    def ends(values: Values) -> tuple[complex, complex, complex]:
        u2, u3, u4 = (np.exp(1j * np.radians(values[f"theta{k}"])) for k in (2, 3, 4))
        return 1.5 * u2, 1.5 * u2 + 3.5 * u3, 4 + 3 * u4

    def draw(values: Values, pen: Pen) -> str:
        a, left, right = ends(values)
        for pivot in (0, 4):
            pen.pivot(pivot)
        sides = [(0, 4, GREY), (0, a, BLUE), (a, left, ORANGE), (4, right, GREEN)]
        for (tail, head, colour), k in zip(sides, "₁₂₃₄", strict=True):
            pen.arrow(tail, head - tail, colour, width=3.4)
            pen.label((tail + head) / 2, f"z{k}", 1j * (head - tail), colour, size=15, distance=6)
            pen.pin(tail)
        gap = left - right
        pen.arrow(right, gap, RED, width=1.8)
        if abs(gap) > 0.5:
            pen.label(right + gap / 2, "gap", -1j * gap, RED, distance=5)
        for k, z in zip("234", (a, left, right), strict=True):
            pen.handle(f"the head of z{k}", z)
        sign = "+" if gap.imag > -0.005 else "−"
        reading = f"z₂ + z₃ − z₄ − z₁ = {number(gap.real)} {sign} {number(abs(gap.imag))}i"
        return reading + (
            "\nClosed: the pin goes in." if abs(gap) < 0.05 else "\nThe loop is open."
        )

    def drag(values: Values, handle: str, at: complex) -> Values:
        tail = {"2": 0, "3": ends(values)[0], "4": 4}[handle[-1]]
        return {f"theta{handle[-1]}": direction(at - tail)}

    def close(values: Values, flip: list[str]) -> Values:
        pose = place(mechanism, [np.radians(values["theta2"])], flip=flip)
        angles = (np.degrees(pose.angle(link).value[0]) for link in ("coupler", "rocker"))
        return dict(zip(("theta3", "theta4"), angles, strict=True))

    return LiveFigure(
        alt="The four vectors of a four-bar whose loop is not closed; a red arrow marks the gap.",
        height=420,
        controls={
            "theta2": angle_slider("input θ₂", 60, -180),
            "theta3": angle_slider("θ₃", 55, -180),
            "theta4": angle_slider("θ₄", 65, -180),
        },
        panels=[stage((0, 0, WIDTH, 420), [-2 - 3.1j, 7 + 4.4j], margin=14)],
        draw=draw,
        buttons={
            "Show me": lambda values: close(values, []),
            "Show me another": lambda values: close(values, ["coupler"]),
        },
        drag=drag,
    )


def triangle_notation() -> StillFigure:
    """The triangle A-B-Q that solves the four-bar.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.triangle_notation().alt)
    The diagonal d runs from A to Q. The coupler makes the angle gamma with it, to its left in one
    assembly and to its right in the mirror image.
    """
    mechanism = catalog.four_bar()
    at, other = (places(place(mechanism, [np.radians(60)], flip=f)) for f in ([], ["rocker"]))
    a, b, q = at["A"], at["B"], at["Q"]
    pen = Pen(stage((0, 0, WIDTH, 380), [-0.3 - 2.2j, 4.3 + 3j], margin=30))
    pen.area([a, b, q], ORANGE, 0.1)
    pen.bar([a, other["B"]], ORANGE, faint=True)
    pen.bar([q, other["B"]], GREEN, faint=True)
    draw_links(pen, mechanism, at)
    label_joints(pen, mechanism, at)
    pen.arrow(a, q - a, INK, width=1.8)
    pen.label(a + 0.7 * (q - a), "d", -1j, size=15, distance=6)
    pen.label((a + b) / 2, "a₃", 1j * (b - a), ORANGE, size=15)
    pen.label((q + b) / 2, "a₄", -1j * (b - q), GREEN, size=15)
    pen.angle(a, float(np.angle(q - a)), float(np.angle(b - a)), "", INK, 46)
    pen.label(a, "γ", np.sqrt(b - a), distance=49)  # clear of the dashed line, which halves it
    pen.angle(a, 0, float(np.angle(q - a)), "δ < 0", GREY, 104)
    pen.angle(b, float(np.angle(a - b)), float(np.angle(q - b)), "θ₄ − θ₃", INK, 30)
    pen.label(b, "σ = −1", 1, distance=30)
    pen.pin(other["B"])
    pen.label(other["B"], "σ = +1", -1, distance=12)
    alt = (
        "The diagonal d runs from A to Q. The coupler makes the angle gamma with it, to its left "
        "in one assembly and to its right in the mirror image."
    )
    return StillFigure([pen], 380, alt)


def two_circles() -> LiveFigure:
    """Pin B at the crossings of two circles, beside the rocker's angle on both assemblies.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `a2`, its length.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.two_circles()
    >>> figure.press("Change point")
    >>> print(figure.caption)
    The circles touch, and both assemblies have θ₄ = 180.0°.
    """

    def lengths(values: Values) -> tuple[float, float, float, float]:
        return 4.0, values["a2"], 3.5, 3.0

    def draw(values: Values, pen: Pen, graph: Pen) -> str:
        mechanism, angle = _four_bar(*lengths(values)), np.radians(values["theta2"])
        _, high = crank_range(*lengths(values))
        arc = high * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 121))
        pose, mirror = (place(mechanism, [angle, *arc], flip=f) for f in ([], ["rocker"]))
        readings = []
        for motion, dashed in ((pose, False), (mirror, True)):
            rocker = np.degrees(motion.angle("rocker").value) % 360
            graph.line(np.degrees(arc) + 1j * rocker[1:], GREEN, 2, dashed=dashed)
            graph.dot(complex(values["theta2"], rocker[0]), GREY if dashed else GREEN, 5)
            readings.append(number(rocker[0], 1))
        graph.line([values["theta2"], values["theta2"] + 360j], GREY, 1, dashed=True)
        graph.legend(("σ = −1", GREEN), ("σ = +1", GREEN), dashed=("σ = +1",))

        _draw_crank_circle(pen, lengths(values))
        if pose.reachable[0]:
            at = places(mirror[0])
            for end, radius, colour in (("A", 3.5, ORANGE), ("Q", 3.0, GREEN)):
                pen.circle(at[end], radius, colour)
                pen.bar([at[end], at["B"]], colour, faint=True)
            pen.pin(at["B"])
        if trouble := _draw_four_bar(pen, pose[0], lengths(values), named=False):
            return trouble
        if readings[0] == readings[1]:
            return f"The circles touch, and both assemblies have θ₄ = {readings[0]}°."
        return f"Two assemblies: θ₄ = {readings[0]}° (σ = −1) and {readings[1]}° (σ = +1, faint)."

    limit = float(np.degrees(crank_range(4, 3, 3.5, 3)[1]))
    return LiveFigure(
        alt="A four-bar with a circle about A and a circle about Q, which cross at the two "
        "places for B. A chart shows the rocker angle of both assemblies against the crank angle.",
        height=400,
        controls={
            "theta2": angle_slider("θ₂", 60, -180),
            "a2": Slider("crank length a₂", 0.5, 3, 1.5, 0.05),
        },
        panels=[
            stage((0, 0, 480, 400), [-3.6 - 4j, 7 + 5j], margin=8),
            chart((548, 24, 272, 320), (-180, 180), (0, 360), "θ₂ (°)", "θ₄ (°)"),
        ],
        draw=draw,
        buttons={
            "Our wiper": {"a2": 1.5, "theta2": 60},
            "Long crank": {"a2": 3, "theta2": 100},
            "At its input limit": {"a2": 3, "theta2": limit},
            "Beyond the limit": {"a2": 3, "theta2": 165},
            "Change point": {"a2": 2.5, "theta2": 180},
        },
        drag=drag_crank,
        play=turning("theta2"),
    )


def slider_crank_notation() -> StillFigure:
    """The offset slider-crank and its loop.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.slider_crank_notation().alt)
    A slider-crank: crank a2 from O to A, rod a3 from A to B, and a block at B = x + ib.
    """
    pose = place(catalog.slider_crank(1.6, 3, 0.55), [np.radians(65)])
    pen = Pen(stage((0, 0, WIDTH, 270), [-0.3 - 0.35j, 4.3 + 1.5j]))
    at = draw_linkage(pen, pose, names={"crank": "a₂", "rod": "a₃"}, guides={"stroke": (-0.6, 0.5)})
    b = at["B"]
    pen.arrow(0, b.real, INK, width=1.4)
    pen.arrow(b.real, 1j * b.imag, INK, width=1.4)
    pen.label(b.real / 2, "x", -1j, size=15, distance=4)
    pen.label(b.real + 0.15j, "b", 1, size=15, distance=4)
    pen.angle(0, 0, np.radians(65), "θ₂", BLUE, 40)
    pen.angle(at["A"], 0, pose.angle("rod").value[0], "θ₃", ORANGE, 90)
    alt = "A slider-crank: crank a2 from O to A, rod a3 from A to B, and a block at B = x + ib."
    return StillFigure([pen], 270, alt)


def four_bar_types() -> LiveFigure:
    """Four lengths against the four-bar's type and the curve of a point on its coupler.

    Returns
    -------
    LiveFigure
        Its controls are `a1` to `a4`, the lengths; `along` and `across`, the point's place on the
        coupler; `theta2`, the crank's angle in degrees; and `mode`, the assembly.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.four_bar_types()
    >>> figure.press("Straight-line")
    >>> print(figure.caption.splitlines()[0])
    Grashof, and the shortest link is the crank: a crank-rocker.
    """
    links = ("ground", "crank", "coupler", "rocker")
    keys = ("a1", "a2", "a3", "a4")

    def build(values: Values) -> Mechanism:
        tracer = (values["along"], values["across"])
        return _four_bar(*(values[key] for key in keys), tracer=tracer)

    def draw(values: Values, pen: Pen, bars: Pen) -> str:
        lengths = tuple(values[key] for key in keys)
        order = np.argsort(lengths, kind="stable")
        for column, stack in enumerate((order[[3, 0]], order[[2, 1]])):
            base = 0.0
            for k in stack:
                corners = np.array([-0.36, 0.36, 0.36 + 1j * lengths[k], -0.36 + 1j * lengths[k]])
                bars.area(column + 1j * base + corners, (GREY, BLUE, ORANGE, GREEN)[k], 0.55)
                bars.label(column + 1j * (base + lengths[k] / 2), links[k], size=11)
                base += lengths[k]
            bars.label(column + 1j * base, number(base), 1j, distance=3)
        try:
            mechanism = build(values)
        except KinlibError:
            pen.label(2 + 1j, "One link is as long as the other three together: no four-bar.")
            return "Shorten the longest link, or lengthen another."

        low, high = crank_range(*lengths)
        arc = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, 70))) / 2
        path = [np.radians(values["theta2"]), *arc, *-arc]
        chosen, other = [], ["rocker"]
        if values["mode"] == "σ = +1":
            chosen, other = other, chosen
        mirror, motion = (place(mechanism, path, flip=flip) for flip in (other, chosen))
        curves = [each.point("P").value[1:].reshape(2, -1) for each in (mirror, motion)]
        circle = lengths[1] * 1j ** np.arange(4)
        seen = np.concatenate([*curves[0], *curves[1], motion.point("B").value[1:], circle])
        pen.keep_in_view([*seen[np.isfinite(seen)], lengths[0]], margin=26)
        for halves, colour in zip(curves, (SKY, INK), strict=True):
            for half in halves:
                pen.line(half, colour, 1.7)
        _draw_crank_circle(pen, lengths)
        trouble = _draw_four_bar(pen, motion[0], lengths, named=False)
        if not trouble:
            pen.handle("P", motion.point("P").value[0])

        excess = 2 * (min(lengths) + max(lengths)) - sum(lengths)
        kinds = ("a drag-link", "a crank-rocker", "a double-rocker", "a rocker-crank")
        verdict = f"Grashof, and the shortest link is the {links[order[0]]}: {kinds[order[0]]}."
        if excess > -1e-9:
            verdict = "Not Grashof: a triple-rocker. No link turns fully."
        if abs(excess) < 1e-9:
            verdict = "On the border. At a change point it lies flat, and here it keeps its σ."
        return f"{verdict}\n{trouble or 'The pale blue curve belongs to the other assembly.'}"

    def drag(values: Values, handle: str, at: complex) -> Values:
        if handle == "A":
            return drag_crank(values, handle, at)
        flip = ["rocker"] if values["mode"] == "σ = +1" else []
        now = places(place(build(values), [np.radians(values["theta2"])], flip=flip))
        local = (at - now["A"]) / (now["B"] - now["A"]) * values["a3"]
        return {"along": local.real, "across": local.imag}

    def preset(
        *lengths: float, theta2: float = 60, along: float = 1.75, across: float = 1.4
    ) -> Values:
        return dict(zip(keys, lengths, strict=True)) | {
            "theta2": theta2,
            "along": along,
            "across": across,
        }

    def paint(axes: Axes) -> None:
        axes.set_xticks([0, 1], ["longest +\nshortest", "the other\ntwo"])
        axes.tick_params(labelbottom=True)
        axes.grid(False, axis="x")

    sliders = {
        key: Slider(f"{link} a{k}", 0.5, 4.5, value, 0.05)
        for key, link, k, value in zip(keys, links, "₁₂₃₄", (4, 1.5, 3.5, 3), strict=True)
    }
    return LiveFigure(
        alt="A four-bar with the closed curve traced by a point on its coupler. Two stacked bars "
        "compare the longest plus the shortest link with the other two.",
        height=400,
        controls={
            **sliders,
            "along": Slider("P along A–B", -2, 5, 1.75, 0.05),
            "across": Slider("P across A–B", -3, 3, 1.4, 0.05),
            "theta2": angle_slider("θ₂", 60),
            "mode": Choice("assembly", ["σ = −1", "σ = +1"]),
        },
        panels=[
            stage((0, 0, 600, 400), [-2 - 2j, 4.8 + 3.8j], margin=27),
            chart((660, 14, 164, 340), (-0.5, 1.5), (0, 9.8), "", "length", paint=paint),
        ],
        draw=draw,
        buttons={
            "Crank-rocker": preset(4, 1.5, 3.5, 3),
            "Drag-link": preset(1.5, 3, 3.5, 3.2),
            "Double-rocker": preset(4, 3, 1.5, 3.5),
            "Triple-rocker": preset(4, 3, 3.5, 3),
            "Parallelogram": preset(4, 2, 4, 2),
            "Straight-line": preset(2, 1, 2.5, 2.5, theta2=120, along=5, across=0),
        },
        drag=drag,
        play=_rocking(lambda values: [values[key] for key in keys], 60),
    )
