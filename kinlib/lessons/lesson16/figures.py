"""Lesson 16: eigenvalues on the unit circle, and the circuits and branches of a linkage."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.arrays import Array, wrap
from kinlib.figures.controls import Slider, angle_slider
from kinlib.figures.live import LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Box, Panel, chart, stage
from kinlib.figures.still import StillFigure
from kinlib.figures.style import BLUE, FAINT, GREY, INK, PAPER, RED, SERIES, SKY, WIDTH, number
from kinlib.figures.views.graphs import draw_numbered, fade
from kinlib.figures.views.linkage import Places, draw_links, extent
from kinlib.figures.views.roots import Tracker, mode_slider
from kinlib.lessons.lesson16.modes import mode_change as mode_change
from kinlib.planar.assemblies import assemblies
from kinlib.planar.circuits import circuits
from kinlib.planar.mechanism import Mechanism

STAGE = (0, 0, 340, 420)
LEGS = {"3": ("j2t3", "j3t6"), "4": ("j1t4", "j4t6"), "5": ("j1t5", "j5t6")}


def unit_circle() -> LiveFigure:
    """The Stephenson six-bar's assemblies, beside the six eigenvalues of its triangle's turn.

    Returns
    -------
    LiveFigure
        Its controls are `crank`, its angle in degrees; and `mode`, the eigenvalue's number.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.unit_circle()
    >>> figure.press("Half a turn on")
    >>> print(figure.caption)
    4 of the 6 eigenvalues are on the unit circle. Number 1 has size 1.000: an assembly.
    """
    mechanism = catalog.stephenson()
    drawn = {name: mechanism.where(name) for name in mechanism.points}
    start = float(np.degrees(mechanism.drawn[0]))

    def solve(crank: Array) -> Array | None:
        found = assemblies(mechanism, np.radians(crank))
        turns = np.transpose([found.complex_angles(k) - mechanism.drawn_angle(k) for k in "3456"])
        return turns if len(turns) == 6 else None

    tracker = Tracker(solve, [start])

    def pins(crank: float, turns: Array) -> Places:
        at = dict(drawn)
        at["j2t3"] = drawn["j1t2"] * (1 - np.exp(1j * np.radians(crank - start)))
        for (foot, head), turn in zip(LEGS.values(), turns.real, strict=False):
            at[head] = at[foot] + (drawn[head] - drawn[foot]) * np.exp(1j * turn)
        return at

    angle = [start]  # the crank's, without the slider's jump at a whole turn

    def draw(values: Values, pen: Pen, plane: Pen) -> str:
        angle[0] += (values["crank"] - angle[0] + 180) % 360 - 180
        rows, chosen = tracker(angle), round(values["mode"]) - 1
        real = np.abs(rows.imag).max(axis=1) == 0
        plane.circle(0, 1, GREY, dashed=False)
        for k, turns in enumerate(rows):
            at, eigenvalue = pins(angle[0], turns), np.exp(1j * turns[3])
            plane.dot(eigenvalue, *((SKY, 5, BLUE) if real[k] else (PAPER, 4.5, RED)))
            plane.label(eigenvalue, str(k + 1), eigenvalue, distance=11)
            if real[k]:
                ghost = [at[f"j{leg}t6"] for leg in "3453"]
                pen.area(ghost, SKY, 0.1)
                pen.line(ghost, SKY, 1, opacity=0.6)
        plane.circle(np.exp(1j * rows[chosen, 3]), 9 * plane.pixel, INK, dashed=False)
        at = pins(angle[0], rows[chosen])
        shown = {k: z for k, z in at.items() if real[chosen] or not k.endswith("6")}
        draw_numbered(pen, mechanism, shown)
        size = number(float(np.exp(-rows[chosen, 3].imag)), 3)
        return (
            f"{real.sum()} of the 6 eigenvalues are on the unit circle. Number {chosen + 1} has "
            f"size {size}" + (": an assembly." if real[chosen] else ", and is no assembly.")
        )

    reached = [z for turns in tracker.rows for z in pins(start, turns).values()]
    return LiveFigure(
        alt="A six-bar with ghosts of its other assemblies, beside six points of the complex "
        "plane. Those on the unit circle are the assemblies.",
        height=400,
        controls={"crank": angle_slider("crank", start), "mode": mode_slider(6)},
        panels=[
            stage((0, 0, 430, 400), reached, 34),
            chart(
                (490, 14, 336, 336),
                (-2.1, 2.1),
                (-2.1, 2.1),
                "real part of λ",
                "imaginary part of λ",
            ),
        ],
        draw=draw,
        buttons={"As drawn": {"crank": start}, "Half a turn on": {"crank": start + 180}},
        play=turning("crank", 25),
    )


def triad_notation() -> StillFigure:
    """The six-bar's pins, and the turn that each moving link is given.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.triad_notation().alt)
    A triangle B0 B1 B2 on three legs from A0, A1 and A2. The legs turn by a, b and c, and the
    triangle by lambda.
    """
    mechanism = catalog.stephenson()
    at = {name: mechanism.where(name) for name in mechanism.points}
    pen = Pen(stage((0, 0, WIDTH, 370), list(at.values()), 34))
    draw_links(pen, mechanism, at)
    for k, ((foot, head), turn) in enumerate(zip(LEGS.values(), "abc", strict=True)):
        along = at[head] - at[foot]
        pen.label(at[foot], "A" + "₀₁₂"[k], 1 if k == 1 else -1 + 0.3j, distance=12)
        pen.label(at[head], "B" + "₀₁₂"[k], (1 - 1j, 1 + 1j, -1 + 1j)[k])
        pen.label(at[foot] + along / 2, f"turn {turn}", along * (1j if k == 2 else -1j), distance=8)
    pen.label(complex(np.mean([at[head] for _, head in LEGS.values()])), "turn λ")
    pen.label(at["j1t2"] / 2, "the crank, held", -1, distance=16)
    alt = (
        "A triangle B0 B1 B2 on three legs from A0, A1 and A2. The legs turn by a, "
        "b and c, and the triangle by lambda."
    )
    return StillFigure([pen], 370, alt)


def butterfly_notation() -> StillFigure:
    """The double butterfly's numbered links, with one loop picked out.

    Returns
    -------
    StillFigure
        A diagram, with no controls.

    Examples
    --------
    >>> import kinlib as kl
    >>> print(kl.figures.butterfly_notation().alt)
    The double butterfly, with the ground as link 1 and the input as link 2. A shaded loop runs
    through links 1, 2, 6, 3 and 5.
    """
    mechanism = catalog.double_butterfly()
    at = {name: mechanism.where(name) for name in mechanism.points}
    pen = Pen(stage((0, 0, WIDTH, 370), list(at.values()), 34))
    loop = [at[pin] for pin in ("j1t2", "j2t6", "j3t6", "j3t5", "j1t5", "j1t2")]
    pen.line(loop, INK, 20, opacity=0.16)
    draw_numbered(pen, mechanism, at)
    pen.label(at["j1t2"], "the input, held", 1, distance=34)
    pen.label((at["j1t2"] + at["j1t5"]) / 2, "1, the ground", -1j, distance=16)
    alt = (
        "The double butterfly, with the ground as link 1 and the input as link 2. A shaded loop "
        "runs through links 1, 2, 6, 3 and 5."
    )
    return StillFigure([pen], 370, alt)


class _Map:
    """Every pose of a linkage in one long list, circuit after circuit, and a chart of them."""

    def __init__(self, mechanism: Mechanism, link: str) -> None:
        self.mechanism, self.link, found = mechanism, link, circuits(mechanism)
        branches = [(c, b, m) for c, each in enumerate(found) for b, m in enumerate(each.branches)]
        self.labels = [(c, b) for c, b, motion in branches for _ in range(len(motion))]
        motions = [motion for *_, motion in branches]
        self.points = {p: np.hstack([m.point(p).value for m in motions]) for p in mechanism.points}
        self.curves = [(c, m.inputs[:, 0] + 1j * m.angle(link).value) for c, _, m in branches]
        self.angles = np.hstack([curve for _, curve in self.curves])
        ends = [c.singular for c in found]
        self.singular = np.hstack([m.inputs[:, 0] + 1j * m.angle(link).value for m in ends])
        self.count, self.extent = len(found), np.hstack([extent(m).ravel() for m in motions])

    def row(self, percent: float) -> int:
        return round(percent / 100 * (len(self.labels) - 1))

    def pins(self, row: int) -> Places:
        return {name: z[row] for name, z in self.points.items()}

    def chart(self, box: Box, colours: Sequence[str]) -> Panel:
        def paint(axes: Axes) -> None:
            for c, curve in self.curves:
                z = _broken(curve)
                axes.plot(z.real, z.imag, color=colours[c % len(colours)], linewidth=1.8)
            z = _degrees(self.singular)
            axes.plot(z.real, z.imag, "o", color=INK, markersize=4)

        labels = "the input's angle (°)", f"link {self.link}'s angle (°)"
        return chart(box, (-180, 180), (-180, 180), *labels, paint=paint)

    def nearest(self, at: complex) -> float:
        return float(100 * np.abs(_degrees(self.angles) - at).argmin() / (len(self.labels) - 1))


def _degrees(z: Array) -> Array:
    return np.degrees(wrap(z.real)) + 1j * np.degrees(wrap(z.imag))


def _broken(curve: Array) -> Array:
    """A curve in degrees, with the pen lifted where it leaves one edge for the opposite one."""
    z = _degrees(curve)
    return np.insert(z, np.flatnonzero(np.abs(np.diff(z)) > 90) + 1, complex(np.nan, np.nan))


def butterfly_circuits() -> LiveFigure:
    """The double butterfly, anywhere on any of its circuits.

    Returns
    -------
    LiveFigure
        Its controls are `circuit`, its number; and `along`, the way round it in per cent.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.butterfly_circuits()
    >>> figure.press("Next limit")
    >>> print(figure.caption.splitlines()[0])
    Circuit 3 of 10, on branch 1 of 2, with the input at −48.19°. Black dots are input limits.
    """
    poses = _Map(catalog.double_butterfly(), "3")
    circuit_of, branches = np.array([c for c, _ in poses.labels]), sorted(set(poses.labels))
    # Each branch of a circuit that has more than one begins at an input limit.
    limits = [poses.labels.index((c, b)) for c, b in branches if (c, 1) in branches]

    def row_of(values: Values) -> int:
        rows = np.flatnonzero(circuit_of == round(values["circuit"]) - 1)
        return rows[round(values["along"] / 100 * (len(rows) - 1))]

    # The key has a small copy of the chart for each circuit, in two columns.
    tiles = 440 * (np.arange(poses.count) // 5) - 440j * (np.arange(poses.count) % 5)
    square = 200 * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j])
    everywhere = np.array(list(poses.points.values()))
    stages = [stage(STAGE, everywhere[:, circuit_of == c], 28) for c in range(poses.count)]

    def paint_key(axes: Axes) -> None:
        for c, tile in enumerate(tiles):
            axes.plot((tile + square).real, (tile + square).imag, color=FAINT, linewidth=1)
            corners, z = (
                np.array([-135 - 130j, -135 + 130j]),
                _degrees(poses.angles[circuit_of == c]),
            )
            at = tile + max(corners, key=lambda corner: min(np.abs(z - corner).min(), 80))
            axes.text(at.real, at.imag, str(c + 1), ha="center", va="center", weight="bold")
        for (c, b), (_, curve) in zip(branches, poses.curves, strict=True):
            z = tiles[c] + _broken(curve)
            axes.plot(z.real, z.imag, color=SERIES[b % len(SERIES)], linewidth=1.4)
        z = tiles[circuit_of[limits]] + _degrees(poses.angles[limits])
        axes.plot(z.real, z.imag, "o", color=INK, markersize=2.6)
        axes.set_title("the circuits")
        axes.set_axis_off()

    def draw(values: Values, pen: Pen, plot: Pen, key: Pen) -> str:
        row = row_of(values)
        pen.panel = stages[circuit_of[row]]
        draw_numbered(pen, poses.mechanism, poses.pins(row), weight=0.8)
        for (c, b), (_, curve) in zip(branches, poses.curves, strict=True):
            if c == circuit_of[row]:
                plot.line(_broken(curve), SERIES[b % len(SERIES)], 3)
        for limit in limits:
            if circuit_of[limit] == circuit_of[row]:
                plot.dot(complex(_degrees(poses.angles[limit])), INK, 4)
        key.line(tiles[circuit_of[row]] + square, INK, 2)
        key.handle("circuit", tiles[circuit_of[row]] + 120 - 120j)
        plot.handle("pose", here := complex(_degrees(poses.angles[row])))
        (c, b), total = poses.labels[row], sum(c == circuit_of[row] for c, _ in branches)
        return (
            f"Circuit {c + 1} of {poses.count}, on branch {b + 1} of {total}, with the input at "
            f"{number(here.real)}°. Black dots are input limits.\nThe chart's opposite edges are "
            "joined. Each branch has its colour, and the other circuits are grey."
        )

    def go_to(row: int) -> Values:
        rows = np.flatnonzero(circuit_of == circuit_of[row])
        return {"circuit": circuit_of[row] + 1, "along": 100 * (row - rows[0]) / (len(rows) - 1)}

    def next_limit(values: Values) -> Values:
        return go_to(next((row for row in limits if row > row_of(values)), limits[0]))

    def drag(values: Values, handle: str, at: complex) -> Values:
        if handle == "circuit":
            return {"circuit": np.abs(tiles - at).argmin() + 1}
        return go_to(poses.row(poses.nearest(at)))

    key = stage((698, 30, 138, 346), tiles[:, None] + square, margin=2)
    return LiveFigure(
        alt="The double butterfly, beside a chart of one link's angle against the input's. Each "
        "circuit is a closed curve, and the chosen one is bold. A key shows each of the ten alone.",
        height=420,
        controls={
            "circuit": Slider("circuit", 1, poses.count, 1, 1),
            "along": Slider("round it (%)", 0, 100, 0, 0.5, cyclic=True),
        },
        buttons={"Next limit": next_limit},
        panels=[
            stages[0],
            poses.chart((398, 14, 284, 356), ["#c5cad3"]),
            Panel(key.box, key.x, key.y, paint_key),
        ],
        draw=draw,
        drag=drag,
        play=turning("along", 14),
    )


def defects() -> LiveFigure:
    """Two poses of the six-bar, and whether its crank can take it from one to the other.

    Returns
    -------
    LiveFigure
        Its controls are `A` and `B`, each pose's place among all the poses in per cent.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.defects()
    >>> figure.press("Task 3")
    >>> figure.press("Verdict")
    >>> print(figure.caption.splitlines()[0])
    A circuit defect: to get from A to B it must be taken apart.
    """
    poses = _Map(catalog.stephenson(), "6")
    judged: list[Values] = []  # the one setting whose verdict has been asked for

    def judge(values: Values) -> Values:
        judged[:] = [dict(values)]
        return {}

    def draw(values: Values, pen: Pen, plot: Pen) -> str:
        first, second = (poses.row(values[name]) for name in "AB")
        draw_links(pen, poses.mechanism, poses.pins(second))
        fade(pen)
        draw_numbered(pen, poses.mechanism, poses.pins(first))
        for name, row in (("A", first), ("B", second)):
            at = complex(_degrees(poses.angles[row]))
            plot.handle(name, at)
            plot.label(at, name, -1j, distance=14)
        one, other = poses.labels[first], poses.labels[second]
        if values not in judged:
            verdict = "Can the crank drive it from A to B? Decide, and then press Verdict."
        elif one == other:
            verdict = "One branch: the crank can drive it from A to B."
        elif one[0] == other[0]:
            verdict = "A branch defect: one circuit, but an input limit lies between A and B."
        else:
            verdict = "A circuit defect: to get from A to B it must be taken apart."
        return (
            f"{verdict}\nPose B is the faint one. Drag either ring. The chart's "
            "opposite edges are joined."
        )

    def middle(label: tuple[int, int], share: float = 0.5) -> float:
        rows = [k for k, other in enumerate(poses.labels) if other == label]
        return 100 * rows[round(share * len(rows))] / (len(poses.labels) - 1)

    c = next(circuit for circuit, branch in poses.labels if branch)  # one with input limits
    home, along = middle((c, 0), 0.25), middle((c, 0), 0.75)
    return LiveFigure(
        alt="Two poses of a six-bar, beside the curves of all its poses, with the two marked.",
        height=420,
        controls={
            "A": Slider("pose A (%)", 0, 100, home, 0.1),
            "B": Slider("pose B (%)", 0, 100, along, 0.1),
        },
        panels=[
            stage((0, 0, 430, 420), poses.extent, 24),
            poses.chart((490, 14, 336, 356), SERIES),
        ],
        draw=draw,
        drag=lambda values, name, at: {name: poses.nearest(at)},
        buttons={
            "Task 1": {"A": home, "B": along},
            "Task 2": {"A": home, "B": middle((c, 1))},
            "Task 3": {"A": home, "B": middle((c - 1, 0))},
            "Verdict": judge,
        },
    )
