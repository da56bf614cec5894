"""Any mechanism, drawn as in a textbook: bars, plates, pins, blocks and hatched ground."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from kinlib.arrays import Array
from kinlib.figures.marks import Pen
from kinlib.figures.style import GREY, INK, PAPER, RED, darker, link_colour, subscript
from kinlib.figures.views.profiles import Body, bodies, carry, draw_body, label_body, label_inside
from kinlib.planar.mechanism import Mechanism
from kinlib.planar.motion import Motion

Places = dict[str, complex]
Avoid = Mapping[str, Sequence[complex]]  # point -> directions to keep its label away from


def places(pose: Motion) -> Places:
    """Where each point is in a Motion of one row."""
    return {name: pose.point(name).value.item() for name in pose.mechanism.points}


def moving_points(mechanism: Mechanism) -> list[str]:
    """The points that are not on the ground."""
    return [p for p in mechanism.points if mechanism.ground not in mechanism.links_at(p)]


def tracers(mechanism: Mechanism) -> list[str]:
    """The points that lie on one moving link only."""
    return [p for p in moving_points(mechanism) if len(mechanism.links_at(p)) == 1]


def link_labels(mechanism: Mechanism) -> dict[str, str]:
    """Each moving link's own name, unless there are too many to read."""
    links = mechanism.links
    return {link: link for link in links if link != mechanism.ground and len(links) <= 8}


def extent(motion: Motion) -> Array:
    """Every place that a point or a block visits, for framing a figure."""
    mechanism = motion.mechanism
    visited = [motion.point(name).value for name in mechanism.points]
    for slider in mechanism.sliders.values():
        visited += [motion.carried(k, mechanism.where(slider.at)).value for k in slider.links]
    for body in bodies(motion):
        visited += list(
            carry(motion, body.link, body.outline[:: max(1, len(body.outline) // 40)]).T
        )
    return np.ravel(visited)


def travel(motion: Motion) -> dict[str, tuple[float, float]]:
    """The least and greatest slide of each slider, for the length of its guide."""
    slides = {name: motion.slide(name).value[motion.reachable] for name in motion.mechanism.sliders}
    return {name: (s.min(initial=0.0), s.max(initial=0.0)) for name, s in slides.items()}


def draw_linkage(
    pen: Pen,
    pose: Motion,
    *,
    names: Mapping[str, str] | None = None,
    label_points: bool = True,
    handles: Collection[str] = (),
    guides: Mapping[str, tuple[float, float]] | None = None,
    avoid: Avoid | None = None,
    solids: Sequence[Body] | None = None,
    weight: float = 1.0,
) -> Places:
    """Draw one pose and return its points. `names` are the labels of the links.

    `guides` and `solids`, from `travel` and `bodies` of a whole motion, keep the drawing steady.
    A `weight` below 1 thins the bars and pins, for a small drawing.
    """
    mechanism, at = pose.mechanism, places(pose)
    outlines = {link: [at[p] for p in points] for link, points in mechanism.links.items()}
    blocks, taken = [], {point: [*(avoid or {}).get(point, ())] for point in at}
    for name, slider in mechanism.sliders.items():
        guide, block = slider.links
        start, centre = (
            pose.carried(k, mechanism.where(slider.at)).value.item() for k in slider.links
        )
        turn = pose.angle(guide).value.item() - mechanism.drawn_angle(guide)
        along, slide = mechanism.guide(name) * np.exp(1j * turn), pose.slide(name).value.item()
        low, high = (guides or {}).get(name, (0.0, 0.0))
        low, high = min(low, slide) - 30 * pen.pixel, max(high, slide) + 30 * pen.pixel
        if guide == mechanism.ground:
            _draw_rail(pen, start + low * along, start + high * along)
        else:
            _draw_guide(
                pen, start, along, (low, high), outlines[guide], link_colour(mechanism, guide)
            )
        hatching = [-1j * along * (1 if along.real >= 0 else -1)] * (guide == mechanism.ground)
        for point in mechanism.links[block]:
            taken[point] += [along, -along, *hatching]
        outlines[block] = [*outlines[block], centre]
        blocks.append((centre, along, link_colour(mechanism, block)))

    names, clearances = dict(names or {}), {}
    touches = {name: pose.contact(name).value.item() for name in mechanism.contacts}
    for body in bodies(pose) if solids is None else solids:
        link, colour = body.link, link_colour(mechanism, body.link)
        outline, (anchor, rim) = (carry(pose, link, z)[0] for z in (body.outline, body.marks))
        draw_body(pen, outline, rim, body, colour)
        for point in mechanism.links[link]:
            clearances[point] = np.abs(outline - at[point]).min() / pen.pixel
        if not body.holds_its_link:
            outlines[link] = [*outlines[link], anchor]
        if link in names and (body.holds_its_link or len(hull(outlines[link], pen.pixel)) < 2):
            busy = [z for name, z in touches.items() if link in mechanism.contacts[name].links]
            if not set(mechanism.links[link]) & set(mechanism.links[mechanism.ground]):
                busy += [centre for centre, _, _ in blocks]  # a roller's stem is in the way too
            text = names.pop(link)
            hub = [anchor, *outlines[link]]
            if not (body.filled and label_inside(pen, outline, [rim, *hub], text, colour)):
                label_body(pen, outline, busy, text, colour)
        elif link in names and len(pins := [at[p] for p in mechanism.links[link]]) == 2:
            bar = pins[1] - pins[0]  # a lever is named on the back of its face
            back = 1j * bar * np.sign(((anchor - pins[0]) * np.conj(bar)).imag or 1)
            pen.label(anchor, names.pop(link), back, colour, distance=14, size=12)

    draw_links(pen, mechanism, at, outlines, blocks, weight=weight, clearances=clearances)
    for z in touches.values():
        pen.dot(z, RED, 4)
    middle = np.mean([*at.values(), *(centre for centre, _, _ in blocks)] or [0j])
    for link, text in names.items():
        _label_link(pen, outlines[link], text, link_colour(mechanism, link), middle)
    if label_points:
        label_joints(pen, mechanism, at, taken)
    for name in handles:
        pen.handle(name, at[name])
    return at


def draw_links(
    pen: Pen,
    mechanism: Mechanism,
    at: Places,
    outlines: Mapping[str, list[complex]] | None = None,
    blocks: Collection[tuple[complex, complex, str]] = (),
    *,
    weight: float = 1.0,
    clearances: Mapping[str, float] | None = None,
) -> None:
    """Draw the links whose points are all in `at`, and those points.

    `clearances` are the pixels from some pivots to the rim of a gear, which a bracket must spare.
    """
    if outlines is None:
        links = mechanism.links.items()
        outlines = {k: [at[p] for p in on] for k, on in links if set(on) <= at.keys()}
    for name in mechanism.links[mechanism.ground]:
        if len(mechanism.links_at(name)) > 1:
            room = (clearances or {}).get(name, np.inf)
            draw_pivot(pen, at[name], min(weight, max(room / 52, 0.55)))
    for centre, along, colour in blocks:
        pen.block(centre, along, colour)
    # Plates first and cranks last, so that a crank still shows at a folded dead centre.
    for link in sorted(outlines, key=lambda k: (-len(outlines[k]), k in mechanism.inputs)):
        if link != mechanism.ground and len(corners := hull(outlines[link], pen.pixel)) > 1:
            colour = link_colour(mechanism, link)
            if len(corners) > 2:
                pen.area(corners, colour)
            pen.line(corners, darker(colour), 8 * weight)
            pen.line(corners, colour, 5.6 * weight)
    for name, z in at.items():
        if len(mechanism.links_at(name)) > 1:
            pen.dot(z, PAPER, 5 * weight**0.7, INK)
        else:
            pen.dot(z, radius=4.5 * weight**0.7)


def draw_pivot(pen: Pen, at: complex, size: float = 1.0) -> None:
    """The hatched bracket of a pin on the ground, at a share of its usual size."""
    if size == 1:
        pen.pivot(at)
        return
    unit = size * pen.pixel
    feet = np.linspace(-12, 18, 5) - 18j
    pen.shape(at + unit * np.array([0, -11 - 18j, 11 - 18j, 0]), "#e8eaee", INK)
    pen.line(at + unit * np.stack([feet, feet - 6 - 7j, feet * np.nan], axis=1), GREY, 0.9)
    pen.line(at + unit * np.array([-18 - 18j, 18 - 18j]), INK, 1.2)


def label_joints(pen: Pen, mechanism: Mechanism, at: Places, avoid: Avoid | None = None) -> None:
    """Name each point, in the widest gap between the links that meet there."""
    written: list[complex] = []
    for name, z in at.items():
        if any(abs(z - other) < pen.pixel for other in written):  # shafts on one axis
            continue
        written.append(z)
        taken = [way for way in (avoid or {}).get(name, ()) if abs(way) > 0]
        for link in mechanism.links_at(name):
            if link == mechanism.ground:
                beside = [at[p] - z for p in mechanism.links[link] if p in at]
                taken += [-0.6 - 1j, 0.6 - 1j, *(w for w in beside if 0 < abs(w) < 80 * pen.pixel)]
            else:
                taken += [at[p] - z for p in mechanism.links[link] if p in at and at[p] != z]
        on_a_block = any(s.links[1] in mechanism.links_at(name) for s in mechanism.sliders.values())
        angles = np.sort(np.angle(taken or [-1j]))
        gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
        free = np.exp(1j * (angles + gaps / 2)[gaps.round(6).argmax()])
        pen.label(z, subscript(name), free, distance=17 if on_a_block else 14)


def _draw_rail(pen: Pen, start: complex, end: complex) -> None:
    if end.real < start.real:
        start, end = end, start
    below = -12j * pen.pixel * (end - start) / abs(end - start)
    pen.line([start, end], GREY, 0.8, dashed=True)
    pen.ground(start + below, end + below)


def _draw_guide(
    pen: Pen,
    start: complex,
    along: complex,
    ends: tuple[float, float],
    on: list[complex],
    colour: str,
) -> None:
    """A rod for a block to slide on, tied to the nearest point of the link that carries it."""
    if on:
        offsets = (np.array(on) - start) / along
        nearest = offsets[np.abs(offsets.imag).argmin()]
        ends = min(ends[0], nearest.real), max(ends[1], nearest.real)
        pen.bar([start + nearest * along, start + nearest.real * along], colour)
    rod = [start + end * along for end in ends]
    pen.line(rod, darker(colour), 5.5)
    pen.line(rod, colour, 3.2)


def _label_link(pen: Pen, points: list[complex], text: str, colour: str, middle: complex) -> None:
    corners = hull(points, pen.pixel)
    if len(corners) == 1:
        pen.label(corners[0], text, 1 + 0.4j, colour, distance=24, size=12)
    elif corners:
        # Beside the side that lies farthest out, on its outer face.
        sides = list(zip(corners, corners[1:], strict=False))
        a, b = max(sides, key=lambda side: abs((side[0] + side[1]) / 2 - middle))
        inside = np.mean(points) if len(corners) > 2 else middle
        normal = 1j * (b - a) * (1 if (((a + b) / 2 - inside) / (b - a)).imag >= 0 else -1)
        pen.label(
            (a + b) / 2, text, normal, colour, distance=8, size=12, either_side=len(sides) == 1
        )


def hull(points: list[complex], pixel: float) -> list[complex]:
    """The outline of some points: one point, the two ends of a bar, or a closed polygon."""
    tenths = np.sort(np.round(np.array(points, complex) * (10 / pixel)))
    ordered = list(dict.fromkeys((tenths[tenths == tenths] * (pixel / 10)).tolist()))
    if len(ordered) < 3:
        return ordered
    outline: list[complex] = []
    for sweep in (ordered, ordered[::-1]):  # Andrew's monotone chain
        half: list[complex] = []
        for z in sweep:
            while len(half) > 1 and ((z - half[-2]) / (half[-1] - half[-2])).imag <= 1e-3:
                half.pop()
            half.append(z)
        outline += half[:-1]
    return outline + outline[:1] if len(outline) > 2 else outline
