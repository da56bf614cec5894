"""Lesson 05: stationary points and the eigenvalues of the ACJ."""

from __future__ import annotations

from functools import cache

import numpy as np
from matplotlib.axes import Axes

from kinlib import catalog
from kinlib.arrays import Array, wrap
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import Action, LiveFigure, Values, turning
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Panel, chart, span, stage
from kinlib.figures.style import BLUE, GREY, INK, ORANGE, RED, number
from kinlib.figures.views.linkage import draw_linkage, extent, places
from kinlib.figures.views.maps import draw_contours, draw_region
from kinlib.lessons import shared
from kinlib.lessons.shared import FIVE_BAR, direction, pair
from kinlib.planar.motion import Motion
from kinlib.planar.placing import place
from kinlib.planar.stationary import stationary_points

WIDE = catalog.five_bar(3, 1, 1.6, 1.5, 1.2)
RISES, FALLS = RED, BLUE
HOME = {"theta2": 70, "theta5": 110}


def tilt_search() -> LiveFigure:
    """A game: tilt link 3 of a five-bar as far as it will go.

    Returns
    -------
    LiveFigure
        Its controls are `theta2` and `theta5`, the motors' angles in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.tilt_search()
    >>> print(figure.caption)
    θ₃ = 46.38°, and your best is 46.38°. The VCV is ν₃ = (−0.59, 0.37).
    """
    record = [-180.0]

    def draw(values: Values, pen: Pen, gauge: Pen) -> str:
        pose = shared.five_bar_pose(values, WIDE)
        theta3 = pose.angle("link3")
        tilt = np.degrees(theta3.value[0])
        record[0] = float(np.fmax(record[0], tilt))
        gauge.area([0.2, 0.8, 0.8 + 1j * tilt, 0.2 + 1j * tilt], ORANGE, 0.8)
        gauge.line([1j * record[0], 1 + 1j * record[0]], INK, 1.6, dashed=True)
        gauge.label(0.5 + 1j * record[0], "your best", 1j, size=12, distance=3)
        if pose.reachable[0]:
            pen.angle(places(pose)["A2"], 0, theta3.value[0], "θ₃", ORANGE, 40)
        return shared.draw_five_bar(pen, pose) or (
            f"θ₃ = {number(tilt)}°, and your best is {number(record[0])}°. "
            f"The VCV is ν₃ = {pair(theta3.vcv[0])}."
        )

    def climb(values: Values, seconds: float) -> Values:
        """Move the motors along the VCV, which points uphill."""
        pose = shared.five_bar_pose(values, WIDE)
        vcv = pose.angle("link3").vcv[0]
        if not np.isfinite(vcv).all():  # there is no hill to climb here
            return HOME
        return shared.five_bar_values(pose.inputs[0] + seconds * vcv / max(1, np.hypot(*vcv)))

    def start_again(values: Values) -> Values:
        record[0] = -180.0
        return HOME

    def paint(axes: Axes) -> None:
        axes.set_xticks([])

    return LiveFigure(
        alt="A five-bar with its motors far apart, beside a gauge of link 3's angle.",
        height=380,
        controls=shared.five_bar_controls(**HOME),
        panels=[
            stage((0, 0, 660, 380), [-1.1 - 1.1j, 4.2 + 2.5j], margin=14),
            chart((730, 20, 84, 336), (0, 1), (-45, 135), "", "θ₃ (°)", paint=paint),
        ],
        draw=draw,
        buttons={"Start again": start_again},
        drag=lambda values, handle, at: shared.drag_five_bar(values, handle, at, WIDE),
        play=climb,
    )


def _upwards(vector: complex) -> complex:
    return vector if vector.imag > -1e-9 else -vector


def _draw_axes(pen: Pen, eigenvalues: Array, eigenvectors: Array, length: float) -> None:
    for value, vector, name in zip(
        eigenvalues, eigenvectors.T @ [1, 1j], ("v₁", "v₂"), strict=True
    ):
        colour = GREY if abs(value) < 1e-6 else RISES if value > 0 else FALLS
        pen.line([-2 * length * vector, 2 * length * vector], colour, 1.2, dashed=True)
        pen.arrow(0, length * _upwards(vector), colour, name, 2.4)


def quadratic_form() -> LiveFigure:
    """A symmetric matrix as a landscape, with its value round the unit circle.

    Returns
    -------
    LiveFigure
        Its controls are `a` and `c`, the entries on the diagonal; `b`, the entry off it; and
        `heading`, the unit vector's direction in degrees.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.quadratic_form()
    >>> figure.press("Trough")
    >>> print(figure.caption.splitlines()[0])
    Eigenvalues (0.00, 2.00): undecided. Red is above zero and blue below.
    """
    axis, degrees = np.linspace(-1.5, 1.5, 41), np.arange(0, 361, 4)
    mesh = np.stack(np.meshgrid(axis, axis), axis=-1)

    def draw(values: Values, plane: Pen, graph: Pen) -> str:
        matrix = np.array([[values["a"], values["b"]], [values["b"], values["c"]]])
        eigenvalues, eigenvectors = np.linalg.eigh(matrix)

        def form(u: Array) -> Array:
            return ((u @ matrix) * u).sum(axis=-1)

        for sign, colour in ((1, RISES), (-1, FALLS)):
            draw_region(plane, axis, sign * form(mesh), 1e-9, 1e9, colour, 0.12)
            draw_contours(plane, axis, sign * form(mesh), [0.25, 1, 2, 3, 4], colour, 1)
        plane.circle(0, 1, GREY)
        _draw_axes(plane, eigenvalues, eigenvectors, 0.62)
        angles = np.radians([*degrees, values["heading"]])
        heights = form(np.stack([np.cos(angles), np.sin(angles)], axis=1))
        plane.arrow(0, np.exp(1j * angles[-1]), INK, width=1.6)
        plane.handle("the direction", np.exp(1j * angles[-1]))

        for value, name, side in zip(eigenvalues, ("λ₁", "λ₂"), (-1j, 1j), strict=True):
            graph.line([1j * value, 360 + 1j * value], GREY, 1.1, dashed=True)
            graph.label(340 + 1j * value, name, side, distance=2)
        graph.line(degrees + 1j * heights[:-1], INK, 2)
        for angle, value in (
            (0, values["a"]),
            (90, values["c"]),
            (180, values["a"]),
            (270, values["c"]),
        ):
            graph.dot(complex(angle, value), GREY, 4)
        graph.dot(complex(values["heading"], heights[-1]), INK, 5.5)

        low, high = np.where(np.abs(eigenvalues) < 1e-9, 0, eigenvalues)
        verdict = "a saddle" if low * high < 0 else "a minimum" if low > 0 else "a maximum"
        return (
            f"Eigenvalues {pair(eigenvalues)}: {verdict if low * high else 'undecided'}. "
            "Red is above "
            "zero and blue below.\nThe grey dots are the diagonal entries: one input at a time."
        )

    def entries(a: float, b: float, c: float) -> Values:
        return {"a": a, "b": b, "c": c}

    side = (-1.5, 1.5)
    return LiveFigure(
        alt="Contours of a quadratic form with its two eigenvectors, beside its value round the "
        "unit circle, which swings between the two eigenvalues.",
        height=380,
        controls={
            "a": Slider("entry 11", -2, 2, 1, 0.05),
            "c": Slider("entry 22", -2, 2, 1.5, 0.05),
            "b": Slider("entry 12", -2, 2, 0.4, 0.05),
            "heading": angle_slider("direction", 20),
        },
        panels=[
            chart((70, 18, 310, 310), side, side, "change of input 1", "change of input 2"),
            chart((470, 18, 350, 310), (0, 360), (-4.4, 4.4), "direction of u (°)", "uᵀ Λ u"),
        ],
        draw=draw,
        buttons={
            "Bowl": entries(1, 0.4, 1.5),
            "Dome": entries(-1, 0.4, -1.5),
            "Plain saddle": entries(1, 0, -1),
            "Hidden saddle": entries(1, 1.8, 1.5),
            "Trough": entries(1, 1, 1),
        },
        drag=lambda values, handle, at: {"heading": direction(at)},
        play=turning("heading"),
    )


@cache
def _stationary_poses() -> dict[str, Motion]:
    poses = {}
    for name, five_bar in (("wide", WIDE), ("paper's", FIVE_BAR)):
        found = stationary_points(five_bar, "link3")
        for point in sorted(found, key=lambda p: (p.kind == "saddle", -p.inputs[1])):
            theta2, theta5 = (number(angle, 0) for angle in np.degrees(point.inputs))
            poses[f"{name}: {theta2}°, {theta5}°"] = point.pose
    special = catalog.five_bar(1.5, 2, 1.5, 1.2, 0.8, angles=(1, 1))
    return poses | {"special five-bar": place(special, [special.drawn])}


def eigenvector_walk() -> LiveFigure:
    """Step away from a stationary point of link 3 in any direction, and see what its angle does.

    Returns
    -------
    LiveFigure
        Its controls are `heading` and `step`, the step's direction and length in degrees; and
        `point`, the stationary point.

    Examples
    --------
    >>> import kinlib as kl
    >>> figure = kl.figures.eigenvector_walk()
    >>> figure.press("Along v₂")
    >>> print(figure.caption.splitlines()[0])
    The eigenvalues are (−2.17, −0.85). In this direction uᵀΛu = −0.85, and the step changes θ₃ by
    −2.611°.
    """
    reach, poses = 20, _stationary_poses()
    axis = np.linspace(-reach, reach, 81)

    def near(values: Values, steps: Array) -> tuple[Motion, Array]:
        """The poses at small steps (degrees) from the chosen point, and the change of theta3."""
        centre = poses[values["point"]]
        same = np.sin(centre.angle("link3").value - centre.angle("link4").value)[0] < 0
        moved = place(
            centre.mechanism, centre.inputs[0] + np.radians(steps), flip=[] if same else ["link3"]
        )
        return moved, np.degrees(wrap(moved.angle("link3").value - centre.angle("link3").value))

    def eigen(values: Values) -> tuple[Array, Array]:
        return np.linalg.eigh(poses[values["point"]].angle("link3").acj[0])

    def panels(values: Values) -> list[Panel]:
        moved, change = near(values, np.stack(np.meshgrid(axis, axis), axis=-1))

        def paint(axes: Axes) -> None:
            axes.grid(False)
            axes.set_facecolor("#d5d9e0")
            axes.contourf(axis, axis, change, [-360, 1e-9, 360], colors=["#e0eef6", "#faebe0"])
            levels = [-8, -4, -2, -1, -0.25, 0.25, 1, 2, 4, 8]
            colours = [FALLS] * 5 + [RISES] * 5
            axes.contour(axis, axis, change, levels, colors=colours, linewidths=0.7, linestyles="-")

        side, within = (-reach, reach), change[np.hypot(axis, axis[:, None]) <= reach]
        low, high = span([*within, *np.degrees(eigen(values)[0] * np.radians(reach) ** 2 / 2)])
        return [
            stage((0, 0, 270, 330), extent(moved[::20, ::20]), margin=28),
            chart(
                (326, 40, 220, 220),
                side,
                side,
                "change of θ₂ (°)",
                "change of θ₅ (°)",
                title="θ₃: red up, blue down",
                paint=paint,
            ),
            chart(
                (606, 40, 220, 220),
                side,
                (low, high + 0.15 * (high - low)),  # with room for the legend
                "step (°)",
                "change of θ₃ (°)",
                title="along the black line",
            ),
        ]

    def draw(values: Values, pen: Pen, plane: Pen, cut: Pen) -> str:
        way, step = np.exp(1j * np.radians(values["heading"])), values["step"]
        unit, (eigenvalues, eigenvectors) = np.array([way.real, way.imag]), eigen(values)
        moved, change = near(values, np.append(axis[::2], step)[:, None] * unit)
        centre = places(poses[values["point"]])
        pen.bar([centre[name] for name in ("A1", "A2", "A3", "A4", "A5")], GREY, faint=True)
        if moved.reachable[-1]:
            draw_linkage(pen, moved[-1], names={"link2": "2", "link3": "3"}, label_points=False)

        _draw_axes(plane, eigenvalues, eigenvectors, 0.5 * reach)
        plane.line([-reach * way, reach * way], INK, 1.2)
        plane.dot(step * way, INK, 4.5)
        plane.handle("the step", step * way)
        curvature = unit @ eigenvectors @ np.diag(eigenvalues) @ eigenvectors.T @ unit
        cut.line(axis[::2] + 1j * change[:-1], ORANGE, 3.2)
        cut.line(
            axis + 1j * np.degrees(curvature * np.radians(axis) ** 2 / 2), INK, 1.3, dashed=True
        )
        cut.dot(complex(step, change[-1]), INK, 4.5)
        cut.legend(("true", ORANGE), ("quadratic", INK), dashed=("quadratic",))
        outcome = (
            f"changes θ₃ by {number(change[-1], 3)}°" if moved.reachable[-1] else "has no pose"
        )
        return (
            f"The eigenvalues are {pair(eigenvalues)}. In this direction uᵀΛu = "
            f"{number(curvature)}, "
            f"and the step {outcome}.\nThe grey ghost is the stationary pose."
        )

    def along(k: int) -> Action:
        return lambda values: {
            "heading": direction(_upwards(complex(*eigen(values)[1][:, k]))),
            "step": 19,
        }

    return LiveFigure(
        alt="A five-bar near a stationary pose, a map of where link 3's angle rises and falls "
        "around that pose with the ACJ's eigenvectors, and a cut through the map.",
        height=330,
        controls={
            "heading": angle_slider("direction", 30),
            "step": Slider("step (°)", -reach, reach, 14, 0.5),
            "point": Choice("stationary point", list(poses)),
        },
        panels=panels,
        draw=draw,
        buttons={
            "Motor 2 only": {"heading": 0, "step": 19},
            "Motor 5 only": {"heading": 90, "step": 19},
            "Along v₁": along(0),
            "Along v₂": along(1),
        },
        drag=lambda values, handle, at: {"heading": direction(at), "step": abs(at)},
        play=turning("heading", 45),
    )
