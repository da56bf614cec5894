"""Drawing four-bars and five-bars whose last two links may fail to meet."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from kinlib import catalog
from kinlib.figures.controls import Choice, Slider, angle_slider
from kinlib.figures.live import Values
from kinlib.figures.marks import Pen
from kinlib.figures.panels import Box, Panel, stage
from kinlib.figures.style import GREEN, ORANGE, number
from kinlib.figures.views.linkage import draw_linkage, draw_links, label_joints
from kinlib.planar.inverse import inverse
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import Motion
from kinlib.planar.placing import place

MODES = {"σ = −1": (), "σ = +1": ("link3",)}
LINK_NUMBERS = {f"link{k}": str(k) for k in range(2, 6)}
FIVE_BAR = catalog.five_bar()


def shrunk(factor: float) -> str:
    """A remark for a caption, if `Pen.fit` has had to make the arrows smaller."""
    return f" (The arrows are shrunk by a factor of {1 / factor:,.1f}, to fit.)" * (factor < 0.95)


def direction(z: complex) -> float:
    """The direction of a vector in degrees."""
    return float(np.degrees(np.angle(z)))


def drag_crank(values: Values, handle: str, at: complex) -> Values:
    """Point a crank that turns about the origin at the pointer."""
    return {"theta2": direction(at)}


def pair(vector: np.ndarray) -> str:
    """Two numbers for a caption."""
    return f"({number(vector[0])}, {number(vector[1])})"


def draw_turn(pen: Pen, at: complex, radius: float, angle: float, colour: str) -> None:
    """A curved arrow that passes under a place, through so many radians counter-clockwise."""
    if abs(angle) > 0.02:
        rays = -1j * np.exp(1j * angle * np.linspace(-0.5, 0.5, 24))
        pen.line(at + radius * rays, colour, 2.6)
        pen.arrow(at + radius * rays[-1], 10j * np.sign(angle) * pen.pixel * rays[-1], colour)


def draw_unclosed(
    pen: Pen,
    mechanism: Mechanism,
    at: dict[str, complex],
    ends: tuple[str, str],
    a3: float,
    a4: float,
) -> str:
    """Draw links 3 and 4 reaching for each other from their `ends`, and say why they fail."""
    p, q = at[ends[0]], at[ends[1]]
    gap = abs(q - p)
    along = (q - p) / gap if gap else 1
    too_far = gap > max(a3, a4)
    ways = (1, -1) if too_far else (1, 1) if a3 > a4 else (-1, -1)
    for centre, radius, way, colour in zip((p, q), (a3, a4), ways, (ORANGE, GREEN), strict=True):
        pen.circle(centre, radius, colour)
        pen.bar([centre, centre + way * radius * along], colour, faint=True)
    draw_links(pen, mechanism, at)
    label_joints(pen, mechanism, at)
    bound = (
        f"reach no farther than {number(a3 + a4)}"
        if too_far
        else f"fold no tighter than {number(abs(a3 - a4))}"
    )
    return (
        f"No pose: the two circles do not meet. Their centres are {number(gap, 3)} apart, "
        f"and links 3 and 4 {bound}."
    )


def five_bar_controls(theta2: float = 115, theta5: float = 57) -> dict[str, Slider | Choice]:
    return {"theta2": angle_slider("θ₂", theta2, -180), "theta5": angle_slider("θ₅", theta5, -180)}


def five_bar_stage(box: Box) -> Panel:
    """A frame for the five-bar's usual working poses. `framed_pose` widens it for others."""
    return stage(box, [-1 - 0.3j, 2.5 + 2.4j], margin=18)


def five_bar_pose(values: Values, five_bar: Mechanism = FIVE_BAR) -> Motion:
    inputs = np.radians([[values["theta2"], values["theta5"]]])
    return place(five_bar, inputs, flip=MODES[values.get("mode", "σ = −1")])


def lengths_of(mechanism: Mechanism) -> list[float]:
    return [mechanism.distance(a, b) for a, b, *_ in mechanism.links.values()]


def _arms(pose: Motion) -> dict[str, complex]:
    """The pivots and elbows, which have places even if the forearms cannot meet."""
    (a1, a2, _, _, a5), (u2, u5) = lengths_of(pose.mechanism), np.exp(1j * pose.inputs[0])
    return {"A1": 0j, "A2": a2 * u2, "A4": a1 + a5 * u5, "A5": complex(a1)}


def framed_pose(pen: Pen, values: Values) -> Motion:
    """The five-bar's pose, with the stage widened for it if it was cut to the usual poses."""
    pose = five_bar_pose(values)
    pen.keep_in_view([*_arms(pose).values(), pose.point("A3").value[0]])
    return pose


def draw_five_bar(pen: Pen, pose: Motion, avoid: Sequence[complex] = ()) -> str:
    """Draw a five-bar with its handles. Returns an explanation if it has no regular pose."""
    if pose.reachable[0]:
        draw_linkage(pen, pose, names=LINK_NUMBERS, handles=["A2", "A4", "A3"], avoid={"A3": avoid})
        if np.isfinite(pose.angle("link3").vcv).all():
            return ""
        return "An input limit: links 3 and 4 are in line, and the coefficients are unbounded."
    at, (_, _, a3, a4, _) = _arms(pose), lengths_of(pose.mechanism)
    for name in ("A2", "A4"):
        pen.handle(name, at[name])
    return draw_unclosed(pen, pose.mechanism, at, ("A2", "A4"), a3, a4)


def drag_five_bar(
    values: Values, handle: str, at: complex, five_bar: Mechanism = FIVE_BAR
) -> Values:
    """An elbow turns its own motor, and the tip turns both. Any other handle is on a map."""
    if handle == "A2":
        return {"theta2": direction(at)}
    if handle == "A4":
        return {"theta5": direction(at - five_bar.where("A5"))}
    if handle != "A3":
        return {"theta2": at.real, "theta5": at.imag}
    pose = five_bar_pose(values, five_bar)
    if not np.isfinite(pose.angle("link3").vcv).all():
        return {}
    return five_bar_values(inverse(five_bar, "A3", at, start=pose, nearest=True).inputs[0])


def five_bar_values(inputs: np.ndarray) -> Values:
    return dict(zip(("theta2", "theta5"), np.degrees(inputs).tolist(), strict=True))


def arms(theta2: float, theta3: float) -> Values:
    """The inputs that give links 2 and 3 these angles (degrees), with link 5's elbow outwards."""
    tip = np.exp(1j * np.radians(theta2)) + 1.43 * np.exp(1j * np.radians(theta3)) - 1.34
    opening = np.arccos((abs(tip) ** 2 + 1.29**2 - 1.45**2) / (2 * 1.29 * abs(tip)))
    return {"theta2": theta2, "theta5": direction(tip * np.exp(-1j * opening))}


def stretched(slack: float) -> Values:
    """Inputs that put the elbows within `slack` of the most that links 3 and 4 can span."""
    to_pivot = 1.34 - np.exp(1j * np.radians(130))
    cosine = ((2.88 - slack) ** 2 - abs(to_pivot) ** 2 - 1.29**2) / (2 * 1.29 * abs(to_pivot))
    return {"theta2": 130, "theta5": direction(to_pivot) + np.degrees(np.arccos(cosine))}


def level_pose() -> Values:
    """Inputs at which link 3's VCV is zero, because links 2, 4 and 5 are all parallel.

    The loop is then a triangle with sides a1, a3 and a4 + a5 - a2.
    """
    angle = 180 - np.degrees(np.arccos((1.34**2 + 1.74**2 - 1.43**2) / (2 * 1.34 * 1.74)))
    return {"theta2": angle, "theta5": angle}


def crank_range(a1: float, a2: float, a3: float, a4: float) -> np.ndarray:
    """The least and greatest |crank angle| at which the loop closes, by the cosine rule."""
    cosines = (a1**2 + a2**2 - np.array([a3 - a4, a3 + a4]) ** 2) / (2 * a1 * a2)
    return np.arccos(np.clip(cosines, -1, 1))
