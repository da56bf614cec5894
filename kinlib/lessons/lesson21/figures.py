"""Lesson 21: linkages that follow the poses, or the curve, that the reader drags."""

from __future__ import annotations

import numpy as np

from kinlib.arrays import Array
from kinlib.errors import KinlibError
from kinlib.figures.controls import Slider, angle_slider
from kinlib.figures.live import Action, LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, WIDTH, number
from kinlib.figures.views.linkage import hull
from kinlib.lessons.four_bars import cross, draw_four_bar, joints, vectors
from kinlib.lessons.lesson21.designs import VERDICTS, Guide, PathFit, guides

# The middle of a cupboard's door, in centimetres, and its turn from the closed pose.
PLACES = np.array([20j, 6 + 33j, 4 + 44j, -3 + 53j, -12 + 57j])
TURNS = np.exp(1j * np.radians([0, 30, 45, 57, 69]))
DOOR = np.array([-20j, 20j])
ROOM = [-50 - 4j, 36 + 72j]


def _draw_poses(pen: Pen, d: Array, u: Array, numbers: range) -> None:
    pen.area([0, -36, -36 + 40j, 40j], GREY, 0.1)
    pen.line([0, -36, -36 + 40j, 40j], GREY, 2)
    for k, place, turn in zip(numbers, d, u, strict=True):
        pen.line(place + turn * DOOR, PURPLE, 4, opacity=0.5)
        pen.label(place - 20j * turn, str(k), -1j * turn, PURPLE, distance=15)


def _inside(at: complex, corners: list[complex]) -> complex:
    low, high = corners
    return complex(np.clip(at.real, low.real, high.real), np.clip(at.imag, low.imag, high.imag))


def door_poses() -> LiveFigure:
    """Five poses of a cupboard's door to drag, and the four-bars that take it through them.

    Returns
    -------
    LiveFigure
        Its controls are `travel`, which runs from pose 1 to pose 5; and `design`, the number of
        the four-bar on show. Each pose has a handle to shift it, and another to turn it.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.door_poses().caption.splitlines()[0]
    'Four-bar 2 of 12 has no defect. The blue link is its input.'
    """
    d, u = PLACES.copy(), TURNS.copy()
    found: list[Guide] = guides(d, u)
    trouble = ""

    def redesign(values: Values) -> Values:
        """Of the soundest new four-bars, show the one that is most like the last."""
        nonlocal found, trouble
        last = found[min(round(values["design"]), len(found)) - 1].fixed if found else 0
        try:
            found, trouble = guides(d, u), ""
        except KinlibError as refusal:
            found, trouble = [], str(refusal).split(":")[0] + "."
        ranks = [(g.defect, abs(g.fixed - last).sum()) for g in found]
        return {"design": 1 + ranks.index(min(ranks)) if ranks else 1}

    def draw(values: Values, pen: Pen) -> str:
        if not found:
            draw_task(pen)
            return trouble or "No real dyad passes through these poses. Move one of them."
        index = min(round(values["design"]), len(found)) - 1
        one, stations = found[index], np.append(np.linspace(1, 5, 81), values["travel"])
        z = vectors(one.lengths, np.interp(stations, range(1, 6), one.angles), one.sigma)
        turn = z[2] / (one.moving[1] - one.moving[0])
        middle = one.fixed[0] + z[1] - turn * one.moving[0]
        at = {name: one.fixed[0] + place for name, place in joints(z[:, -1]).items()}
        reach = [*one.fixed, *(d + np.outer(one.moving, u)).ravel(), *at.values()]
        reach = [place for place in reach if np.isfinite(place)]
        fits = np.abs(reach).max() < 250
        pen.keep_in_view(reach if fits else [], 24)
        draw_task(pen)
        pen.line(middle[:-1], RED, 1.4)
        for other in found:
            pen.dot(other.fixed[0], INK, 3)
        if closes := bool(np.isfinite(middle[-1])):
            pen.line(middle[-1] + turn[-1] * DOOR, ORANGE, 7)
            bracket = [at["A"], at["B"], *(middle[-1] + turn[-1] * DOOR / 4)]
            pen.area(hull(bracket, pen.pixel), ORANGE)
            if fits:
                draw_four_bar(pen, at, named=False)
        sizes = ", ".join(number(length, 1) for length in np.abs(one.lengths))
        return (
            f"Four-bar {index + 1} of {len(found)} has {VERDICTS[one.defect]}. "
            + ("The blue link is its input." if fits else "It is too large to draw.")
            + " It cannot be assembled here." * (not closes)
            + f"\nGround, input, coupler and output: {sizes} cm. Dots mark every fixed pivot."
        )

    def draw_task(pen: Pen) -> None:
        _draw_poses(pen, d, u, range(1, 6))
        for k in range(5):
            pen.handle(f"shift pose {k + 1}", d[k])
            pen.handle(f"turn pose {k + 1}", d[k] - 20j * u[k])

    def drag(values: Values, handle: str, at: complex) -> Values:
        k = int(handle[-1]) - 1
        if handle.startswith("shift"):
            d[k] = _inside(at, [-30 + 16j, 30 + 62j])
        else:
            u[k] = 1j * np.exp(1j * np.angle(at - d[k]))
        return redesign(values)

    def restore(values: Values) -> Values:
        d[:], u[:] = PLACES, TURNS
        return {**redesign(values), "design": 2, "travel": 1}

    def defective(values: Values) -> Values:
        return {"design": 1 + next((k for k, g in enumerate(found) if g.defect), 0), "travel": 3}

    return LiveFigure(
        alt="A cupboard seen from the side, with five poses of a door that lifts over its top, and "
        "a four-bar hinge that carries the door through them.",
        height=470,
        controls={
            "travel": Slider("travel (pose)", 1, 5, 1, 0.02, cyclic=True),
            "design": Slider("four-bar", 1, 12, 2, 1),
        },
        panels=[stage((0, 0, WIDTH, 470), ROOM, margin=24)],
        draw=draw,
        buttons={"A defective one": defective, "Start again": restore},
        drag=drag,
        play=turning("travel", 0.8),
    )


def dyad_notation() -> StillFigure:
    """A body in two poses, guided by one link from a fixed pivot.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> kl.figures.dyad_notation().alt[:19]
    'A body in two poses'
    """
    pen = Pen(stage((0, 0, WIDTH, 320), [-0.4 - 0.5j, 9 + 4.7j], margin=16))
    g, m = 5.2 + 0j, -1.3 - 0.5j
    pen.line(g + 2.6 * np.exp(1j * np.linspace(0.3, 2.6, 40)), GREY, 1.1, dashed=True)
    pen.pivot(g)
    for k, angle, tilt in (("₁", 2.3, 1.64), ("₂", 0.75, 0.1)):
        pin, u = g + 2.6 * np.exp(1j * angle), np.exp(1j * tilt)
        d = pin - u * m
        pen.area(d + u * np.array([-1.7 - 0.9j, 0.9 - 0.9j, 0.9 + 0.6j, -1.7 + 0.6j]), ORANGE)
        pen.bar([g, pin], BLUE)
        pen.arrow(d, 0.8 * u, INK, f"u{k}", 1.6)
        pen.arrow(d, u * m, RED)
        pen.label(d + u * m / 2, f"u{k} m", -1j * u * m, RED)
        pen.pin(pin)
        pen.dot(d)
        pen.label(d, f"d{k}", 1j * u, size=15)
    pen.pin(g)
    pen.label(g, "fixed pivot g", 1, distance=22)
    alt = (
        "A body in two poses, each with its origin d and its axis u. The moving pivot, at m in the "
        "body's axes, stays on a circle about the fixed pivot g."
    )
    return StillFigure([pen], 320, alt)


def three_poses() -> LiveFigure:
    """Any point of a door can be the moving pivot for three poses. Its fixed pivot follows.

    Returns
    -------
    LiveFigure
        Its controls are `x` and `y`, the moving pivot's place in the door's axes, in centimetres.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.three_poses()
    >>> figure.press("Three places in line")
    >>> figure.caption
    'The three places are in line. The fixed pivot is at infinity: use a slider.'
    """
    d, u = PLACES[::2], TURNS[::2]

    def draw(values: Values, pen: Pen) -> str:
        a, b, c = places = d + u * complex(values["x"], values["y"])
        pen.keep_in_view(places, 24)
        _draw_poses(pen, d, u, range(1, 6, 2))
        for start, end in ((a, b), (b, c)):
            pen.line([start, end], GREY, 1)
            pen.guide((start + end) / 2, 1j * (end - start))
        if abs(area := cross(b - a, c - a)) < 1e-6:
            pen.guide(a, c - a, BLUE)
            caption = "The three places are in line. The fixed pivot is at infinity: use a slider."
        else:
            g = a + 1j * (abs(c - a) ** 2 * (b - a) - abs(b - a) ** 2 * (c - a)) / (2 * area)
            pen.circle(g, abs(a - g), BLUE)
            pen.pivot(g)
            for place in places:
                pen.bar([g, place], BLUE, faint=place != a)
            pen.dot(g, INK, 4)
            inside = -36 < g.real < 0 < g.imag < 40
            caption = (
                f"The fixed pivot is at ({number(g.real, 1)}, {number(g.imag, 1)}), "
                f"{'inside' if inside else 'outside'} the cupboard. The link is "
                f"{number(abs(a - g), 1)} cm long."
            )
        for origin, place in zip(d, places, strict=True):
            pen.line([origin, place], ORANGE, 2)
            pen.pin(place)
        pen.handle("the moving pivot", a)
        return caption

    # The places are in line where their cross product, a quadratic in x, is zero.
    xs = np.array([-1.0, 0, 1])
    areas = [cross(*np.diff(d + u * (x + 28j))) for x in xs]
    in_line = np.roots(np.polyfit(xs, areas, 2)).real.max()
    return LiveFigure(
        alt="Three poses of a door, the three places of one of its points, and the circle through "
        "them, whose centre is the fixed pivot.",
        height=420,
        controls={
            "x": Slider("pivot x (cm)", -60, 15, -12, 0.1),
            "y": Slider("pivot y (cm)", -22, 30, -8, 0.1),
        },
        panels=[stage((0, 0, WIDTH, 420), ROOM, margin=16)],
        draw=draw,
        buttons={
            "Bottom of the door": {"x": 0, "y": -20},
            "On a bracket": {"x": -20, "y": -9},
            "Three places in line": {"x": in_line, "y": 28},
        },
        drag=lambda values, handle, at: {"x": at.real, "y": at.imag - 20},
    )


def path_fitting() -> LiveFigure:
    """A closed curve through eight points to drag, and a crank-rocker that settles on them.

    Returns
    -------
    LiveFigure
        Its one control is `theta2`, the crank's angle in degrees. Dragging a point takes a few
        steps of the fit, and Play takes one for each frame.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.path_fitting()
    >>> figure.press("Fit")
    >>> float(figure.caption.split()[4][:-1]) < 0.05
    True
    """
    ring, turn = np.exp(1j * np.arange(8) * np.pi / 4), np.linspace(0, 2 * np.pi, 121)
    x, y = ring.real, ring.imag
    shapes = {
        "Flat bottom": 0.8 + 2.6j + 1.7 * x + 1.2j * np.maximum(y, 0),
        "Teardrop": 0.8 + 2.8j + np.exp(0.5j) * (1.6 * x + 0.5j * y * (1 + x)),
        "Figure of eight": 1.2 + 2.6j + np.exp(0.3j) * (1.6 * x + 0.9j * x * y),
    }
    waves = np.exp(1j * np.outer(turn, np.fft.fftfreq(8, 1 / 8)))
    waves[:, 4] = waves[:, 4].real
    fit, room = PathFit(shapes["Flat bottom"].copy()), [-3 - 1.8j, 6.5 + 5j]

    def draw(values: Values, pen: Pen) -> str:
        z, path = fit.pose(fit.x, np.concatenate([fit.x[9:], turn, [np.radians(values["theta2"])]]))
        pins = complex(*fit.x[:2]) + np.array(list(joints(z).values()))
        pen.keep_in_view(np.append(pins, path), 24)
        pen.line(waves @ np.fft.fft(fit.targets) / 8, GREY, 7, opacity=0.22)
        draw_four_bar(pen, dict(zip("OABQP", [*pins[:, -1], path[-1]], strict=True)), named=False)
        pen.line(path[8:-1], RED, 2)
        for k, (target, place) in enumerate(zip(fit.targets, path, strict=False)):
            pen.line([target, place], INK, 1)
            pen.dot(target, GREEN, 4)
            pen.handle(f"target {k + 1}", target)
        pen.legend(("your curve", GREY), ("the coupler curve", RED))
        miss = np.sqrt(np.mean(abs(path[:8] - fit.targets) ** 2))
        sizes = ", ".join(number(length) for length in abs(z[:, 0]))
        return (
            f"The root-mean-square miss is {number(miss, 3)}. Ground, crank, coupler and "
            f"rocker: {sizes}."
            + "\nA longer step would stop the crank from turning, or spoil the order."
            * fit.blocked
        )

    def steps(count: int) -> Values:
        for _ in range(count):
            fit.step()
        return {}

    def drag(values: Values, handle: str, at: complex) -> Values:
        fit.targets[int(handle[-1]) - 1] = _inside(at, room)
        return steps(3)

    def begin(shape: Array) -> Action:
        def action(values: Values) -> Values:
            nonlocal fit
            fit = PathFit(shape.copy())
            return {}

        return action

    return LiveFigure(
        alt="A four-bar and its coupler curve, beside a target curve through eight points. Thin "
        "lines join each target to the place where the linkage puts its point.",
        height=440,
        controls={"theta2": angle_slider("crank θ₂", 60)},
        panels=[stage((0, 0, WIDTH, 440), room, margin=24)],
        draw=draw,
        buttons={"One step": lambda values: steps(1), "Fit": lambda values: steps(60)}
        | {name: begin(shape) for name, shape in shapes.items()},
        drag=drag,
        play=lambda values, seconds: {**steps(1), "theta2": values["theta2"] + 60 * seconds},
    )
