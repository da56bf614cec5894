"""Marks in three dimensions, and how they are flattened for one view.

They reach the browser unflattened, so that turning the view needs no kernel. So
`browser/space.js` does just what this file does, and a test compares the two. Change them together.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from kinlib.arrays import Array
from kinlib.figures.marks import Pen, Shape
from kinlib.figures.panels import Panel
from kinlib.figures.style import INK, darker, mixed, paler

VIEW = ("azimuth", "elevation")  # the controls that set it
LIGHT = np.array([-0.36, 0.6, 0.714])  # from over the reader's left shoulder
MARGIN = 10  # pixels between a panel's edge and the solids that it keeps in view


def camera(values: Mapping[str, Any]) -> Array:
    """For the view's two sliders, the rows: to the right, up the page, and towards the reader."""
    angles = np.radians([values[name] for name in VIEW])
    (c, level), (s, rise) = np.cos(angles), np.sin(angles)
    return np.array([[-s, c, 0], [-rise * c, -rise * s, level], [level * c, level * s, rise]])


class Mark(NamedTuple):
    """Something in space. The sphere of radius 1 fills the panel's circle of radius 1."""

    kind: str  # a key of PAINTERS
    points: Array  # (n, 3)
    look: dict[str, Any]  # what its painter needs; also "bias", added to its depth, and "kept"


@dataclass
class Lens:
    """How space falls on a panel."""

    panel: Panel  # as it was before standing back
    angles: tuple[float, ...]  # the azimuth and the elevation
    perspective: float

    @cached_property
    def view(self) -> Array:
        return camera(dict(zip(VIEW, self.angles, strict=True)))

    def project(self, points: Array) -> tuple[Array, Array]:
        """Places on the panel, and depths from -1 (far) to 1 (near)."""
        seen = points @ self.view.T
        depth = np.minimum(np.maximum(seen[..., 2], -3), 3)
        return (seen[..., 0] + 1j * seen[..., 1]) * (1 / (1 - self.perspective * depth)), depth

    def unproject(self, place: complex, like: Array) -> Array:
        """The point that falls on this place, and is as deep as another."""
        depth = like @ self.view[2]
        z = place * (1 - self.perspective * np.clip(depth, -3, 3))
        return np.array([z.real, z.imag, depth]) @ self.view

    def stand_back(self, points: Array) -> Panel:
        """The panel, widened about its middle if that is needed to hold these points."""
        box, x, y = self.panel.box, np.array(self.panel.x), np.array(self.panel.y)
        half = complex(*box[2:]) / 2
        z = np.nan_to_num(self.panel.to_pixels(self.project(points)[0]) - complex(*box[:2]) - half)
        over = abs(z.real).max() / (half.real - MARGIN), abs(z.imag).max() / (half.imag - MARGIN)
        x, y = (ends.mean() + (ends - ends.mean()) * max(1, *over) for ends in (x, y))
        return Panel(box, (x[0], x[1]), (y[0], y[1]), self.panel.paint)


@dataclass(frozen=True)
class Group:
    """Marks that are painted together, from the back to the front."""

    lens: Lens
    marks: list[Mark]

    def flatten(self, panel: Panel) -> list[Shape]:
        pen, seen = Pen(panel), [(mark, *self.lens.project(mark.points)) for mark in self.marks]
        if len(seen) > 1:
            seen.sort(key=lambda one: _middle(one[2]) + one[0].look.get("bias", 0))
        for mark, z, depth in seen:
            PAINTERS[mark.kind](pen, self.lens, mark, z, depth)
        return pen._flat()


def _middle(depth: Array) -> float:
    known = [d for d in depth.tolist() if d == d]
    return sum(known) / (len(known) or 1)


def _hazy(colour: str, depth: Array) -> str:
    """Things farther away are paler."""
    return paler(colour, min(max(0.1 - 0.25 * _middle(depth), 0), 0.4))


def _line(pen: Pen, lens: Lens, mark: Mark, z: Array, depth: Array) -> None:
    look = mark.look
    if "facing" in look and lens.view[2] @ look["facing"] <= 0:
        return
    if look.get("near"):  # on a globe: a line is hidden behind it, and an area stops at its rim
        if not (depth >= 0).any():
            return
        rim = np.linalg.norm(mark.points, axis=1) * np.exp(1j * np.angle(z))
        z = np.where(depth >= 0, z, rim if look.get("fill") else np.nan)
    if look.get("fill"):
        pen.area(z, look["colour"], look["opacity"])
    else:
        pen.line(z, look["colour"], look["width"], dashed=look["dashed"], opacity=look["opacity"])


def _tube(pen: Pen, lens: Lens, mark: Mark, z: Array, depth: Array) -> None:
    colour = _hazy(mark.look["colour"], depth)
    width = mark.look["width"] * (1 + 0.15 * _middle(depth))
    lit = complex(*LIGHT[:2]) * width * pen.pixel
    pen.line(z, darker(darker(colour)), width + 1.6)
    pen.line(z, mixed(colour, "#000000", 0.2), width)
    pen.line(z + 0.15 * lit, colour, 0.68 * width)
    pen.line(z + 0.28 * lit, paler(colour, 0.45), 0.22 * width)


def _prism(pen: Pen, lens: Lens, mark: Mark, z: Array, depth: Array) -> None:
    """Its points are one end's corners, anticlockwise about its axis, and the other's first."""
    ring, n = mark.points[:-1], len(z) - 1
    axis = mark.points[-1] - ring[0]
    near, far, after = z[:-1], lens.project(ring + axis)[0], np.arange(1, n + 1) % n
    faces = [*np.stack([near, near[after], far[after], far, near], axis=1)]
    faces += [np.append(near, near[0])[::-1], np.append(far, far[0])]
    normals = np.vstack([np.cross(ring[after] - ring, axis), -axis, axis])
    lights = normals @ lens.view.T @ LIGHT / (np.linalg.norm(normals, axis=1) + 1e-12) - 0.7
    shown = [k for k, face in enumerate(faces) if np.vdot(face[:-1], face[1:]).imag > 1e-9]
    colour = _hazy(mark.look["colour"], depth)
    if shown:  # the faces will cover this line, except round the outside
        edges = np.concatenate([part for k in shown for part in (faces[k], [np.nan])])
        pen.line(edges, darker(darker(colour)), 2.6)
    for k in shown:
        light = float(lights[k])
        shade = paler(colour, light) if light > 0 else mixed(colour, "#000000", -0.32 * light)
        pen.shape(faces[k], shade, shade)


def _ball(pen: Pen, lens: Lens, mark: Mark, z: Array, depth: Array) -> None:
    colour, radius = _hazy(mark.look["colour"], depth), mark.look["radius"]
    lit, shine = complex(*LIGHT[:2]) * radius * pen.pixel, paler(colour, 0.6)
    pen.dot(z[0], mixed(colour, "#000000", 0.22), radius, INK)
    pen.dot(z[0] + 0.22 * lit, colour, 0.62 * radius, colour)
    pen.dot(z[0] + 0.5 * lit, shine, 0.16 * radius, shine)


def _dot(pen: Pen, lens: Lens, mark: Mark, z: Array, depth: Array) -> None:
    look = mark.look
    colour, rim = look["behind"] if depth[0] < 0 and "behind" in look else look["colours"]
    pen.dot(z[0], colour, look["radius"], rim)


def _arrow(pen: Pen, lens: Lens, mark: Mark, z: Array, depth: Array) -> None:
    pen.arrow(z[0], z[1] - z[0], mark.look["colour"], mark.look["text"], mark.look["width"])


def _axis(pen: Pen, lens: Lens, mark: Mark, z: Array, depth: Array) -> None:
    """An arrow from a fixed pixel, in the direction of its point."""
    way = 27 * pen.pixel * complex(*(lens.view[:2] @ mark.points[0]))
    start = pen.panel.to_data(complex(*mark.look["pixel"]))
    pen.arrow(start, way, mark.look["colour"], mark.look["text"], 1.2)


def _label(pen: Pen, lens: Lens, mark: Mark, z: Array, depth: Array) -> None:
    """With a second point, it is set on the side away from that."""
    look = mark.look
    towards = z[0] - z[1] if len(z) > 1 else complex(*look["towards"])
    sizes = {"distance": look["distance"], "size": look["size"]}
    pen.label(z[0], look["text"], towards, look["colour"], **sizes)


PAINTERS = {
    "line": _line,
    "tube": _tube,
    "prism": _prism,
    "ball": _ball,
    "dot": _dot,
    "arrow": _arrow,
    "axis": _axis,
    "label": _label,
    "handle": lambda *_: None,  # the pen has it already
}
