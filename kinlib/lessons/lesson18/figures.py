"""Lesson 18: what errors in a wiper's lengths do to its motion. Lengths are in millimetres."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.figures.controls import Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREEN, GREY, INK, ORANGE, RED, SKY, WIDTH, number
from kinlib.lessons.four_bars import draw_four_bar, joints, sensitivities, vectors
from kinlib.lessons.shared import drag_crank

WIPER = np.array([200.0, 75, 175, 150])
NAMES, COLOURS = ("ground", "crank", "coupler", "rocker"), (GREY, BLUE, ORANGE, GREEN)
TOLERANCE = 0.3  # three standard deviations
TURN = np.linspace(0, 360, 73)


def _strokes(rows: Array) -> Array:
    """Many lines as one, with the pen lifted between them."""
    return np.column_stack([rows, np.full(len(rows), np.nan)]).ravel()


def wiper_batch() -> LiveFigure:
    """Twenty-four wipers made from one drawing, and how far each blade is from its true angle.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `ground`, `crank`, `coupler`
        and `rocker`, the tolerance of each length in millimetres.

    Examples
    --------
    >>> import kinlib as kl
    >>> list(kl.figures.wiper_batch().buttons)[-2:]
    ['Only the rocker', 'All four']
    """
    # Make the lengths' errors equally spread and uncorrelated, so that none is blamed by bad luck,
    # and so small a batch still has the deviation that the lesson predicts.
    sample, grid = np.random.default_rng(3).normal(size=(4, 24)), TURN[::2]
    rows = np.linalg.svd(sample - sample.mean(axis=1, keepdims=True), full_matrices=False)[2]
    draws = rows * np.sqrt(24) / 3

    def draw(values: Values, pen: Pen, plot: Pen) -> str:
        made = WIPER[:, None] + draws * np.array([[values[name]] for name in NAMES])
        angles = np.radians(np.append(grid, values["theta2"]))
        true = vectors(WIPER, angles)
        errors = np.angle(vectors(made[..., None], angles)[3] / true[3])
        at, blade = joints(true[:, -1]), 1.9 * true[3, -1]
        fan = at["Q"] + np.outer(np.exp(30j * errors[:, -1]), [0, blade])
        pen.line(_strokes(fan), RED, 1, opacity=0.5)
        pen.line([at["Q"], at["Q"] + blade], INK, 2.4)
        draw_four_bar(pen, at)
        pen.handle("A", at["A"])
        pen.legend(("the blade as drawn", INK), ("as made, with errors 30 times as large", RED))
        errors = np.degrees(errors)
        plot.line(_strokes(grid + 1j * errors[:, :-1]), RED, 1, opacity=0.45)
        plot.line(values["theta2"] + np.array([-0.4j, 0.4j]), INK, 1, dashed=True)
        spread = errors.std(axis=0)
        return (
            f"The blades' angles have a standard deviation of {number(spread[-1], 3)}° here.\n"
            f"Over the whole turn it runs from {number(spread.min(), 3)}° to "
            f"{number(spread.max(), 3)}°."
        )

    only = {f"Only the {n}": {k: TOLERANCE * (k == n) for k in NAMES} for n in NAMES}
    return LiveFigure(
        alt="A wiper linkage with a fan of slightly different blades, and a chart of each blade's "
        "error through one turn of the crank.",
        height=370,
        controls={"theta2": angle_slider("crank θ₂", 60)}
        | {name: Slider(f"{name} ± (mm)", 0, 0.5, TOLERANCE) for name in NAMES},
        panels=[
            stage((0, 0, 430, 370), [-80 - 78j, 250 + 320j], margin=16),
            chart((510, 20, 314, 296), (0, 360), (-0.4, 0.4), "crank θ₂ (°)", "blade's error (°)"),
        ],
        draw=draw,
        buttons=only | {"All four": dict.fromkeys(NAMES, TOLERANCE)},
        drag=drag_crank,
        play=turning("theta2"),
    )


def stretched_link() -> StillFigure:
    """The two ways in which the head of a link moves, when its length and its angle both change.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.stretched_link().alt[:36]
    'A four-bar whose coupler has grown. '
    """
    pen = Pen(stage((0, 0, WIDTH, 330), [-20 - 15j, 260 + 180j], margin=24))
    z, grown = vectors(WIPER, 1.2), vectors(WIPER + np.array([0, 0, 45, 0]), 1.2)
    at, moved = joints(z), joints(grown)["B"]
    pen.bar([at["A"], moved], ORANGE, faint=True)
    pen.bar([at["Q"], moved], GREEN, faint=True)
    pen.line([at["O"], at["Q"]], GREY, dashed=True)
    draw_four_bar(pen, at)
    stretch = 45 * z[2] / 175
    pen.arrow(at["B"], stretch, RED, width=3)
    pen.arrow(at["B"] + stretch, moved - at["B"] - stretch, BLUE, width=3)
    pen.label(at["B"] + 0.6 * stretch, "stretch: u₃ da₃", 1j, RED, distance=20)
    pen.label((at["B"] + stretch + moved) / 2, "turn: i z₃ dθ₃", 1, BLUE)
    start = np.angle(-z[2])
    pen.angle(at["B"], start, start + np.angle(z[3] / z[2]), "μ", INK, 34)
    sides = [(100, -1j), (z[1] / 2, 1j * z[1]), (z[1] + z[2] / 2, 1j), (z[0] + z[3] / 2, -1)]
    for (place, way), text, colour in zip(sides, ("a₁", "a₂", "a₃", "a₄"), COLOURS, strict=True):
        pen.label(place, text, way, colour, size=15)
    alt = (
        "A four-bar whose coupler has grown. Its head moves along the coupler by the stretch, and "
        "across it by a turn, to stay on the rocker's circle."
    )
    return StillFigure([pen], 330, alt)


def blame() -> LiveFigure:
    """Each length's share of the rocker's worst-case error, through one turn of the crank.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `crank`, its length in mm.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.blame()
    >>> figure.press("Crank square to coupler")
    >>> "crank 0.000°" in figure.caption
    True
    """
    grid = np.linspace(0, 360, 181)

    def lengths(values: Values) -> Array:
        return np.array([200, values["crank"], 175, 150])

    def draw(values: Values, pen: Pen, plot: Pen) -> str:
        z = vectors(lengths(values), np.radians(np.append(grid, values["theta2"])))
        shares = np.degrees(TOLERANCE * abs(sensitivities(z)[1]))
        tops = np.minimum(np.cumsum([0 * shares[0], *shares], axis=0)[:, :-1], 1.4)
        for low, high, colour in zip(tops[:-1], tops[1:], COLOURS, strict=True):
            plot.area(np.append(grid + 1j * low, (grid + 1j * high)[::-1]), colour, 0.6)
        rss = np.linalg.norm(shares, axis=0)
        plot.line(grid + 1j * np.minimum(rss[:-1], 1.4), INK, 1.8)
        plot.line(values["theta2"] + np.array([0, 0.85j]), INK, 1, dashed=True)
        plot.legend(*list(zip(NAMES, COLOURS, strict=True))[::-1], ("RSS", INK))
        draw_four_bar(pen, at := joints(z[:, -1]))
        pen.handle("A", at["A"])
        parts = (f"{n} {number(s, 3)}°" for n, s in zip(NAMES, shares[:, -1], strict=True))
        return (
            f"The transmission angle is {number(abs(np.angle(z[3, -1] / z[2, -1], deg=True)), 0)}°."
            f" Errors of 0.3 mm give: {', '.join(parts)}.\nThe worst case is their sum, "
            f"{number(shares[:, -1].sum(), 3)}°. The root of the sum of their squares (RSS) is "
            f"{number(rss[-1], 3)}°."
        )

    def square(values: Values) -> Values:
        """Crank and coupler at a right angle act as one bar from O to B."""
        a1, a2, a3, a4 = lengths(values)
        reach = vectors([a1, 0, np.hypot(a2, a3), a4], 0)[2]
        return {"theta2": np.angle(reach / (a2 - 1j * a3), deg=True)}

    return LiveFigure(
        alt="A wiper linkage, and a chart in which the four lengths' shares of the rocker's error "
        "are stacked, through one turn of the crank.",
        height=350,
        controls={
            "theta2": angle_slider("crank θ₂", 60),
            "crank": Slider("crank a₂ (mm)", 40, 124, 75, 1),
        },
        panels=[
            stage((0, 0, 370, 350), [-125 - 125j, 255 + 150j], margin=22),
            chart((440, 16, 384, 280), (0, 360), (0, 1.4), "crank θ₂ (°)", "rocker's error (°)"),
        ],
        draw=draw,
        buttons={
            "Crank square to coupler": square,
            "Least transmission angle": {"theta2": 0, "crank": 75},
            "Long crank": {"theta2": 180, "crank": 117},
        },
        drag=drag_crank,
        play=turning("theta2"),
    )


def error_band() -> LiveFigure:
    """A coupler curve inside its band of errors, and a close view of 150 linkages' points.

    Returns
    -------
    LiveFigure
        Its controls are `theta2`, the crank's angle in degrees; and `along` and `across`, the
        place of the point P in the coupler's axes, in millimetres.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.error_band()
    >>> figure.press("P on the crank pin")
    >>> figure.caption.splitlines()[0]
    'The ellipse of three standard deviations has semi-axes of 0.30 and 0.00 mm.'
    """
    made = WIPER[:, None] + np.random.default_rng(0).normal(0, TOLERANCE / 3, (4, 150))
    ring, grid = np.exp(1j * np.radians(TURN)), np.linspace(0, 360, 121)

    def draw(values: Values, pen: Pen, lens: Pen) -> str:
        w, angle = complex(values["along"], values["across"]), np.radians(values["theta2"])
        z = vectors(WIPER, np.append(np.radians(grid), angle))
        path, (tilt, _) = joints(z, w)["P"], sensitivities(z)
        moves = TOLERANCE * 1j * (path - z[1]) * tilt
        moves[1] += TOLERANCE * z[1] / WIPER[1]
        normal = 1j * np.exp(1j * np.angle(np.gradient(path[:-1])))
        half = 20 * normal * np.linalg.norm((normal.conj() * moves[:, :-1]).real, axis=0)
        pen.keep_in_view(np.append(path[:-1] + half, path[:-1] - half), 20)
        pen.area(np.append(path[:-1] + half, (path[:-1] - half)[::-1]), SKY, 0.4)
        pen.line(path[:-1], BLUE, 1.4)
        draw_four_bar(pen, at := joints(z[:, -1], w))
        pen.handle("P", at["P"])
        pen.legend(("the band, 20 times as wide", SKY))

        axes, sizes, _ = np.linalg.svd([moves[:, -1].real, moves[:, -1].imag])
        first, second = [1, 1j] @ axes * sizes
        for miss in joints(vectors(made, angle), w)["P"] - at["P"]:
            if max(abs(miss.real), abs(miss.imag)) < 1:
                lens.dot(miss, RED, 1.5, RED)
        lens.line(first * ring.real + second * ring.imag, INK, 1.6)
        shares = abs(moves[:, -1]) ** 2 / (abs(moves[:, -1]) ** 2).sum()
        return (
            f"The ellipse of three standard deviations has semi-axes of {number(sizes[0])} and "
            f"{number(sizes[1])} mm.\nShares of the mean square error: "
            + ", ".join(f"{name} {share:.0%}" for name, share in zip(NAMES, shares, strict=True))
            + "."
        )

    def drag(values: Values, handle: str, at: complex) -> Values:
        z = vectors(WIPER, np.radians(values["theta2"]))
        w = (at - z[1]) / z[2] * WIPER[2]
        return {"along": w.real, "across": w.imag}

    side = (-1, 1)
    return LiveFigure(
        alt="A coupler curve inside a band of varying width. Beside it, the points of many "
        "imperfect linkages form a cloud that fits a predicted ellipse.",
        height=370,
        controls={
            "theta2": angle_slider("crank θ₂", 60),
            "along": Slider("P along (mm)", -50, 250, 100, 1),
            "across": Slider("P across (mm)", -120, 120, 80, 1),
        },
        panels=[
            stage((0, 0, 450, 370), [-85 - 78j, 230 + 215j], margin=22),
            chart((528, 18, 296, 296), side, side, "error in x (mm)", "error in y (mm)"),
        ],
        draw=draw,
        buttons={
            "P on the crank pin": {"along": 0, "across": 0},
            "P on the rocker pin": {"along": 175, "across": 0},
            "P far out": {"along": 230, "across": 110},
        },
        drag=drag,
        play=turning("theta2"),
    )
