"""Cams, followers and gears, drawn as solid bodies.

A contact gives only two curves. Which side of each is solid follows from their curvatures. A
rolling contact that is redundant holds two pitch curves together, so it is drawn with teeth.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from kinlib.arrays import Array
from kinlib.figures.marks import Pen
from kinlib.figures.style import darker
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import Motion
from kinlib.planar.parts.curves import Curve

ZERO = np.zeros(1)


@dataclass(frozen=True)
class Body:
    """One profile's solid, in the drawn pose."""

    link: str
    outline: Array  # a polygon
    edges: Array  # which of its sides are real edges; the rest only join a ring's two rims
    marks: Array  # where its link is attached, and a spot near its rim that shows it turning
    holds_its_link: bool  # whether it needs no bar to its link's pins
    filled: bool = False  # whether it is a whole disc, and not a ring or a strip


def carry(motion: Motion, link: str, drawn: ArrayLike) -> Array:
    """Where a link takes points from the drawn pose, shape (poses, points)."""
    z = np.asarray(drawn)
    turn = np.exp(1j * (motion.angle(link).value - motion.mechanism.drawn_angle(link)))
    return motion.carried(link, complex(z[0])).value[:, None] + turn[:, None] * (z - z[0])


def bodies(motion: Motion) -> list[Body]:
    """The solids of all the contacts, with straight ones long enough for this motion."""
    mechanism, found = motion.mechanism, []
    geared = {name for g in mechanism._system.groups if g.redundant for name in g.contacts}
    geared = {name for name in geared if mechanism.contacts[name].kind == "rolling"}
    pitch = _pitch([c for name in geared for c in mechanism.touches[name].curves], mechanism.size)
    phases: dict[tuple[str, complex, float], tuple[complex, float]] = {}  # of the circles so far
    for name, contact in mechanism.contacts.items():
        touch = mechanism.touches[name]
        bends = [_curvature(curve) for curve in touch.curves]
        keys = [
            (link, complex(*profile.get("centre", (np.nan, 0))), profile.get("radius", np.nan))
            for link, profile in zip(contact.links, contact.profiles, strict=True)
        ]
        # Each tooth must face a gap. An idler already has its teeth, so its mate follows it.
        lead = int(keys[1] in phases)
        phase = 0.0
        if keys[lead] in phases:
            (at, phase), (_, centre, _) = phases[keys[lead]], keys[lead]
            phase += _teeth(touch.curves[lead], pitch) * np.angle(
                (touch.at - centre) / (at - centre)
            )
        for k, (link, curve) in enumerate(zip(contact.links, touch.curves, strict=True)):
            own = phase if k == lead or touch.sense == 1 else np.pi - phase
            if keys[k] not in phases:
                phases[keys[k]] = touch.at, own
                side = 1 if bends[k] > touch.sense * bends[1 - k] else -1  # +1: solid on the left
                travel = motion.arc(name, link).value[motion.reachable]
                found.append(
                    _body(mechanism, link, curve, side, travel, pitch * (name in geared), own)
                )
    return found


def draw_body(pen: Pen, outline: Array, rim: complex, body: Body, colour: str) -> None:
    pen.area(outline, colour, 0.3)
    pen.line(np.insert(outline, np.flatnonzero(~body.edges) + 1, np.nan), darker(colour), 1.6)
    pen.dot(rim, darker(colour), 2.6)


def label_body(pen: Pen, outline: Array, touching: list[complex], text: str, colour: str) -> None:
    """Name a body just outside it, on the side away from where it is touched."""
    towards = np.array(touching) - outline.mean()
    away = -(towards / np.maximum(np.abs(towards), 1e-300)).sum()
    away = away if abs(away) > 0.3 else 1j * towards[0] + 1e-300
    pen.label(outline[(outline / away).real.argmax()], text, away, colour, distance=4, size=12)


def label_inside(pen: Pen, outline: Array, marks: list[complex], text: str, colour: str) -> bool:
    """Name a disc on its face, clear of its marks. Returns whether there was room at any turn."""
    middle, way = outline.mean(), marks[0] - marks[1]
    places = middle + way * np.array([0, 0.15, 0.3, 0.4j, -0.4j, 0.6j, -0.6j])
    # A pivot's bracket and its name need more room than a rim does.
    to_rim = np.abs(places[:, None] - outline).min(axis=1) / pen.pixel
    to_marks = np.abs(places[:, None] - marks).min(axis=1) / pen.pixel
    room = np.minimum(
        to_rim * (np.abs(places - middle) < np.abs(outline - middle).min()), to_marks - 12
    )
    if fits := bool(room.max() > 3.6 * len(text) + 4):
        pen.label(places[room.round().argmax()], text, colour=colour, size=12)
    return fits


def _body(
    mechanism: Mechanism,
    link: str,
    curve: Curve,
    side: int,
    travel: Array,
    pitch: float,
    phase: float,
) -> Body:
    thickness = 0.05 * mechanism.size + 0.6 * pitch
    low, high = curve.knots[[0, -1]]
    if curve.shape == "line":
        room = 0.12 * mechanism.size + pitch
        low, high = (
            np.array([travel.min(initial=0) - room, travel.max(initial=0) + room]) / mechanism.size
        )
    length = float(np.diff(curve.arc(np.array([low, high]))[0])[0])
    count = int(np.clip(10 * length / pitch, 40, 1500)) if pitch else 160
    fine = np.linspace(low, high, 400)
    arcs = curve.arc(fine)[0]
    s = np.linspace(arcs[0], arcs[-1], count + 1)
    c, tangent, *_ = curve.jet(np.interp(s, arcs, fine))
    left = 1j * tangent / np.abs(tangent)
    face = c
    if pitch:
        spacing = length / _teeth(curve, pitch) if curve.closed else pitch
        face = c - left * 0.26 * pitch * np.clip(
            1.7 * np.cos(2 * np.pi * s / spacing + phase), -1, 1
        )

    pins = np.array([mechanism.where(point) for point in mechanism.links[link]])
    if curve.closed and side == 1:
        centre = c[:-1].mean()
        radius = np.abs(c - centre).min()
        inside = [p for p in pins if abs(np.angle((c[1:] - p) / (c[:-1] - p + 1e-300)).sum()) > 3]
        hub = inside[0] if inside else centre
        rim = hub + 0.72 * (c[np.abs(c - hub).argmax()] - hub)
        if curve.shape == "circle" and abs(hub - centre) < 1e-3 * radius:
            rim = hub + 0.7j * (curve.origin - hub)
        return Body(link, face, np.ones(len(face), bool), np.array([hub, rim]), bool(inside), True)

    back = (c + side * thickness * left)[:: max(1, count // 120)][::-1]
    back = np.insert(back, 0, c[-1] + side * thickness * left[-1])
    outline = np.concatenate([face, back, face[:1]])
    edges = np.ones(len(outline), bool)
    if curve.closed:  # a ring gear
        edges[[len(face) - 1, -2]] = False
        centre, spot = c[:-1].mean(), c[count // 3] + 0.62 * side * thickness * left[count // 3]
        return Body(link, outline, edges, np.array([centre, spot]), True)
    holds = [mechanism.where(s.at) for s in mechanism.sliders.values() if s.links[1] == link]
    middle = c + 0.55 * side * thickness * left
    anchor = middle[np.abs(middle - [*pins, *holds, middle[count // 2]][0]).argmin()]
    return Body(link, outline, edges, np.array([anchor, anchor]), link == mechanism.ground)


def _curvature(curve: Curve) -> float:
    return float(curve.turning(ZERO)[1, 0] / curve.arc(ZERO)[1, 0])


def _perimeter(curve: Curve) -> float:
    return float(curve.arc(np.array([curve.period]))[0, 0])


def _teeth(curve: Curve, pitch: float) -> int:
    return max(1, round(_perimeter(curve) / pitch)) if pitch else 0


def _pitch(curves: list[Curve], size: float) -> float:
    """A tooth spacing that goes into every closed curve a whole number of times, or nearly."""
    perimeters = np.array([_perimeter(curve) for curve in curves if curve.closed])
    if not len(perimeters):
        return 0.08 * size
    fewest = int(np.clip(28 * perimeters.min() / perimeters.max(), 10, 28))
    pitches = perimeters.min() / np.arange(fewest, fewest + 14)
    counts = perimeters / pitches[:, None]
    return float(pitches[np.abs(counts - counts.round()).max(axis=1).round(2).argmin()])
