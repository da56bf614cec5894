"""Lesson 06: the five-bar's singular poses, among its inputs and in its workspace."""

from __future__ import annotations

import itertools
from functools import cache, lru_cache

import numpy as np
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.arrays import Array, wrap
from kinlib.errors import KinlibError
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, GREY, INK, PAPER, PURPLE, RED, SKY, number, paler, subscript
from kinlib.figures.views.linkage import draw_linkage, extent, places
from kinlib.figures.views.maps import draw_region
from kinlib.lessons import shared
from kinlib.lessons.shared import FIVE_BAR, LINK_NUMBERS, MODES, crank_range, pair
from kinlib.planar.folds import SingularCurve, limit_curves, null_curves
from kinlib.planar.placing import place
from kinlib.planar.stationary import stationary_points

TURN = (-180, 180)
AXIS = np.linspace(*TURN, 91)
ENTRIES = {
    "input limits only": [],
    "ν₃₁ = 0": [("link3", 0)],
    "ν₃₂ = 0": [("link3", 1)],
    "ν₄₁ = 0": [("link4", 0)],
    "ν₄₂ = 0": [("link4", 1)],
    "both entries of ν₃": [("link3", 0), ("link3", 1)],
    "either arm in line": [("link4", 0), ("link3", 1)],
}
MEANINGS = {
    ("link3", 0): "Blue: motor 2 does not turn link 3.",
    ("link3", 1): "Pink: right arm in line; motor 5 does not turn link 3.",
    ("link4", 0): "Blue: left arm in line; motor 2 does not turn link 4.",
    ("link4", 1): "Pink: motor 5 does not turn link 4.",
}


def _diagonal(q: Array, a1: float = 1.34, a2: float = 1.0, a5: float = 1.29) -> Array:
    """The vector from elbow to elbow."""
    return a1 + a5 * np.exp(1j * q[..., 1]) - a2 * np.exp(1j * q[..., 0])


def _onto_limit(q: Array) -> Array:
    """The nearest inputs at which the paper's five-bar has links 3 and 4 exactly in line."""
    for _ in range(6):
        d = _diagonal(q)
        slope = (np.array([-1j, 1.29j]) * np.exp(1j * q) * np.conj(d)).real / abs(d)
        q = q - (abs(d) - (2.88 - 1e-15 if abs(d) > 1 else 0.02 + 1e-15)) * slope / (slope @ slope)
    return q


def _on_torus(q: Array) -> Array:
    """A curve of inputs as points in degrees, with a break wherever it leaves the square."""
    z, steps = (np.degrees(wrap(angles)) @ [1, 1j] for angles in (q, np.diff(q, axis=0)))
    k = np.flatnonzero(np.abs(np.diff(z)) > 180)
    over_the_edge = np.stack([z[k] + steps[k], k * np.nan, z[k + 1] - steps[k]], axis=1)
    return np.insert(z, np.repeat(k + 1, 3), over_the_edge.ravel())


def _draw_pose(pen: Pen, workspace: Pen, values: Values) -> str:
    pose = shared.framed_pose(pen, values)
    trouble = shared.draw_five_bar(pen, pose)
    if pose.reachable[0]:
        at = places(pose)
        workspace.line([at[f"A{k}"] for k in range(1, 6)], GREY, 1.6, opacity=0.4)
        workspace.dot(at["A3"], INK, 4)
        workspace.handle("the tip", at["A3"])
    nu3, nu4 = (pair(pose.angle(link).vcv[0]) for link in ("link3", "link4"))
    return trouble or f"ν₃ = {nu3} and ν₄ = {nu4}."


def holding_torques() -> LiveFigure:
    """The torques with which the motors hold a unit force on the tip.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees; and `load`, the
        force's direction in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.holding_torques()
    >>> figure.press("Links 3 and 4 nearly in line")
    >>> print(figure.caption)
    To hold a load of 1, the motors need torques of (−5.69, 6.35).
    """

    def draw(values: Values, pen: Pen, bars: Pen) -> str:
        pose, force = shared.framed_pose(pen, values), np.exp(1j * np.radians(values["load"]))
        tip = pose.point("A3")
        pen.keep_in_view(tip.value - 0.8 * force)
        if trouble := shared.draw_five_bar(pen, pose, avoid=[force, -force]):
            return trouble
        pen.arrow(tip.value[0] - 0.75 * force, 0.66 * force, RED, width=3.4)
        pen.label(tip.value[0] - 0.75 * force, "load", -force, RED, distance=4)
        torques = -(tip.vcv[0] * np.conj(force)).real
        for k, (torque, colour) in enumerate(zip(torques, (BLUE, PURPLE), strict=True)):
            top = np.clip(torque, -20, 20)
            bars.area(k + np.array([-0.3, 0.3, 0.3 + 1j * top, -0.3 + 1j * top]), colour, 0.85)
            shared.draw_turn(pen, 1.34 * k, 38 * pen.pixel, 3.8 * np.tanh(torque / 3), colour)
        return f"To hold a load of 1, the motors need torques of {pair(torques)}."

    def paint(axes: Axes) -> None:
        axes.set_xticks([0, 1], ["motor 2", "motor 5"])
        axes.tick_params(labelbottom=True)
        axes.axhline(0, color=GREY, linewidth=0.8)

    return LiveFigure(
        alt="A five-bar with a load on its tip, beside bars for the two motor "
        "torques that hold it.",
        height=400,
        controls=shared.five_bar_controls() | {"load": angle_slider("load direction", 270)},
        panels=[
            stage((0, 0, 600, 400), [-1.1 - 0.5j, 2.6 + 3j], margin=12),
            chart((672, 20, 150, 340), (-0.5, 1.5), (-8, 8), "", "torque", paint=paint),
        ],
        draw=draw,
        buttons={
            "Start": {"theta2": 115, "theta5": 57, "load": 270},
            "Left arm straight, load along it": {**shared.arms(65, 65), "load": 245},
            "Links 3 and 4 nearly in line": {**shared.stretched(0.008), "load": 270},
        },
        drag=shared.drag_five_bar,
    )


def singular_poses() -> StillFigure:
    """One pose of each singular kind, with the motion that is lost or gained.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.singular_poses().alt)
    Three poses of the five-bar: one arm straight, where the tip cannot move along it; links 3 and
    4 in line, where it can move across them freely; and links 2, 4 and 5 all parallel.
    """
    kinds = {
        "serial: the left arm is straight": shared.arms(65, 65),
        "parallel: links 3 and 4 in line": shared.stretched(1e-12),
        "link 3 is stationary": shared.level_pose(),
    }
    pens = []
    for k, (title, values) in enumerate(kinds.items()):
        pen = Pen(stage((280 * k, 0, 280, 300), [-0.9 - 0.2j, 2.4 + 3j], margin=10))
        at = places(pose := shared.five_bar_pose(values))
        if k == 2:
            for tail, head in (("A1", "A2"), ("A5", "A3")):
                way = (at[head] - at[tail]) / abs(at[head] - at[tail])
                pen.line([at[tail] - 0.4 * way, at[tail] + 3 * way], GREY, 1.1, dashed=True)
        draw_linkage(pen, pose, names=LINK_NUMBERS, label_points=False)
        along = (at["A3"] - at["A2"]) / 1.43
        if k == 0:
            pen.arrow(at["A3"], 0.5 * along, RED)
            pen.label(at["A3"] + 0.3 * along, "lost", 1, RED)
        if k == 1:
            for way in (1j, -1j):
                pen.arrow(at["A3"], 0.55 * way * along, RED)
            pen.label(at["A3"] + 0.55j * along, "gained", 1j, RED, distance=4)
        pen.label(pen.panel.to_data(complex(280 * k + 140, 12)), title)
        pens.append(pen)
    alt = (
        "Three poses of the five-bar: one arm straight, where the tip cannot move along it; links "
        "3 and 4 in line, where it can move across them freely; and links 2, 4 and 5 all parallel."
    )
    return StillFigure(pens, 300, alt)


@cache
def _curves(entry: tuple[str, int] | None) -> list[SingularCurve]:
    return null_curves(FIVE_BAR, *entry) if entry else limit_curves(FIVE_BAR)


def _walk(curves: list[SingularCurve], values: Values, seconds: float, *, is_limit: bool) -> Values:
    """Move a little way along whichever of the curves is nearest."""
    now = shared.five_bar_pose(values)
    theta3 = np.nan_to_num(now.angle("link3").value)
    tracks = [
        np.column_stack(
            [c.poses.inputs, c.poses.angle("link3").value, c.poses.angle("link4").value]
        )
        for c in curves
    ]
    fine = [
        np.array([np.interp(np.arange(0, len(t) - 1, 0.05), np.arange(len(t)), v) for v in t.T]).T
        for t in tracks
    ]
    distances = [np.linalg.norm(wrap(t[:, :3] - [*now.inputs[0], *theta3]), axis=1) for t in fine]
    nearest = int(np.argmin([d.min() for d in distances]))
    track = fine[nearest]
    *q, theta3, theta4 = track[(distances[nearest].argmin() + 1 + int(200 * seconds)) % len(track)]
    if is_limit:
        return shared.five_bar_values(_onto_limit(np.array(q)))
    mode = list(MODES)[int(np.sin(theta3 - theta4) > 0)]
    return {**shared.five_bar_values(np.array(q)), "mode": mode}


def singularity_atlas() -> LiveFigure:
    """The five-bar, its workspace and the torus of its inputs, with the singular curves on both.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees; `curves`, which are
        drawn; and `mode`, the assembly.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.singularity_atlas()
    >>> figure.press("Link 3 stationary")
    >>> print(figure.caption.splitlines()[0])
    ν₃ = (0.00, 0.00) and ν₄ = (0.69, −0.89).
    """

    def panels(values: Values) -> list[Panel]:
        sigma = -1 if values["mode"] == "σ = −1" else 1
        layers = []
        for entry in ENTRIES[values["curves"]]:
            layers += [(curve, (BLUE, PURPLE)[entry[1]]) for curve in _curves(entry)]

        layers += [(curve, RED) for curve in _curves(None)]

        def plot(axes: Axes, on_torus: bool) -> None:
            for curve, colour in layers:
                poses = curve.poses
                mine = (
                    sigma * np.sin(poses.angle("link3").value - poses.angle("link4").value) > -1e-9
                )
                mine |= np.roll(mine, 1) | np.roll(mine, -1)
                for keep, style, width in ((mine | True, ":", 1.8), (mine, "-", 2.0)):
                    z = np.where(keep, poses.point("A3").value, np.nan)
                    if on_torus:
                        z = _on_torus(np.where(keep[:, None], poses.inputs, np.nan))
                    faded = colour == RED and not on_torus and ENTRIES[values["curves"]]
                    axes.plot(z.real, z.imag, style, color="#c5cad3" if faded else colour, lw=width)

        def paint_workspace(axes: Axes) -> None:
            xs, ys = np.meshgrid(np.linspace(-2, 3, 301), np.linspace(-3, 3, 361))
            left, right = np.hypot(xs, ys), np.hypot(xs - 1.34, ys)
            room = np.min([2.43 - left, left - 0.43, 2.74 - right, right - 0.16], axis=0)
            axes.contourf(xs, ys, room, [0, 9], colors="#e6f0f8")
            plot(axes, on_torus=False)
            axes.plot([0, 1.34], [0, 0], "o", color=INK, mfc="white", markersize=6)
            axes.set_title("the workspace")
            axes.set_axis_off()

        def paint_torus(axes: Axes) -> None:
            span = np.abs(_diagonal(np.radians(np.stack(np.meshgrid(AXIS, AXIS), axis=-1))))
            axes.contourf(AXIS, AXIS, span, [2.88, 9], colors="#eef0f3", hatches=["////"])
            plot(axes, on_torus=True)
            if not ENTRIES[values["curves"]]:
                for oval in _curves(None)[1:]:
                    at = np.degrees(oval.poses.inputs.mean(axis=0))
                    arrow = {"arrowstyle": "->", "color": RED, "shrinkB": 4}
                    axes.annotate(
                        "a tiny oval",
                        tuple(at),
                        tuple(at * [-0.6, 1.12]),
                        ha="center",
                        arrowprops=arrow,
                    )
            if values["curves"] == "both entries of ν₃":
                for point in stationary_points(FIVE_BAR, "link3"):
                    axes.plot(*np.degrees(point.inputs), "o", color=INK, mfc="white")

        room = stage((232, 30, 254, 306), [-1.45 - 2.45j, 2.45 + 2.45j], margin=2)
        return [
            stage((0, 0, 232, 366), [-0.95 - 1.2j, 2.45 + 2.3j], margin=16),
            Panel(room.box, room.x, room.y, paint_workspace),
            chart(
                (540, 30, 286, 286),
                TURN,
                TURN,
                "θ₂ (°)",
                "θ₅ (°)",
                title="the inputs",
                paint=paint_torus,
            ),
        ]

    def draw(values: Values, pen: Pen, workspace: Pen, plane: Pen) -> str:
        here = complex(values["theta2"], values["theta5"])
        plane.dot(here, INK, 4)
        plane.handle("the point on the map", here)
        key = "Red: input limits."
        if entries := ENTRIES[values["curves"]]:
            key = " ".join(MEANINGS[entry] for entry in entries)
            key += "\nRed, or grey in the workspace: input limits. Dotted: the other assembly."
        return f"{_draw_pose(pen, workspace, values)}\n{key}"

    def play(values: Values, seconds: float) -> Values:
        entries = ENTRIES[values["curves"]]
        curves = _curves(entries[0] if entries else None)
        return _walk(curves, values, seconds, is_limit=not entries)

    extremes = _curves(None)[0].extremes
    limits = {"curves": "input limits only"}
    return LiveFigure(
        alt="The five-bar, beside the workspace of its tip and the square of its two motor angles. "
        "The curves of singular poses are drawn in both.",
        height=366,
        controls=shared.five_bar_controls()
        | {"curves": Choice("curves", list(ENTRIES)), "mode": Choice("assembly", list(MODES))},
        panels=panels,
        draw=draw,
        buttons={
            "Start": {"theta2": 115, "theta5": 57, "mode": "σ = −1"},
            "On the big curve": {**shared.stretched(1e-15), **limits},
            "θ₂ at its extreme": {
                **shared.five_bar_values(_onto_limit(extremes[0].inputs[0])),
                **limits,
            },
            "Link 3 stationary": {
                **shared.level_pose(),
                "curves": "both entries of ν₃",
                "mode": "σ = −1",
            },
        },
        drag=lambda values, name, at: shared.drag_five_bar(
            values, "A3" if name == "the tip" else name, at
        ),
        play=play,
    )


def tiny_oval() -> LiveFigure:
    """A close view of one of the two tiny curves of input limits.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.tiny_oval()
    >>> figure.press("Inside it")
    >>> print(figure.caption)
    No pose: the two circles do not meet. Their centres are 0.001 apart, and links 3 and 4 fold no
    tighter than 0.02.
    """
    oval = _curves(None)[2]
    outline = np.degrees(oval.poses.inputs) @ [1, 1j]
    centre = complex(round(outline.real.mean()), round(outline.imag.mean()))
    x, y = ((c - 4, c + 4) for c in (centre.real, centre.imag))

    def draw(values: Values, pen: Pen, plane: Pen) -> str:
        here = complex(values["theta2"], values["theta5"])
        plane.dot(here, INK, 4)
        plane.handle("the point on the map", here)
        pose = shared.five_bar_pose(values)
        if pose.reachable[0]:
            at = places(pose)
            # The way here, round the oval from the start, and the tip's track on that way.
            turns = np.linspace(0, np.angle(here - centre) % (2 * np.pi), 90)
            way = centre + abs(here - centre) * np.exp(1j * turns)
            track = place(FIVE_BAR, np.radians([way.real, way.imag]).T).point("A3").value
            if np.isfinite(track).all():  # otherwise that way is through the oval
                plane.line(way, GREY, dashed=True)
                pen.line(track, GREY, dashed=True)
            draw_linkage(
                pen,
                pose,
                names={"link2": "2", "link4": "3 and 4", "link5": "5"},
                label_points=False,
            )
        else:
            return shared.draw_five_bar(pen, pose)
        return (
            f"The elbows are {number(abs(at['A4'] - at['A2']), 3)} apart, and θ₃ = "
            f"{number(np.degrees(pose.angle('link3').value[0]), 0)}°."
        )

    def circle(values: Values, seconds: float) -> Values:
        offset = complex(values["theta2"], values["theta5"]) - centre
        ahead = centre + 2.5 * np.exp(1j * (np.angle(offset) + seconds))
        return {"theta2": ahead.real, "theta5": ahead.imag}

    def paint(axes: Axes) -> None:
        axes.fill(outline.real, outline.imag, fc="#eef0f3", ec="#b4bac4", hatch="////")
        axes.plot(outline.real, outline.imag, color=RED, linewidth=2)

    return LiveFigure(
        alt="The five-bar with its elbows almost together, beside a map, eight degrees wide, of "
        "the motor angles round a small forbidden oval.",
        height=380,
        controls={
            "theta2": Slider("θ₂ (°)", *x, centre.real + 2.5, 0.1),
            "theta5": Slider("θ₅ (°)", *y, centre.imag, 0.1),
        },
        panels=[
            stage((0, 0, 440, 380), [-1.1 - 0.6j, 1.95 + 2.45j], margin=12),
            chart((510, 20, 310, 310), x, y, "θ₂ (°)", "θ₅ (°)", paint=paint),
        ],
        draw=draw,
        buttons={
            "On the oval": shared.five_bar_values(_onto_limit(oval.poses.inputs[0])),
            "Inside it": {"theta2": outline.real.mean(), "theta5": outline.imag.mean()},
        },
        drag=shared.drag_five_bar,
        play=circle,
    )


def _magnify(plane: Pen, oval: Array) -> None:
    """If a closed curve of inputs is only a speck, put a lens over it."""
    z = np.degrees(oval[0] + wrap(oval - oval[0])) @ [1, 1j]
    offsets = z - z.mean()
    if (size := np.abs(offsets).max()) > 6:
        return
    power = max(k for k in (3, 5, 10, 15, 30) if k * size <= 18)
    centre = complex(*np.degrees(wrap(np.radians([z.mean().real, z.mean().imag]))))
    plane.shape(centre + 25 * np.exp(1j * np.radians(np.arange(0, 361, 8))), PAPER, GREY)
    plane.area(centre + power * offsets, SKY, 0.55)
    plane.line(centre + power * offsets, RED, 2)
    plane.label(centre, f"magnified × {power}", -centre.real, GREY, distance=28, size=11)


def singular_lengths() -> LiveFigure:
    """How the input limits and link 3's stationary points change with the five lengths.

    Returns
    -------
    LiveFigure
        Its controls are `a1` to `a5`, the lengths.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.singular_lengths()
    >>> figure.press("Short cranks")
    >>> print(figure.caption.splitlines()[0])
    Curves of input limits: 0 stretched (round the grey) and 0 folded (round the blue).
    """
    keys = ("a1", "a2", "a3", "a4", "a5")
    build = lru_cache(maxsize=4)(catalog.five_bar)
    mesh = np.radians(np.stack(np.meshgrid(AXIS, AXIS), axis=-1))

    def draw_limits(plane: Pen, a1: float, a2: float, a5: float, r: float, folded: bool) -> int:
        """The poses of the four-bar whose coupler has length r. Returns its number of circuits."""
        sides = (a1, a2, r, a5)
        if r < 1e-9 or 2 * max(sides) >= sum(sides):
            return 0
        low, high = crank_range(*sides)
        arc = low + (high - low) * (1 - np.cos(np.linspace(0, np.pi, 60))) / 2
        for theta2 in (arc, -arc):
            d = a2 * np.exp(1j * theta2) - a1
            cosine = (a5**2 + abs(d) ** 2 - r**2) / (2 * a5 * np.maximum(abs(d), 1e-12))
            opening = np.arccos(np.clip(cosine, -1, 1))
            halves = [np.stack([theta2, np.angle(d) + way * opening], axis=1) for way in (1, -1)]
            for half in halves:
                plane.line(_on_torus(half), RED, 2)
            if folded and low > 0 and high < np.pi:
                _magnify(plane, np.concatenate([halves[0], halves[1][::-1]]))
        return 2 if 2 * (max(sides) + min(sides)) < sum(sides) else 1

    def draw(values: Values, pen: Pen, plane: Pen) -> str:
        a1, a2, a3, a4, a5 = lengths = [values[key] for key in keys]
        span = np.abs(_diagonal(mesh, a1, a2, a5))
        draw_region(plane, AXIS, span, a3 + a4, 99, GREY, 0.25)
        draw_region(plane, AXIS, span, -1, abs(a3 - a4), SKY, 0.55)
        try:
            five_bar = build(*lengths)
        except KinlibError:
            pen.label(pen.panel.to_data(200 + 200j), "These lengths cannot close.")
            return "One link is at least as long as the other four together. Shorten it."
        pose = place(five_bar, [five_bar.drawn])
        pen.panel = stage(pen.panel.box, extent(pose), margin=70)
        pen.line([0, a1], GREY, dashed=True)
        pen.label(a1 / 2, "a₁", -1j, GREY, distance=4, size=12)
        names = {link: subscript(f"a{k}") for link, k in LINK_NUMBERS.items()}
        draw_linkage(pen, pose, names=names, label_points=False)
        pen.legend(("elbows too far apart", paler(GREY, 0.5)), ("elbows too close", SKY))

        stretched = draw_limits(plane, a1, a2, a5, a3 + a4, folded=False)
        folded = draw_limits(plane, a1, a2, a5, abs(a3 - a4), folded=True)
        saddles = extremes = 0
        for s2, s5, side in itertools.product((1, -1), repeat=3):
            if abs(a1 - a3) < abs(length := a4 + s5 * a5 - s2 * a2) < a1 + a3:
                u4 = np.exp(1j * side * np.arccos((a3**2 - a1**2 - length**2) / (2 * a1 * length)))
                is_saddle = s2 * s5 * length > 0
                at = complex(*np.degrees(np.angle([s2 * u4, s5 * u4])))
                plane.dot(at, "#ffffff" if is_saddle else INK, 4.5, INK)
                saddles, extremes = saddles + is_saddle, extremes + (not is_saddle)
        sums = [abs(np.dot(signs, lengths)) for signs in itertools.product((1, -1), repeat=5)]
        if min(sums) < 1e-9 or abs(a3 - a4) < 1e-9:
            return "A borderline case: all the links can lie flat, or links 3 and 4 are equal."
        return (
            f"Curves of input limits: {stretched} stretched (round the grey) and {folded} folded "
            f"(round the blue).\nθ₃ has {extremes} extremes (filled dots) and {saddles} "
            "saddles (open "
            f"dots), so extremes − saddles = {number(extremes - saddles, 0)}."
        )

    def preset(*lengths: float) -> Values:
        return dict(zip(keys, lengths, strict=True))

    paper = (1.34, 1, 1.43, 1.45, 1.29)
    return LiveFigure(
        alt="A five-bar beside the square of its motor angles, with its forbidden regions, curves "
        "of input limits and stationary points.",
        height=420,
        controls={
            key: Slider(f"a{k}", 0.2, 4.5, a, 0.01)
            for key, k, a in zip(keys, "₁₂₃₄₅", paper, strict=True)
        },
        panels=[
            stage((0, 0, 400, 420), [0, 1 + 1j]),
            chart((470, 18, 352, 352), TURN, TURN, "θ₂ (°)", "θ₅ (°)"),
        ],
        draw=draw,
        buttons={
            "The paper's": preset(*paper),
            "Unequal forearms": preset(1.34, 1, 1.2, 1.7, 1.29),
            "Wide": preset(3, 1, 1.6, 1.5, 1.2),
            "Very wide": preset(4.4, 1, 1.6, 1.5, 1.2),
            "Short cranks": preset(2, 0.4, 1.6, 1.5, 0.5),
        },
    )
