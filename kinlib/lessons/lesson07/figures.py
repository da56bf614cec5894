"""Lesson 07: sliders, cams and gears."""

from __future__ import annotations

import numpy as np

from kinlib import catalog
from kinlib.arrays import wrap
from kinlib.figures.controls import Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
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
    SKY,
    WIDTH,
    darker,
    link_colour,
    number,
)
from kinlib.figures.views.linkage import draw_linkage, draw_links, extent, label_joints, travel
from kinlib.figures.views.profiles import bodies, draw_body
from kinlib.lessons.lesson07.normals import (
    involute_notation as involute_notation,
    pressure_notation as pressure_notation,
)
from kinlib.lessons.shared import direction, drag_crank, draw_turn
from kinlib.methods.position import slider
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import move
from kinlib.planar.placing import place

DEGREES = np.arange(0, 361, 3)


def shaper() -> LiveFigure:
    """A shaping machine, whose ram cuts slowly and returns quickly.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `a2`, its length.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.shaper()
    >>> figure.press("Middle of the return")
    >>> print(figure.caption)
    The slow stroke takes 240° of the crank (blue arc), and the quick return 120° (red): a ratio of
    2.00.
    """
    lever, rod, pivot = 4, 1.8, -2j
    # This gives the links and their colours. It is too slow to build again for each length.
    machine = catalog.quick_return(lever=lever, rod=rod)
    guide = machine.where("C").imag

    def draw(values: Values, pen: Pen, graph: Pen) -> str:
        crank = values["a2"]
        pin = crank * np.exp(1j * np.radians([*DEGREES, values["theta2"]]))
        along = (pin - pivot) / np.abs(pin - pivot)
        tip = pivot + lever * along
        ram = slider(tip.real, guide - tip.imag, rod, side=1)
        lean = np.arcsin(crank / 2)
        for start, end, colour in (
            (-lean, np.pi + lean, SKY),
            (np.pi + lean, 2 * np.pi - lean, RED),
        ):
            pen.line(crank * np.exp(1j * np.linspace(start, end, 30)), colour, 3)
        at = {"O": 0j, "Q": pivot, "A": pin[-1], "B": tip[-1], "C": complex(ram[-1], guide)}
        rail = np.array([ram.min() - 30 * pen.pixel, ram.max() + 30 * pen.pixel]) + 1j * guide
        pen.line(rail, GREY, 0.8, dashed=True)
        pen.ground(*(rail - 12j * pen.pixel))
        block, colour = link_colour(machine, "block"), link_colour(machine, "ram")
        draw_links(pen, machine, at, blocks=[(at["A"], along[-1], block), (at["C"], 1, colour)])
        pen.label(at["C"], "ram", 1 + 0.4j, colour, distance=24, size=12)
        # The lever swings past O and through A, and the rail runs under C.
        label_joints(pen, machine, at, {"O": [1j], "A": [along[-1], -along[-1]], "C": [1, -1, -1j]})
        pen.handle("A", at["A"])
        pen.label(at["Q"] + 0.1 * (at["B"] - at["Q"]), "lever", 1, GREEN, size=12, distance=16)
        graph.area(
            np.degrees(np.array([1, 2, 2, 1]) * np.pi + lean * np.array([1, -1, -1, 1]))
            + 1j * np.array([-9, -9, 9, 9]),
            RED,
            0.1,
        )
        graph.line(DEGREES + 1j * ram[:-1], SKY, 2.4)
        graph.dot(complex(values["theta2"], ram[-1]), INK, 5)
        quick = 180 - 2 * np.degrees(lean)
        return (
            f"The slow stroke takes {number(360 - quick, 0)}° of the crank (blue arc), "
            "and the quick "
            f"return {number(quick, 0)}° (red): a ratio of {number((360 - quick) / quick)}."
        )

    return LiveFigure(
        alt="A crank whose pin slides along a swinging lever, which drives a ram. A chart of the "
        "ram's position has a long gentle slope and a short steep one.",
        height=400,
        controls={
            "theta2": angle_slider("crank angle", 40),
            "a2": Slider("crank length", 0.4, 1.3, 1, 0.05),
        },
        panels=[
            stage((0, 0, 520, 400), [-3.1 - 2.3j, 4.9 + 2.5j], margin=12),
            chart((584, 60, 240, 250), (0, 360), (-2, 5), "crank (°)", "the ram's position"),
        ],
        draw=draw,
        buttons={
            "End of the stroke": lambda values: {
                "theta2": 180 + np.degrees(np.arcsin(values["a2"] / 2))
            },
            "Middle of the return": {"theta2": 270},
        },
        drag=drag_crank,
        play=turning("theta2", 90),
    )


def coriolis() -> LiveFigure:
    """The crank pin's acceleration, as the four terms seen from the slotted lever.

    Returns
    -------
    LiveFigure
        Its control is `theta2`, the crank's angle in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.coriolis()
    >>> figure.press("Crank at 250°")
    >>> print(figure.caption.splitlines()[0])
    The accelerations, with the crank at 1 rad/s: sliding 1.35, centripetal 0.56, tangential 1.48,
    Coriolis 0.87.
    """
    lever = Mechanism(
        {"O": (0, 0), "A": (1, 0), "Q": (0, -2)},
        {"ground": ["O", "Q"], "crank": ["O", "A"], "block": ["A"], "lever": ["Q"]},
        ["crank"],
        sliders={"slot": {"links": ["lever", "block"], "at": "A", "direction": (1, 2)}},
    )
    guides = travel(place(lever, np.radians(DEGREES)))
    names = ("sliding", "centripetal", "tangential", "Coriolis")
    colours = (ORANGE, PURPLE, GREEN, RED)

    def draw(values: Values, pen: Pen, sums: Pen) -> str:
        pose = place(lever, [np.radians(values["theta2"])])
        pen.circle(0, 1, GREY)
        at = draw_linkage(
            pen, pose, handles=["A"], guides=guides, names={"crank": "crank"}, avoid={"Q": [1j]}
        )
        angle, slot, s = pose.angle("lever"), pose.slide("slot"), abs(at["A"] - at["Q"])
        u, nu = (at["A"] - at["Q"]) / s, angle.vcv[0, 0]
        pen.label(at["Q"] + 0.3 * s * u, "s", -1j * u, GREEN, size=15)
        terms = u * np.array(
            [slot.acj[0, 0, 0], -s * nu**2, 1j * s * angle.acj[0, 0, 0], 2j * nu * slot.vcv[0, 0]]
        )
        # Alternate along and across the guide, so that no arrow lies on the one before it.
        order = [0, 2, 1, 3]
        sums.keep_in_view(np.cumsum(terms[order]), margin=14)
        sums.guide(0, u, "#c5cad3")
        sums.label(-0.9 * u, "along the lever", 1, GREY, size=11, distance=6)
        in_line = np.abs((terms / at["A"]).imag).max() < 0.06  # then they stand beside their sum
        for start, k in zip(np.cumsum(terms[order]) - terms[order], order, strict=True):
            sums.arrow(start + 0.08j * at["A"] * in_line, terms[k], colours[k], width=3.4)
        sums.arrow(0, -at["A"], INK, width=2)
        sums.dot(0)
        sums.legend(*zip(names, colours, strict=True), ("their sum", INK))
        sizes = ", ".join(
            f"{name} {number(abs(term))}" for name, term in zip(names, terms, strict=True)
        )
        return (
            f"The accelerations, with the crank at 1 rad/s: {sizes}.\nThe block slides at "
            f"{number(slot.vcv[0, 0])}, and the lever turns at {number(nu)}. The sum always has "
            "size 1, and points from A to O."
        )

    return LiveFigure(
        alt="A crank and slotted lever, beside four arrows placed head to tail that add up to the "
        "acceleration of the crank pin.",
        height=380,
        controls={"theta2": angle_slider("crank angle", 20)},
        panels=[
            stage((0, 0, 360, 380), [-1.6 - 2.3j, 1.6 + 1.4j], margin=12),
            stage((360, 0, 480, 380), [-1.4 - 1.05j, 1.1 + 1.1j], margin=15),
        ],
        draw=draw,
        buttons={
            "Crank at 90°": {"theta2": 90},
            "Crank at 210°": {"theta2": 210},
            "Crank at 250°": {"theta2": 250},
        },
        drag=drag_crank,
        play=turning("theta2", 40),
    )


def contact_notation() -> StillFigure:
    """Two profiles that touch, with their points and common tangent.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.contact_notation().alt)
    An oval and a circle touch at K. From a point of each link a vector runs to K, and there their
    counter-clockwise tangents point opposite ways along one line.
    """
    pen = Pen(stage((0, 0, WIDTH, 320), [-1.9 - 1.35j, 4.6 + 1.5j], margin=10))
    t = np.linspace(0, 2 * np.pi, 120)

    def oval(t: np.ndarray) -> np.ndarray:
        return 0.35 + np.exp(0.35j) * (1.6 * np.cos(t) + 1.05j * np.sin(t))

    touch, nearby = oval(np.array([-0.2, -0.2 + 1e-6]))
    tangent = (nearby - touch) / abs(nearby - touch)
    centre = touch - 0.95j * tangent
    for outline, colour in ((oval(t), BLUE), (centre + 0.95 * np.exp(1j * t), ORANGE)):
        pen.area(outline, colour, 0.22)
        pen.line(outline, darker(colour), 1.6)
    pen.guide(touch, tangent)
    for origin, k, colour, side in (
        (-0.45 - 0.35j, "₁", BLUE, 1j),
        (centre + 0.4 - 0.4j, "₂", ORANGE, 1j),
    ):
        pen.arrow(origin, touch - origin, darker(colour))
        pen.label(
            (origin + touch) / 2, f"u{k} c{k}(ψ{k})", side * (touch - origin), colour, distance=6
        )
        pen.pin(origin)
        pen.label(origin, f"P{k}", -1j, distance=8)
    pen.arrow(touch, 0.95 * tangent, BLUE, width=2.8)
    pen.arrow(touch, -0.95 * tangent, ORANGE, width=2.8)
    pen.label(touch + 0.95 * tangent, "t₁", 1, BLUE, size=15, distance=6)
    pen.label(touch - 0.95 * tangent, "t₂", -1, ORANGE, size=15, distance=6)
    pen.dot(touch, RED, 5)
    pen.label(touch, "K", 1 + 0.9j, RED, size=15)
    pen.label(-0.3 + 0.55j, "link 1", colour=BLUE)
    pen.label(centre + 0.2 + 0.5j, "link 2", colour=ORANGE)
    alt = (
        "An oval and a circle touch at K. From a point of each link a vector runs to K, and there "
        "their counter-clockwise tangents point opposite ways along one line."
    )
    return StillFigure([pen], 320, alt)


def cam_notation() -> StillFigure:
    """An elliptical cam under a flat follower.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.cam_notation().alt)
    An ellipse turned by q lifts a flat follower to height y, touching it at K, xi off the axis.
    """
    pen = Pen(stage((0, 0, WIDTH, 330), [-2 - 1.3j, 2 + 2.4j], margin=10))
    t, u = np.linspace(0, 2 * np.pi, 721), np.exp(0.7j)
    outline = u * (1.5 * np.cos(t) + 1j * np.sin(t))
    k = outline[outline.imag.argmax()]
    pen.area(outline[::6], BLUE, 0.3)
    pen.line(outline[::6], darker(BLUE), 1.6)
    _draw_follower(pen, k.imag, k.imag + 0.62, 1.1)
    pen.line([0, 1.5 * u], darker(BLUE), 1.1, dashed=True)
    pen.pivot(0)
    pen.angle(0, 0, 0.7, "q", BLUE, 46)
    pen.arrow(0, 1j * k.imag, INK, width=1.3)
    pen.label(0.55j * k.imag, "y", -1, size=15, distance=4)
    pen.arrow(1j * k.imag - 0.22j, k.real, INK, width=1.3)
    pen.label(k / 2 + 0.5j * k.imag - 0.22j, "ξ", -1j, size=15, distance=2)
    pen.pin(0)
    pen.dot(k, RED, 5)
    pen.label(k, "K", 0.3 + 1j, RED, size=15, distance=16)
    pen.label(-0.6 - 0.5j, "cam", colour=BLUE)
    pen.label(-1.1 + 1j * k.imag, "follower", 1j, ORANGE, distance=14)
    alt = (
        "An ellipse turned by q lifts a flat follower to height y, touching it at "
        "K, xi off the axis."
    )
    return StillFigure([pen], 330, alt)


def _draw_follower(pen: Pen, height: float, guide: float, stem: float, half: float = 1.7) -> None:
    """A flat face at this height, on a stem that slides in a guide and is held down by a spring."""
    face = 1j * height + np.array([-half, half, half + 0.14j, -half + 0.14j, -half])
    pen.bar([1j * height + 0.14j, 1j * (height + stem)], ORANGE)
    pen.shape(face, ORANGE, darker(ORANGE))
    coils = 1j * np.linspace(height + 0.14, guide, 9) + 15 * pen.pixel * (-1) ** np.arange(9)
    pen.line(coils, GREY, 1.4)
    for side in (-1, 1):
        near, far = 6 * side * pen.pixel + 1j * guide, 20 * side * pen.pixel + 1j * guide
        pen.ground(*[near, near + 24j * pen.pixel][::side])
        pen.line([near, far], INK, 1.4)


def cam_design() -> LiveFigure:
    """The cam that gives a flat follower a chosen lift, and how small it can be made.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the cam's angle in degrees; `base`, the radius of its base
        circle; and `rise`, the follower's lift.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.cam_design()
    >>> figure.press("Too small")
    >>> print(figure.caption.splitlines()[0])
    The touching point is 0.15 from the axis, which is the VC. The least radius of curvature is
    −1.20.
    """
    q = np.radians(np.arange(0, 361, 2))

    def law(values: Values, q: np.ndarray) -> np.ndarray:
        """The face's height, VC and AC: a smooth bump of the chosen lift, once in a turn."""
        s, c = np.sin(q / 2), np.cos(q / 2)
        bump = np.array([s**8, 4 * s**7 * c, 14 * s**6 * c**2 - 2 * s**8])
        return values["rise"] * bump + [[values["base"]], [0], [0]]

    def draw(values: Values, pen: Pen, upper: Pen, lower: Pen) -> str:
        angle = np.radians(values["theta2"])
        (y, vc, ac), (height, slope, bend) = law(values, q), law(values, np.array([angle]))[:, 0]
        outline, radius = (vc + 1j * y) * np.exp(1j * (angle - q)), y + ac
        top, stem = y.max(), values["rise"] + 1.05
        pen.keep_in_view([-1j * top, 1j * (top + stem)], margin=6)
        _draw_follower(pen, height, top + 0.42, stem, max(1.2, vc.max() + 0.3))
        pen.area(outline, BLUE, 0.3)
        pen.line(outline, darker(BLUE), 1.6)
        pen.line(np.where(radius < 0, outline, np.nan), RED, 3.5)
        pen.circle(0, values["base"], GREY)
        pen.line([1j * height - 0.1j, slope + 1j * height - 0.1j], INK, 1.6)
        if abs(slope) > 0.3:
            pen.label(slope / 2 + 1j * height - 0.1j, "ν", -1j, size=15, distance=2)
        pen.pivot(0)
        pen.pin(0)
        pen.dot(complex(slope, height), RED, 5)
        pen.dot(0.7j * values["base"] * np.exp(1j * angle), darker(BLUE), 2.6)
        pen.handle("the cam", 0.7j * values["base"] * np.exp(1j * angle))
        for panel, curve, now in ((upper, y, height), (lower, radius, height + bend)):
            panel.line(np.degrees(q) + 1j * curve, ORANGE if panel is upper else BLUE, 2.2)
            panel.dot(complex(values["theta2"], now), INK, 4.5)
        lower.line(np.where(radius < 0, np.degrees(q) + 1j * radius, np.nan), RED, 3.5)
        verdict = "The cam can be made."
        if radius.min() < 1e-9:
            verdict = (
                "The nose is a sharp point."
                if radius.min() > -1e-9
                else "The profile folds over itself: no cam gives this motion."
            )
        return (
            f"The touching point is {number(slope)} from the axis, which is the VC. The "
            "least radius "
            f"of curvature is {number(radius.min())}.\n{verdict}"
        )

    return LiveFigure(
        alt="A cam under a flat-faced follower, beside charts of the follower's height and of the "
        "cam's radius of curvature, which must stay above zero.",
        height=420,
        controls={
            "theta2": angle_slider("cam angle", 135),
            "base": Slider("base radius", 0.2, 2, 1.5, 0.05),
            "rise": Slider("rise", 0.2, 1.5, 1, 0.05),
        },
        panels=[
            stage((0, 0, 470, 420), [-2.5j, 4.55j], margin=7),
            chart((540, 20, 280, 160), (0, 360), (0, 3.7), "", "height y"),
            chart((540, 204, 280, 160), (0, 360), (-1.5, 4.5), "cam (°)", "radius ρ = y + Λ"),
        ],
        draw=draw,
        buttons={
            "Roomy": {"base": 1.5, "rise": 1},
            "Just possible": {"base": 1, "rise": 1, "theta2": 120},
            "Too small": {"base": 0.3, "rise": 1.5, "theta2": 75},
        },
        drag=lambda values, handle, at: {"theta2": direction(at) - 90},
        play=turning("theta2"),
    )


def planetary_train() -> LiveFigure:
    """A planetary train whose sun and ring turn at chosen rates.

    Returns
    -------
    LiveFigure
        Its controls are `sun_rate` and `ring_rate`, in rad/s; and `sun` and `ring`, their angles in
        degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.planetary_train()
    >>> figure.press("Turn both alike")
    >>> print(figure.caption)
    Rates: sun 0.5000, ring 0.5000, carrier 0.5000, planet 0.5000.
    """
    train = catalog.planetary()
    drawn = move(train, [train.drawn])
    solids, axle = bodies(drawn), train.where("P")
    links = ("sun", "ring", "carrier", "planet")
    # Round gears have the same VCVs in every pose, so each angle is its VCV times the inputs.
    vcvs = {link: drawn.angle(link).vcv[0] for link in links}
    touches = np.array([drawn.contact(name).value[0] for name in train.contacts])
    inputs = np.array([0.6, 0.6])  # with their whole turns, which the sliders forget

    def turn(link: str) -> complex:
        return np.exp(1j * vcvs[link] @ inputs)

    def draw(values: Values, pen: Pen, bars: Pen) -> str:
        inputs[:] += wrap(np.radians([values["sun"], values["ring"]]) - inputs)
        at = {"O": 0j, "P": axle * turn("carrier")}
        for body in solids:
            (pin,) = train.links[body.link]
            outline, marks = (
                at[pin] + turn(body.link) * (z - train.where(pin))
                for z in (body.outline, body.marks)
            )
            draw_body(pen, outline, marks[1], body, link_colour(train, body.link))
        draw_links(pen, train, at)
        for touch in touches * turn("carrier"):
            pen.dot(touch, RED, 4)
        pen.handle("the planet", at["P"])
        speeds = [vcvs[link] @ [values["sun_rate"], values["ring_rate"]] for link in links]
        for k, (link, speed, colour) in enumerate(
            zip(links, speeds, (BLUE, ORANGE, GREEN, PURPLE), strict=True)
        ):
            bars.area(k + np.array([-0.3, 0.3, 0.3 + 1j * speed, -0.3 + 1j * speed]), colour, 0.85)
            bars.label(complex(k, -3.7), link, colour=colour, size=12)
            text = number(speed) if abs(speed) > 1e-9 else "held"
            bars.label(complex(k, speed), text, 1j if speed > -1e-9 else -1j, size=12, distance=3)
        for radius, speed, colour in ((0.68, speeds[0], BLUE), (1.9, speeds[1], ORANGE)):
            draw_turn(pen, 0, radius, 1.3 * speed, darker(colour))
        return (
            "Rates: "
            + ", ".join(f"{link} {number(v, 4)}" for link, v in zip(links, speeds, strict=True))
            + "."
        )

    def drag(values: Values, handle: str, at: complex) -> Values:
        """Push the carrier round with the ring held."""
        step = direction(at / turn("carrier")) / vcvs["carrier"][0]
        return {"sun": values["sun"] + np.clip(step, -170, 170)}

    def play(values: Values, seconds: float) -> Values:
        return {
            link: values[link] + np.degrees(values[f"{link}_rate"] * seconds) for link in links[:2]
        }

    return LiveFigure(
        alt="A planetary gear train: a sun gear, a planet on a carrier, and a ring gear. Bars show "
        "how fast each of the four turns.",
        height=400,
        controls={
            "sun_rate": Slider("sun (rad/s)", -1.1, 1.1, 1, 0.05),
            "ring_rate": Slider("ring (rad/s)", -1.1, 1.1, 0.4, 0.05),
            "sun": angle_slider("sun", np.degrees(0.6)),
            "ring": angle_slider("ring", np.degrees(0.6)),
        },
        panels=[
            stage((0, 0, 480, 400), extent(move(train, [inputs])), margin=16),
            chart(
                (550, 24, 270, 350),
                (-0.5, 3.5),
                (-4, 3.5),
                "",
                "rate (rad/s)",
                paint=lambda axes: (
                    axes.set_xticks([]),
                    axes.axhline(0, color=GREY, linewidth=0.8),
                ),
            ),
        ],
        draw=draw,
        buttons={
            "Hold the ring": {"sun_rate": 1, "ring_rate": 0},
            "Hold the sun": {"sun_rate": 0, "ring_rate": 1},
            "Hold the carrier": {"sun_rate": 1, "ring_rate": -1 / 2.2},
            "Turn both alike": {"sun_rate": 0.5, "ring_rate": 0.5},
        },
        drag=drag,
        play=play,
    )
