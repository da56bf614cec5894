"""Assembling a sketch: close its loops with the true lengths, as near to the sketch as can be."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields, replace
from itertools import pairwise
from types import MappingProxyType
from typing import Any

import numpy as np

from kinlib.arrays import Array, shortened, wrap
from kinlib.errors import KinlibError, listing
from kinlib.planar.engine.groups import Group
from kinlib.planar.engine.loops import Node, Segment, loop, place
from kinlib.planar.engine.system import System
from kinlib.planar.parts.drawing import XY, Drawing

KEPT = 64  # partial assemblies, the nearest ones, that are carried on to the next group
STARTS = 240  # of Newton's method, for a group that has no closed form
CLOSED = 1e-11  # as a fraction of the size
REDUNDANT = " Redundant links need lengths that agree; if none is meant, there are too many inputs."

Frames = dict[str, tuple[Array, Array]]  # link -> (u, shift): its point z is at u z + shift


def assemble(
    system: System, play: float = 0.0, bent_as_sketched: bool = False
) -> tuple[Array, str]:
    """The variables on the assembly nearest the sketch, and a remark if it is not much like it.

    The loops of redundant links may be left open by `play`, a fraction of the size.
    """
    x = np.zeros((1, len(system.variables)))
    alike = np.ones(1, dtype=bool)  # whether every dyad so far bends as sketched
    placed: list[str] = []
    remark = ""
    for g, group in enumerate(system.groups):
        found, parents, same_bend = _roots(system, g, x, play)
        same_bend &= alike[parents]
        if not same_bend.any() and alike.any():
            remark = _shortfall(system, group, x[alike])
        if not len(found) or (remark and bent_as_sketched):
            raise KinlibError(
                f"{remark} Correct a length, or sketch the input at a value where it can close."
                + REDUNDANT * group.redundant
            )
        placed += group.links
        x, alike = found, same_bend
        if len(x) > KEPT or bent_as_sketched:
            order = np.lexsort([_distances(system, x, placed).sum(axis=1), ~alike])
            order = order[: 1 if bent_as_sketched else KEPT]
            x, alike = x[order], alike[order]
    distances = _distances(system, x, list(system.drawing.links))
    best = distances.sum(axis=1).argmin()
    farthest = np.sqrt(distances[best].max(initial=0.0))
    searched = any(not (group.closed_form or group.contacts) for group in system.groups)
    if farthest < (0.1 if remark else 0.5 if searched else np.inf):
        return x[best], ""
    unlike = "The lengths allow no assembly that looks like the sketch, so the nearest was taken."
    return x[best], f"{unlike} {remark} Check it with explore().".replace("  ", " ")


def posed(system: System, x: Array) -> Drawing:
    """An ordinary drawing of the sketch's links, with the variables x."""
    sketch = system.drawing
    data: dict[str, Any] = {field.name: getattr(sketch, field.name) for field in fields(Drawing)}
    frames = _frames(system, x[None])

    def carry(link: str, at: str | XY) -> XY:
        z = complex((frames[link][0] * sketch._on(link, at) + frames[link][1])[0])
        return z.real, z.imag

    def still(link: str) -> bool:
        u, shift = frames[link]
        return bool(abs(u[0] - 1) + abs(shift[0]) / sketch.size < 1e-9)

    points = {p: carry(system.parents[Node("point", p)].name, p) for p in sketch.points}
    scale = max([sketch.size, *(abs(sketch.where(p)) for p in points)])
    if all(abs(complex(*xy) - sketch.where(p)) < 1e-13 * scale for p, xy in points.items()):
        return Drawing(**data)  # it was exact already, and keeps every digit
    for name, contact in sketch.contacts.items():
        if moved := [link for link in contact.links if not still(link)]:
            raise KinlibError(
                f"The lengths would move {listing(moved)}, whose profile in contact {name!r} is "
                "given as drawn. Draw the links of a contact, and those that carry them, true."
            )
    sliders, masses = dict(sketch.sliders), dict(sketch.masses)
    for name, slider in sliders.items():
        way = complex(*slider.direction) * complex(frames[slider.links[0]][0][0])
        at = slider.at if isinstance(slider.at, str) else carry(slider.links[1], slider.at)
        sliders[name] = replace(slider, at=at, direction=(way.real, way.imag))
    for link, body in masses.items():
        if body.centre not in sketch.links[link]:
            masses[link] = replace(body, centre=carry(link, body.centre))
    tables: Mapping[str, Any] = {"points": points, "sliders": sliders, "masses": masses}
    data |= {key: MappingProxyType(table) for key, table in tables.items()}
    return Drawing(**data)


@np.errstate(all="ignore")
def _roots(system: System, g: int, x: Array, play: float) -> tuple[Array, Array, Array]:
    """Every way to close a group after each row of x; that row; and whether it bends as drawn."""
    group, sign = system.groups[g], system.drawn.sign[0, g]
    if group.closed_form:
        parents, signs = np.tile(np.arange(len(x)), 2), np.repeat([sign, -sign], len(x))
        found = x[parents]
        found[:, group.unknowns] += system.close(g, found, signs)
    else:
        found, parents = _descend(system, group, x)
        signs = np.full(len(found), sign)
    allowed = CLOSED * np.abs(group.sums.drawn).max() + play * group.redundant
    closed = np.abs(group.sums.at(found).gap).max(axis=(1, 2)) < allowed
    closed &= _unlike(np.where(system.is_angle, np.exp(1j * found), found), closed)
    return found[closed], parents[closed], signs[closed] == sign


def _unlike(rows: Array, wanted: Array) -> Array:
    """Which of the wanted rows are the first of their kind."""
    first, left = np.zeros(len(rows), dtype=bool), np.flatnonzero(wanted)
    while len(left):
        first[left[0]] = True
        left = left[np.abs(rows[left] - rows[left[0]]).max(axis=1) > 1e-6]
    return first


def _descend(system: System, group: Group, x: Array) -> tuple[Array, Array]:
    """Shrink a group's gaps from many starts (Levenberg-Marquardt). Also gives each one's row."""
    count = 1 if group.contacts else max(STARTS // len(x), 40)
    parents, e = np.repeat(np.arange(len(x)), count), len(group.unknowns)
    x, rows = x[parents], np.arange(len(parents))
    spread = np.pi * np.tile(np.linspace(0, 1, count), len(x) // count)[:, None]
    x[:, group.unknowns] += spread * np.random.default_rng(0).uniform(-1, 1, (len(x), e))
    scale = np.abs(group.sums.drawn).max()
    for _ in range(80):
        here = group.sums.at(x[rows])
        jacobian, gap = here.matrix[:, :, :e] / group.scale, here.gap / scale
        # This is the most by which the gap's own curvature can add to the normal equations.
        damping = np.linalg.norm(gap, axis=1, keepdims=True) * scale / group.scale + 1e-13
        step = np.linalg.solve(jacobian.mT @ jacobian + damping * np.eye(e), jacobian.mT @ gap)
        step = shortened(step[:, :, 0] * scale / group.scale, max(0.5, scale))
        x[rows[:, None], group.unknowns] -= step
        if not len(rows := rows[np.abs(step).max(axis=1) > 1e-14 * max(1, scale)]):
            break
    return np.where(system.is_angle, wrap(x), x), parents


def _shortfall(system: System, group: Group, x: Array) -> str:
    """In words, the loops that cannot close, and the least gap that they leave."""
    sketch = system.drawing
    gaps = np.abs(group.sums.at(_descend(system, group, x[:1])[0]).value).sum(axis=1)
    loops = [_walk(loop(sketch, cycle)) for cycle in group.cycles]
    named = f"loop{'s' * (len(loops) > 1)} {' and '.join(loops)}"
    return (
        f"The lengths cannot close the {named} at the sketched input: the shortfall for "
        f"{listing(group.links)} is {gaps.min() * sketch.size:.4g}."
    )


def _walk(segments: list[Segment]) -> str:
    names = list(dict.fromkeys(end for segment in segments for end in (segment.tail, segment.head)))
    return "-".join([*names, names[0]])


def _frames(system: System, x: Array) -> Frames:
    """Where each link goes, for each row of x. Each hangs from one joint nearer the ground."""
    sketch, variables = system.drawing, system.variables
    frames = {sketch.ground: (np.ones(len(x), complex), np.zeros(len(x), complex))}
    for node, joint in system.parents.items():
        if node.kind == "link":
            parent, u = system.parents[joint].name, np.exp(1j * x @ variables.turn(node.name))
            at = frames[parent][0] * place(sketch, joint, parent) + frames[parent][1]
            if joint.kind == "slider":
                sense = 1 if sketch.sliders[joint.name].links[0] == parent else -1
                slide = sense * sketch.size * x[:, variables.slide[joint.name]]
                at = at + slide * sketch.guide(joint.name) * u
            frames[node.name] = u, at - u * place(sketch, joint, node.name)
    return frames


def _distances(system: System, x: Array, links: list[str]) -> Array:
    """The squared distance of each point of these links from the sketch, in sizes: (n, points)."""
    sketch, frames = system.drawing, _frames(system, x)
    sides = ((k, a, b) for k, on in sketch.links.items() for a, b in pairwise(on))
    ratios = [
        abs((sketch._on(k, a) - sketch._on(k, b)) / (sketch.where(a) - sketch.where(b)))
        for k, a, b in sides
        if sketch.points[a] != sketch.points[b]
    ]
    scale = float(np.median(ratios or [1]))
    scale = 1.0 if 2 / 3 < scale < 3 / 2 else scale  # the sketch may be to another scale
    origin = sketch.where(next(iter(sketch.links[sketch.ground]), (0.0, 0.0)))
    carriers = {point: link for link in links for point in sketch.links[link]}
    misses = [
        (frames[link][0] * sketch._on(link, point) + frames[link][1] - origin) / scale
        - (sketch.where(point) - origin)
        for point, link in carriers.items()
    ]
    return np.abs(np.reshape(misses, (len(misses), len(x))).T / sketch.size) ** 2
